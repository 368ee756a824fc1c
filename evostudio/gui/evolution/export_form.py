"""Export the evolution graph, or one lineage."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QWidget

from evostudio.errors import EvoStudioError
from evostudio.evolution.exchange.exporting import FORMATS, export, files_for, format_of
from evostudio.gui.fields import TargetField
from evostudio.gui.forms import Form, Question, Report
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.gui.widgets import label
from evostudio.progress import Progress
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.wording import listing


class EvolutionExportForm(Form):
    """It stays open until the files are written."""

    def __init__(self, parent: QWidget, session: Session, concept: Term | None) -> None:
        super().__init__(parent, "Export the evolution graph", "Export", 620)
        self._session, project = session, session.store.path.resolve()
        self.extent = self.field("&What", QComboBox())
        if concept:
            self.extent.addItem(f"The lineage of {session.view.labels(concept)[:60]}", concept)
        self.extent.addItem("The whole graph", None)
        self.format = self.field("F&ormat", QComboBox())
        for name, (title, _) in FORMATS.items():
            self.format.addItem(title, name)
        start = project.with_name(f"{project.stem}-evolution.ttl")
        self.target = self.first = self.field("&File", TargetField(start))
        self.format.activated.connect(self._match_suffix)
        self.target.edit.textChanged.connect(self._match_format)

    def accept(self) -> None:
        try:
            path = self.target.path()
        except EvoStudioError as error:
            self._failed(error)
            return
        if taken := [str(f) for f in files_for(path, self.format.currentData()) if f.exists()]:
            answers = {"Replace": lambda: self._start(path)}
            Question(self, "Replace?", f"This replaces {listing(taken)}.", [], answers).open()
        else:
            self._start(path)

    def _start(self, path: Path) -> None:
        session, concept, format = (
            self._session,
            self.extent.currentData(),
            self.format.currentData(),
        )
        version = session.view.snapshot.version

        def work(store: Store, progress: Progress) -> tuple[list[Path], list[str]]:
            return export(Snapshot(store, version), concept, path, format)

        def done(result: tuple[list[Path], list[str]]) -> None:
            files, notes = result
            self.done(Form.DialogCode.Accepted)
            session.told.emit(f"Exported {listing(map(str, files))}")
            if notes:
                Report(self.owner, "Exported", label("\n".join(notes), wrap=True)).open()

        Task(self, "Exporting", with_store(session.store.path, work), done, self._failed)

    def _failed(self, error: EvoStudioError) -> None:
        self.problem.say(str(error))

    def _match_suffix(self) -> None:
        path, suffixes = Path(self.target.edit.text()), FORMATS[self.format.currentData()][1]
        if path.name:
            self.target.edit.setText(str(path.with_suffix(suffixes[0])))

    def _match_format(self, text: str) -> None:
        if format := format_of(Path(text)):
            self.format.setCurrentIndex(self.format.findData(format))
