"""Accept or reject the evolution that the data already states."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QTableView,
    QWidget,
)

from evostudio.changes.evolution import spell_weight
from evostudio.errors import EvoStudioError
from evostudio.evolution import discovery
from evostudio.evolution.discovery import Clue
from evostudio.gui import theme
from evostudio.gui.forms import Buttons, Form
from evostudio.gui.rich import Index
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.gui.widgets import Notice, button, label, named, row, tip
from evostudio.ontology.labels import Labels
from evostudio.progress import Progress
from evostudio.rdf.terms import local_name
from evostudio.store.anytime import AnyTime
from evostudio.store.naming import fold
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import format_day
from evostudio.wording import counted

Role = Qt.ItemDataRole
DATE, SOURCE, TERM, TARGET, ORIGIN = range(5)
_HEADERS = ("Date", "Earlier concept", "Term", "Later concept", "Found by")
_ROOT = QModelIndex()


@dataclass(frozen=True, eq=False)
class Line:
    clue: Clue
    cells: tuple[str, ...]
    words: str


class Proposals(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.lines: list[Line] = []
        self.ticked: set[Line] = set()

    def present(self, lines: list[Line]) -> None:
        self.beginResetModel()
        self.lines = lines
        self.endResetModel()

    def tick_all(self, on: bool) -> None:
        self.ticked = self.ticked.union(self.lines) if on else self.ticked.difference(self.lines)
        if self.lines:
            self.dataChanged.emit(self.index(0, DATE), self.index(len(self.lines) - 1, DATE))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_title = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return _HEADERS[section] if is_title else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsUserCheckable if index.column() == DATE else usual

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        line, place = self.lines[index.row()], index.column()
        if role == Role.CheckStateRole and place == DATE:
            return Qt.CheckState.Checked if line in self.ticked else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole and place in (SOURCE, TARGET):
            return QColor(theme.colours().accent)
        if role == Role.ToolTipRole:
            edge = line.clue.edge
            return tip("\n→ ".join(line.clue.cycle or (edge.source, edge.target)))
        return line.cells[place] if role == Role.DisplayRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.CheckStateRole or index.column() != DATE:
            return False
        on = Qt.CheckState(value) == Qt.CheckState.Checked
        (self.ticked.add if on else self.ticked.discard)(self.lines[index.row()])
        self.dataChanged.emit(index, index)
        return True


class DiscoveryForm(Form):
    """Decisions apply to what is both ticked and listed, and the form stays open for more."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Discover evolution", "Accept ticked", 820)
        self._session = session
        self._lines: list[Line] = []
        self.filter = named(QLineEdit(placeholderText="Filter", clearButtonEnabled=True), "Filter")
        self.origin = named(QComboBox(), "Found by")
        self.origin.addItems(["Found in any way", *discovery.ORIGINS])
        self.show_rejected = named(QCheckBox("Show &rejected"), "Show rejected")
        self.model = Proposals(self)
        self.list = self._view()
        self.tally, self.notice = label(), Notice(tone="good")
        self.refuse = button("Reject ticked", self._reject_ticked)
        self.buttons.addButton(self.refuse, QDialogButtonBox.ButtonRole.ActionRole)
        self.buttons.button(Buttons.Cancel).setText("Close")
        hint = "Accepting records dated edges and nothing else, so every release exports as before."
        self.add(label(hint, muted=True, wrap=True))
        self.add(row((self.filter, 1), self.origin, self.show_rejected))
        self.add(self.list, 1)
        every = button("Tick all listed", lambda: self.model.tick_all(True))
        self.add(
            row(every, button("Untick all", lambda: self.model.tick_all(False)), (self.tally, 1))
        )
        self.add(self.notice)
        for signal in (self.filter.textChanged, self.origin.activated, self.show_rejected.toggled):
            signal.connect(self._refill)
        self.model.dataChanged.connect(self._count)
        self.first = self.filter
        self.resize(980, 660)
        QTimer.singleShot(0, self, self._search)

    def accept(self) -> None:
        lines = self._ticked()

        def done(result: tuple[Commit | None, list[Clue]]) -> None:
            commit, refused = result
            self._session.committed(commit)
            cycles = {clue.id: clue for clue in refused}
            self._settle({line: cycles.get(line.clue.id) for line in lines})
            self.notice.say(f"Accepted {counted(len(lines) - len(refused), 'proposal')}.")
            if refused:
                self.problem.say(f"Left out {len(refused):,} that would close a cycle.")

        clues = [line.clue for line in lines]
        self._run("Accepting", lambda store, _: discovery.accept(store, clues), done)

    def _reject_ticked(self) -> None:
        lines = self._ticked()

        def work(store: Store, progress: Progress) -> None:
            discovery.reject(store, [line.clue for line in lines], progress)

        def done(_: None) -> None:
            self._settle({line: replace(line.clue, rejected=True) for line in lines})
            self.notice.say(f"Rejected {counted(len(lines), 'proposal')}.")

        self._run("Rejecting", work, done)

    def _search(self) -> None:
        language = self._session.language

        def done(result: tuple[list[Line], int]) -> None:
            self._lines, skipped = result
            self._refill()
            if skipped:
                self.notice.say(f"Skipped {counted(skipped, 'statement')} naming no concept.")

        self._run("Searching", lambda store, progress: _find(store, language, progress), done)

    def _run(
        self, title: str, work: Callable[[Store, Progress], Any], done: Callable[[Any], object]
    ) -> None:
        def failed(error: EvoStudioError) -> None:
            self.problem.say(str(error))

        self.problem.say("")
        try:
            self._session.require_latest()
        except EvoStudioError as error:
            failed(error)
        else:
            Task(self, title, with_store(self._session.store.path, work), done, failed)

    def _view(self) -> QTableView:
        view = named(QTableView(showGrid=False, wordWrap=False), "Proposals")
        view.setModel(self.model)
        view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        view.setTabKeyNavigation(False)
        view.verticalHeader().hide()
        view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for place in (SOURCE, TARGET):
            view.horizontalHeader().setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)
        for place, width in ((DATE, 125), (TERM, 80), (ORIGIN, 210)):
            view.setColumnWidth(place, width)
        view.clicked.connect(self._follow)
        return view

    def _follow(self, index: QModelIndex) -> None:
        edge = self.model.lines[index.row()].clue.edge
        if index.column() in (SOURCE, TARGET):
            self._session.select(edge.source if index.column() == SOURCE else edge.target)

    def _ticked(self) -> list[Line]:
        return [line for line in self.model.lines if line in self.model.ticked]

    def _settle(self, decided: dict[Line, Clue | None]) -> None:
        """Give the lines their new clues, and drop those that have none."""
        clues = ((line, decided.get(line, line.clue)) for line in self._lines)
        self._lines = [
            line if clue is line.clue else _line(clue, line.cells[SOURCE], line.cells[TARGET])
            for line, clue in clues
            if clue
        ]
        self._refill()

    def _refill(self) -> None:
        words, rejected = fold(self.filter.text()).split(), self.show_rejected.isChecked()
        origins = [self.origin.currentText()] if self.origin.currentIndex() else discovery.ORIGINS
        lines = [x for x in self._lines if x.clue.rejected == rejected and x.clue.origin in origins]
        self.model.present([line for line in lines if all(word in line.words for word in words)])
        self._count()

    def _count(self) -> None:
        ticked = len(self._ticked())
        tally = f"{counted(len(self.model.lines), 'proposal')} listed, {ticked:,} ticked"
        self.tally.setText(tally if self._lines else "No replacements or changed IRIs to propose")
        self.ok.setEnabled(bool(ticked))
        self.refuse.setEnabled(bool(ticked) and not self.show_rejected.isChecked())


def _find(store: Store, language: str, progress: Progress) -> tuple[list[Line], int]:
    snapshot = Snapshot(store)
    found, labels = discovery.discover(snapshot, progress), Labels(AnyTime(snapshot), language)
    pairs = [(clue.edge.source, clue.edge.target) for clue in found.clues]
    labels.load({end for pair in pairs for end in pair})
    lines = []
    for clue, (source, target) in zip(found.clues, pairs, strict=True):
        names = [labels(source), labels(target)]
        if names[0] == names[1] and local_name(source) != local_name(target):
            names = [f"{names[0]} ({local_name(end)})" for end in (source, target)]
        elif names[0] == names[1]:  # Only their namespaces tell such a pair apart.
            names = [source[1:-1], target[1:-1]]
        lines.append(_line(clue, *names))
    return lines, len(found.unreadable)


def _line(clue: Clue, source: str, target: str) -> Line:
    edge = clue.edge
    notes = [f"weight {spell_weight(edge.weight)}"] * (edge.weight != 1)
    notes += ["closes a cycle"] * bool(clue.cycle)
    date = "undated" if edge.day is None else format_day(edge.day)
    cells = date, source, edge.kind.value, target, ", ".join([clue.origin, *notes])
    return Line(clue, cells, fold(" ".join([*cells, edge.source, edge.target])))
