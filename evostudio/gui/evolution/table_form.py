"""Load the concepts and events tables, mapping their columns over a preview."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QWidget,
)

from evostudio.errors import EvoStudioError, InputError
from evostudio.evolution.tables.layout import CONCEPTS, EVENTS, Layout, Shape
from evostudio.evolution.tables.loading import load_tables
from evostudio.files.table import Table, key, open_table
from evostudio.gui import forms, preferences
from evostudio.gui.fields import TargetField, unused
from evostudio.gui.forms import Form, Report
from evostudio.gui.tasks import Task
from evostudio.gui.widgets import button, column, label, named, row
from evostudio.progress import Progress
from evostudio.releases.importing import Outcome
from evostudio.store.store import Store, creating
from evostudio.wording import counted

_FILTERS = "Tables (*.csv *.tsv *.txt *.xlsx);;All files (*)"
_PREVIEW_ROWS = 50
_DATES = {
    "Stop at any date that is ambiguous": None,
    "Day first: 01/02/2024 is 1 February": "dmy",
    "Month first: 01/02/2024 is 2 January": "mdy",
    "Numbers are a spreadsheet's day counts": "serial",
}
_ENCODINGS = {
    "Unicode": "",
    "Western European (Windows)": "cp1252",
    "Western European (Mac)": "mac_roman",
    "Central European (Windows)": "cp1250",
    "Cyrillic (Windows)": "cp1251",
    "Greek (Windows)": "cp1253",
    "Turkish (Windows)": "cp1254",
    "Japanese (Shift JIS)": "cp932",
    "Chinese (GB 18030)": "gb18030",
    "Chinese (Big5)": "cp950",
    "Korean (Windows)": "cp949",
}


class TablePage(QWidget):
    """One table: its file, the column for each role, and its first rows."""

    chosen = Signal()

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.shape = shape
        self._table: Table | None = None
        self.file = named(
            QLineEdit(placeholderText="A CSV, TSV or xlsx file"), f"{shape.name} file"
        )
        self.sheet = named(QLineEdit(placeholderText="Sheet, if several"), f"{shape.name} sheet")
        self.roles = {role: named(QComboBox(), f"Column for {role}") for role in shape.roles}
        grid = QGridLayout()
        for index, (role, box) in enumerate(self.roles.items()):
            grid.addWidget(label(role + " (required)" * (role in shape.required)), 0, index)
            grid.addWidget(box, 1, index)
            grid.setColumnStretch(index, 1)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.activated.connect(self._caption)
        self.preview = named(QTableWidget(), f"First rows of the {shape.name}")
        self.preview.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.preview.setTabKeyNavigation(False)
        self.summary = label(muted=True)
        top = row((self.file, 4), button("Browse…", self._browse), (self.sheet, 1))
        self.setLayout(column(top, grid, (self.preview, 1), self.summary, margin=8))
        for edit in (self.file, self.sheet):
            edit.editingFinished.connect(lambda edit=edit: self._edited(edit))
        self.present(None)

    def path(self) -> Path | None:
        text = self.file.text().strip()
        return Path(text).expanduser() if text else None

    def columns(self) -> dict[str, str]:
        return {role: box.currentData() for role, box in self.roles.items()} if self._table else {}

    def present(self, table: Table | None) -> None:
        before, self._table = self.columns(), table
        header, rows = (table.header, table.rows[:_PREVIEW_ROWS]) if table else ([], [])
        for role, box in self.roles.items():
            box.clear()
            box.addItem("(none)", "")
            for name in dict.fromkeys(filter(None, header)):
                box.addItem(name, name)
            wanted = (key(before.get(role, "")), role)
            fits = [name for want in wanted for name in header if name and key(name) == want]
            box.setCurrentIndex(box.findData(fits[0] if fits else ""))
            box.setEnabled(bool(table))
        self.preview.setColumnCount(len(header))
        self.preview.setRowCount(len(rows))
        self.preview.setVerticalHeaderLabels([str(each.line) for each in rows])
        for index, each in enumerate(rows):
            for place, text in enumerate(each.values):
                self.preview.setItem(index, place, QTableWidgetItem(text[:80]))
        empty = f"Choose a file, or leave this empty to load no {self.shape.name}."
        self.summary.setText(counted(len(table.rows), "row") if table else empty)
        self._caption()

    def _caption(self) -> None:
        roles = {name: role for role, name in self.columns().items() if name}
        other = "attribute" if self.shape is CONCEPTS else "not used"
        header = self._table.header if self._table else []
        self.preview.setHorizontalHeaderLabels([f"{n}\n→ {roles.get(n, other)}" for n in header])
        self.preview.resizeColumnsToContents()

    def _edited(self, edit: QLineEdit) -> None:
        if edit.isModified():
            edit.setModified(False)
            self.chosen.emit()

    def _browse(self) -> None:
        if path := forms.choose_file(self, f"Choose the {self.shape.name} table", _FILTERS):
            self.file.setText(str(path))
            self.chosen.emit()


class TableForm(Form):
    """It stays open until the tables are in, so that a bad row costs no mapping."""

    def __init__(
        self,
        parent: QWidget,
        project: Path | None,
        loaded: Callable[[Path], object],
        files: Sequence[Path] = (),
    ) -> None:
        super().__init__(parent, "Import evolution tables", "Import", 820)
        self._project, self._loaded, self._reading = project, loaded, False
        self.target = TargetField(_project_for(files), "EvoStudio projects (*.evo)")
        self.fields.setRowVisible(self.field("New &project", self.target), project is None)
        self.base = self.field("&Base IRI", QLineEdit(placeholderText="The project's own"))
        self.dates, self.encoding = (self.field(t, QComboBox()) for t in ("&Dates", "&Encoding"))
        for box, choices in ((self.dates, _DATES), (self.encoding, _ENCODINGS)):
            for title, value in choices.items():
                box.addItem(title, value)
        self.concepts, self.events = self._pages = TablePage(CONCEPTS), TablePage(EVENTS)
        self.tabs = named(QTabWidget(), "Tables")
        for page in self._pages:
            self.tabs.addTab(page, page.shape.name.capitalize())
            page.chosen.connect(self._preview)
        self.encoding.activated.connect(self._preview)
        self.add(self.tabs, 1)
        self.first = self.concepts.file
        self.resize(900, 640)
        if files:
            QTimer.singleShot(0, self, lambda: self._sort(files))

    def accept(self) -> None:
        if self._reading:  # Return in a file field asks for its preview, not for the import.
            return
        try:
            path, layout = self._project or self.target.path(".evo"), self._layout()
        except EvoStudioError as error:
            self._failed(error)
            return
        concepts, events, base = self.concepts.path(), self.events.path(), self.base.text().strip()

        def work(progress: Progress) -> Outcome:
            with Store(path) if self._project else creating(path) as store:
                return load_tables(store, concepts, events, layout, base or None, None, progress)

        def done(outcome: Outcome) -> None:
            self.done(Form.DialogCode.Accepted)
            self._loaded(path)
            notes = outcome.notes + ["Nothing in the tables was new."] * (not outcome.commits)
            if notes:
                Report(self.owner, "Imported", label("\n".join(notes), wrap=True)).open()

        self.problem.say("")
        Task(self, "Importing", work, done, self._failed)

    def _layout(self) -> Layout:
        return Layout(
            self.concepts.columns() | self.events.columns(),
            dates=self.dates.currentData(),
            encoding=self.encoding.currentData(),
            sheets=[name for page in self._pages if (name := page.sheet.text().strip())],
        )

    def _sort(self, files: Sequence[Path]) -> None:
        def done(found: dict[Shape, Path]) -> None:
            for page in self._pages:
                page.file.setText(str(found.get(page.shape, "")))
            self.tabs.setCurrentIndex(CONCEPTS not in found)
            self._preview()

        Task(self, "Reading", lambda _: _sorted(files), done, self._failed)

    def _preview(self) -> None:
        encoding = self.encoding.currentData()
        wanted = [(page.path(), page.shape, page.sheet.text().strip()) for page in self._pages]

        def work(progress: Progress) -> list[Table | InputError | None]:
            return [_peek(p, shape, sheet, encoding) if p else None for p, shape, sheet in wanted]

        def done(results: list[Table | InputError | None]) -> None:
            self._reading = False
            self.problem.say("\n".join(str(r) for r in results if isinstance(r, InputError)))
            for page, result in zip(self._pages, results, strict=True):
                page.present(result if isinstance(result, Table) else None)

        self._reading = True
        Task(self, "Reading", work, done, self._failed)

    def _failed(self, error: EvoStudioError) -> None:
        self._reading = False
        self.problem.say(str(error))


def _peek(path: Path, shape: Shape, sheet: str, encoding: str) -> Table | InputError:
    """The table under its usual headers, or else under whichever it has."""
    try:
        try:
            return open_table(path, shape.required, encoding, (sheet, shape.name))
        except InputError:
            return open_table(path, (), encoding, (sheet, shape.name))
    except InputError as error:
        return error


def _sorted(files: Sequence[Path]) -> dict[Shape, Path]:
    """Tell the tables apart by their headers, and failing that by name and order."""
    found: dict[Shape, Path] = {}
    for shape in (EVENTS, CONCEPTS):
        for file in sorted(files, key=lambda file: file in found.values()):
            table = _peek(file, shape, "", "latin-1")  # The usual headers are ASCII.
            if isinstance(table, Table) and set(shape.required) <= set(map(key, table.header)):
                found.setdefault(shape, file)
    rest = sorted((f for f in files if f not in found.values()), key=lambda f: "event" in f.name)
    return found | dict(zip([s for s in (CONCEPTS, EVENTS) if s not in found], rest, strict=False))


def _project_for(files: Sequence[Path]) -> Path:
    beside = files and os.access(files[0].parent, os.W_OK)
    return unused((files[0].parent if beside else preferences.documents_folder()) / "evolution.evo")
