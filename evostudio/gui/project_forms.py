"""The forms that make a project, and export the viewed snapshot."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit, QWidget

from evostudio.files.atomic import write_text
from evostudio.gui import preferences
from evostudio.gui.fields import TargetField, unused
from evostudio.gui.forms import Form, Question, Report
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.gui.widgets import label
from evostudio.progress import Progress
from evostudio.rdf.vocabulary import DEFAULT_BASE
from evostudio.rdf.writers.exporting import FORMATS, convert, format_for
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store, create_store
from evostudio.time.days import format_day
from evostudio.wording import counted


class NewProjectForm(Form):
    def __init__(self, parent: QWidget, created: Callable[[Path], object]) -> None:
        super().__init__(parent, "New project", "Create", 620)
        self._created = created
        start = unused(preferences.documents_folder() / "ontology.evo")
        self.target = self.field("&File", TargetField(start, "EvoStudio projects (*.evo)"))
        self.base = self.field("Ontology &IRI", QLineEdit(DEFAULT_BASE))
        self.dimensions = self.field("More &dimensions", QLineEdit())
        self.dimensions.setPlaceholderText("Kinds of time besides “valid”, such as efficacy")

    def submit(self) -> None:
        path, names = self.target.path(".evo"), self.dimensions.text().replace(",", " ").split()
        create_store(path, names, self.base.text().strip() or None).close()
        self._created(path)


class ExportForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Export the viewed snapshot", "Export", 620)
        self._session, snapshot, path = session, session.view.snapshot, session.store.path
        day = format_day(session.point[0])
        what = f"{counted(len(snapshot), 'triple')} valid on {day}"
        self.fields.addRow("Snapshot", label(f"{what}, as of commit {snapshot.version.commit}"))
        self.format = self.field("F&ormat", QComboBox())
        for name, found in FORMATS.items():
            self.format.addItem(found.title, name)
        self.target = self.field(
            "&File", TargetField(path.resolve().with_name(f"{path.stem}-{day}.ttl"))
        )
        self.format.activated.connect(self._rename)
        self.target.edit.textChanged.connect(self._follow_name)
        self.first = self.target

    def submit(self) -> None:
        path, name = self.target.path(), self.format.currentData()
        format_for(path)  # Refuses a name that promises a syntax which cannot be written.
        owner, session = self.owner, self._session
        if path.exists():
            answers = {"Replace": lambda: export(owner, session, path, name)}
            Question(owner, "Replace the file?", f"{path} exists.", [], answers).open()
        else:
            export(owner, session, path, name)

    def _rename(self) -> None:
        path = Path(self.target.edit.text())
        if path.name:
            self.target.edit.setText(
                str(path.with_suffix(FORMATS[self.format.currentData()].suffixes[0]))
            )

    def _follow_name(self, text: str) -> None:
        if any(text.endswith(found.suffixes) for found in FORMATS.values()):
            self.format.setCurrentIndex(self.format.findData(format_for(Path(text))))


def export(parent: QWidget, session: Session, path: Path, format: str) -> None:
    version = session.view.snapshot.version

    def work(store: Store, progress: Progress) -> str:
        snapshot = Snapshot(store, version)
        progress(0.1, "Reading")
        triples = list(snapshot.triples())
        progress(0.4, "Writing")
        text, note = convert(triples, snapshot.prefixes.declared, format)
        progress(0.9, "Saving")
        write_text(path, text)
        return note

    def done(note: str) -> None:
        session.told.emit(f"Exported {path}")
        if note:
            view = QPlainTextEdit(note)
            view.setReadOnly(True)
            view.setAccessibleName("What the format could not carry")
            Report(parent, "Exported, with differences", view, 760).open()

    Task(parent, "Exporting", with_store(session.store.path, work), done, session.fail)
