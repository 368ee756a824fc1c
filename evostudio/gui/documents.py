"""The File menu: how projects and ontology files get into the window."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPlainTextEdit

from evostudio.errors import Cancelled, EvoStudioError, InputError
from evostudio.evolution.graph import Evolution
from evostudio.examples import EXAMPLES, load_example
from evostudio.files.atomic import is_database
from evostudio.files.table import read_table
from evostudio.gui import forms, preferences
from evostudio.gui.evolution.table_form import TableForm
from evostudio.gui.importing import ImportForm
from evostudio.gui.project_forms import NewProjectForm
from evostudio.gui.tasks import Task
from evostudio.gui.widgets import named
from evostudio.releases.importing import Outcome
from evostudio.releases.sources import MANIFEST, SUFFIXES, Source, propose
from evostudio.store.store import Store, creating
from evostudio.time.days import parse_day, today
from evostudio.wording import counted

if TYPE_CHECKING:
    from evostudio.gui.window import Window

_PATTERNS = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, ".gz"))
_NOTES = 4
_ANYTHING = "All files (*)"


def _is_evolution_table(path: Path) -> bool:
    """Any table but one of releases."""
    if path.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
        return False
    try:
        read_table(path, ("file", "version", "date"))
    except InputError:
        return path.name != MANIFEST
    return False


class Documents:
    def __init__(self, window: Window) -> None:
        self._window = window

    def new(self) -> None:
        NewProjectForm(self._window, self.open_project).open()

    def choose_project(self) -> None:
        filters = f"Projects and ontologies (*.evo {_PATTERNS});;{_ANYTHING}"
        if path := forms.choose_file(self._window, "Open", filters):
            self.open([path], into_current=False)

    def choose_files(self) -> None:
        filters = f"Ontologies and tables of releases ({_PATTERNS} *.csv);;{_ANYTHING}"
        self.open(forms.choose_files(self._window, "Import files", filters))

    def choose_folder(self) -> None:
        if folder := forms.choose_folder(self._window, "Import a folder of releases"):
            self.open([folder])

    def open(self, paths: list[Path], into_current: bool = True) -> None:
        """Open a project, or offer to import ontology files and folders."""
        window = self._window
        if projects := [p for p in paths if p.suffix == ".evo" or (p.is_file() and is_database(p))]:
            self.open_project(projects[0])
        elif paths and all(map(_is_evolution_table, paths)):
            self.import_tables(paths, into_current)
        elif paths:
            project = window.session.store.path if window.session and into_current else None

            def offer(sources: list[Source]) -> None:
                ImportForm(window, project, sources, self._imported).open()

            Task(
                window, "Looking for dates", lambda step: propose(paths, step), offer, self._failed
            )

    def import_tables(self, files: Sequence[Path] = (), into_current: bool = True) -> None:
        session = self._window.session
        project = session.store.path if session and into_current else None
        TableForm(self._window, project, self._tables_loaded, files).open()

    def open_project(self, path: Path) -> None:
        try:
            self._window.show_project(Store(path))
        except EvoStudioError as error:
            self._failed(error)
        else:
            preferences.add_recent(path)

    def open_example(self, name: str) -> None:
        """An example is a project like any other, kept with the user's data."""
        path = preferences.data_folder() / f"{name}.evo"
        if not path.exists():
            with creating(path) as store:
                load_example(store, name)
        self.open_project(path)
        if session := self._window.session:
            session.go_to((parse_day(EXAMPLES[name].date),) * len(session.point), None)
            session.select(EXAMPLES[name].entity)
            if Evolution(session.view.snapshot).touching(EXAMPLES[name].entity):
                self._window.work.show_evolution()

    def _tables_loaded(self, path: Path) -> None:
        window = self._window
        if not window.session or window.session.store.path != path:
            self.open_project(path)
        if window.workspace:
            window.workspace.session.reload()
            window.workspace.show_evolution()

    def _imported(self, path: Path, outcome: Outcome) -> None:
        window = self._window
        if not window.session or window.session.store.path != path:
            self.open_project(path)
        session = window.session
        if session is None or window.workspace is None:
            return
        session.reload()
        numbers, releases = {c.number for c in outcome.commits}, session.store.catalog.releases()
        if new := [release for release in releases if release.commit in numbers]:
            in_force = new[-1] == releases[-1] and new[-1].day <= today()
            session.go_to((today() if in_force else new[-1].day, *session.point[1:]), None)
        session.told.emit(f"Imported {counted(len(outcome.commits), 'file')}")
        window.workspace.problem.say("\n".join(outcome.notes[:_NOTES]), "warning")
        if outcome.notes[_NOTES:]:
            notes = named(QPlainTextEdit("\n".join(outcome.notes), readOnly=True), "Notes")
            forms.Report(window, "Notes on the import", notes, 720).open()

    def _failed(self, error: EvoStudioError) -> None:
        if not isinstance(error, Cancelled):
            self._window.complain(str(error))
