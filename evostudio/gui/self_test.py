"""Use each part that an installation could lack: data files, the worker, libraries loaded late."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx
import openpyxl
from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

import evostudio
from evostudio.errors import EvoStudioError
from evostudio.examples import EXAMPLES
from evostudio.gui.window import Window
from evostudio.gui.workspace import Workspace
from evostudio.project import Project
from evostudio.query.languages import Language, language_of
from evostudio.query.saved import saved_queries
from evostudio.query.worker import Reply
from evostudio.rdf.writers.exporting import FORMATS
from evostudio.time.days import parse_day

_PATIENCE = 120
_STATEMENT = "INSERT DATA { <urn:x:a> rdfs:label 'a' } VALID FROM 2000"


def try_everything(say: Callable[[str], None], pictures: Path | None) -> None:
    """Works in a scratch folder, so the user's own examples and preferences stay as they are."""
    with TemporaryDirectory(prefix="evostudio-") as scratch:
        folder = Path(scratch)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, scratch)
        with _shown() as window:
            _expect(not window.windowIcon().pixmap(32).isNull(), "the icon cannot be drawn")
            say(f"window: open on {QApplication.platformName()}")
            for name in EXAMPLES:
                say(f"{name}: {', '.join(_try_example(window, folder, name, pictures))}")
        say(f"formats: {', '.join(_try_formats(folder))}")
        _try_libraries(folder, (pictures or folder) / "lineage.png")
        say("libraries: axioms, pictures, workbooks, Steiner forests")


@contextmanager
def _shown() -> Iterator[Window]:
    """Qt hands an exception in a slot to the hook and goes on, so they are raised at the end."""
    raised: list[BaseException] = []
    hook, sys.excepthook = sys.excepthook, lambda kind, error, trace: raised.append(error)
    window = Window()
    try:
        window.show()
        QApplication.processEvents()
        yield window
    finally:
        window.close()
        sys.excepthook = hook
    if raised:
        raise raised[0]


def _try_example(window: Window, folder: Path, name: str, pictures: Path | None) -> list[Language]:
    """Show every tab, and run every saved query. Returns the languages that were used."""
    path, example = folder / f"{name}.evo", EXAMPLES[name]
    Project.create(path, example=name).close()
    window.documents.open_project(path)
    work, session = window.work, window.work.session
    _expect(session.store.path == path, f"the example {name} does not open")
    session.go_to((parse_day(example.date),) * len(session.point), None)
    session.select(example.entity)
    for index in range(work.tabs.count()):
        work.tabs.setCurrentIndex(index)
        QApplication.processEvents()
    texts = [_STATEMENT, *saved_queries(session.store).values()]
    for text in texts:
        _ask(work, text)
    if pictures:
        window.grab().save(str(pictures / f"{name}.png"))
    return sorted(set(map(language_of, texts)))


def _ask(work: Workspace, text: str) -> None:
    replies: list[Reply] = []
    runner, deadline = work.query.runner, time.monotonic() + _PATIENCE
    listening = runner.replied.connect(lambda reply: replies.append(reply))
    work.show_query(text)
    while runner.running and time.monotonic() < deadline:
        time.sleep(0.01)
        QApplication.processEvents()
    QObject.disconnect(listening)
    _expect(bool(replies) and replies[-1].final, "the query worker does not reply")
    if error := replies[-1].error:
        raise EvoStudioError(f"self-test: {error[0]}")
    _expect(any(reply.rows or reply.preview for reply in replies), f"no answer to {text}")


def _try_formats(folder: Path) -> Iterator[str]:
    with Project(folder / "vehicles.evo") as source:
        for name, format in FORMATS.items():
            file = folder / f"{name}{format.suffixes[0]}"
            source.export(file, format=name)
            with Project.create(folder / f"{name}.evo") as copy:
                copy.import_file(file)
                _expect(len(copy.snapshot()) > 0, f"{name} is read back empty")
            yield name


def _try_libraries(folder: Path, picture: Path) -> None:
    book = openpyxl.Workbook()
    for row in ("from", "to"), ("Saxony", "Elsewhere"):
        book.worksheets[0].append(row)
    book.save(folder / "events.xlsx")
    with Project(folder / "germany.evo") as project:
        project.export_evolution(picture, concept=EXAMPLES["germany"].entity)
        _expect(not QImage(picture).isNull(), "a lineage cannot be drawn")
        _expect(bool(project.import_evolution(events=folder / "events.xlsx")), "xlsx is not read")
    with Project(folder / "vehicles.evo") as project:
        _expect(bool(project.add_axiom(":Bicycle SubClassOf owl:Thing")), "an axiom is not read")
    # Large enough to need scipy.
    corners = [(0, 0), (0, 29), (29, 0), (29, 29)]
    forest = evostudio.steiner_forest(networkx.grid_2d_graph(30, 30), [corners])
    _expect(forest.cost == 3 * 29, "a Steiner forest has the wrong cost")


def _expect(holds: bool, otherwise: str) -> None:
    if not holds:
        raise EvoStudioError(f"self-test: {otherwise}")
