"""Import in the window: propose dates, let the user correct them, then do the work."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from evostudio.diff.review import Reviewer, sieve
from evostudio.errors import ConflictError, EvoStudioError, InputError
from evostudio.gui import preferences
from evostudio.gui.fields import TargetField, unused
from evostudio.gui.forms import Form, Question
from evostudio.gui.review import ReviewForm, Undecided, ask
from evostudio.gui.tasks import Task
from evostudio.gui.widgets import button, label, named, tip
from evostudio.progress import Progress
from evostudio.releases.importing import Edits, Options, Outcome, import_files
from evostudio.releases.sources import Source, oldest_first
from evostudio.store.store import Store, creating
from evostudio.time.days import format_day, parse_day
from evostudio.wording import counted

FILE, DATE, TAG, BASIS = range(4)
Imported = Callable[[Path, Outcome], object]


class ImportForm(Form):
    """It stays open until the import has succeeded, so that a fault costs no typing."""

    def __init__(
        self, parent: QWidget, project: Path | None, sources: list[Source], imported: Imported
    ) -> None:
        super().__init__(parent, f"Import {counted(len(sources), 'file')}", "Import", 760)
        self._project, self._sources, self._imported = project, sources, imported
        self.target = TargetField(_project_for(sources), "EvoStudio projects (*.evo)")
        self.fields.setRowVisible(self.field("New &project", self.target), project is None)
        self.mode = self.field("Import &as", QComboBox())
        self.mode.addItem("Releases: from its date on, the ontology is exactly the file")
        self.mode.addItem("Additions: merge the triples in, and remove nothing")
        self.table = named(QTableWidget(len(sources), 4), "Files")
        self.table.setHorizontalHeaderLabels(["File", "Valid from", "Version tag", "Date found in"])
        self.table.horizontalHeader().setSectionResizeMode(FILE, QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setDefaultSectionSize(130)
        self.table.verticalHeader().hide()
        self.table.setTabKeyNavigation(False)
        self.table.setMinimumHeight(min(len(sources) + 2, 12) * 30)
        for index, source in enumerate(sources):
            self._list(index, source)
        self.add(self.table, 1)
        hint = "Double-click a date or a tag to change it. The files themselves are never changed."
        self.add(label(hint, muted=True, wrap=True))
        self.review = button("Review changes…", lambda: self._submit(ask))
        self.buttons.addButton(self.review, QDialogButtonBox.ButtonRole.ActionRole)
        self.first = self.ok

    def accept(self) -> None:
        self._submit(None)

    def _submit(self, reviewer: Reviewer | None) -> None:
        self.ok.setFocus()  # Finishes the cell that is being edited.
        try:
            sources, merge = self.chosen(), self.mode.currentIndex() == 1
            if reviewer and sources[1:]:
                raise InputError("changes are reviewed one file at a time; tick just one")
            sift = sieve(reviewer, merge) if reviewer else None
            self._start(sources, Options(merge=merge, sieve=sift))
        except EvoStudioError as error:
            self.problem.say(str(error))

    def chosen(self) -> list[Source]:
        rows = range(len(self._sources))
        rows_on = [r for r in rows if self._cell(r, FILE).checkState() == Qt.CheckState.Checked]
        if not rows_on:
            raise InputError("tick at least one file")
        return oldest_first([self._source(index, several=len(rows_on) > 1) for index in rows_on])

    def _source(self, index: int, several: bool) -> Source:
        source, merging = self._sources[index], self.mode.currentIndex() == 1
        date, tag = (self._cell(index, column).text().strip() for column in (DATE, TAG))
        try:
            if several and not date and not merging:
                raise InputError("type the date of this release, or untick it")
            return Source(
                source.path, parse_day(date) if date else None, None if merging else tag or None
            )
        except InputError as error:
            self.table.setCurrentCell(index, DATE)
            raise error.within(source.path.name) from error

    def _start(self, sources: list[Source], options: Options) -> None:
        path, is_new = self._project or self.target.path(".evo"), self._project is None

        def work(progress: Progress) -> Outcome:
            with creating(path) if is_new else Store(path) as store:
                return import_files(store, sources, options, progress)

        def done(outcome: Outcome) -> None:
            self.done(Form.DialogCode.Accepted)
            self._imported(path, outcome)

        self.problem.say("")
        Task(self, "Importing", work, done, lambda error: self._failed(error, sources, options))

    def _failed(self, error: EvoStudioError, sources: list[Source], options: Options) -> None:
        if isinstance(error, Undecided):
            ReviewForm(self, error.comparison, self._submit).open()
            return
        if not isinstance(error, ConflictError):
            self.problem.say(str(error))
            return

        def again(edits: Edits) -> Callable[[], None]:
            return lambda: self._start(sources, replace(options, edits=edits))

        text = f"The import disagrees with {counted(len(error.conflicts), 'edit')} made here."
        answers = {"Keep my edits": again("keep"), "Drop my edits": again("drop")}
        Question(self, "Keep your edits?", text, error.conflicts, answers).open()

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.table.item(row, column)
        assert item is not None
        return item

    def _list(self, index: int, source: Source) -> None:
        date = "" if source.day is None else format_day(source.day)
        basis = source.basis or ("none: type one" if self._sources[1:] else "none: today")
        for column, text in enumerate((source.path.name, date, source.tag or "", basis)):
            item = QTableWidgetItem(text)
            if column in (FILE, BASIS):
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            self.table.setItem(index, column, item)
        self._cell(index, FILE).setCheckState(Qt.CheckState.Checked)
        self._cell(index, FILE).setToolTip(tip(str(source.path)))


def _project_for(sources: list[Source]) -> Path:
    first = sources[0].path.resolve()
    name = first.parent.name if sources[1:] else Path(first.name.removesuffix(".gz")).stem
    folder = first.parent if os.access(first.parent, os.W_OK) else preferences.documents_folder()
    return unused(folder / f"{name}.evo")
