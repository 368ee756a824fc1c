"""Ranked answers, each with its cost and a bar for its time."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from evostudio.gui import theme
from evostudio.gui.axis import Axis
from evostudio.gui.rich import Index
from evostudio.gui.session import Session
from evostudio.gui.widgets import tip
from evostudio.query.answers import Answer, Value
from evostudio.query.batches import Batch, Batches
from evostudio.query.results import labelled, resources, tidy
from evostudio.time.element import Element
from evostudio.time.wording import years

_TOP = QModelIndex()
_LONGEST = 300


class AnswerModel(QAbstractTableModel):
    """The first column is the cost, and with `timed` the last is the answer's time."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: list[str] = []
        self.answers = Batches()
        self._timed = False

    def begin(self, columns: list[str], timed: bool) -> None:
        self.beginResetModel()
        self.columns, self.answers, self._timed = columns, Batches(), timed
        self.endResetModel()

    def extend(self, batch: Batch) -> None:
        if batch:
            self.beginInsertRows(_TOP, len(self.answers), len(self.answers) + len(batch) - 1)
            self.answers.append(batch)
            self.endInsertRows()

    def value(self, index: Index) -> Value | None:
        answer, column = self.answers[index.row()], index.column() - 1
        return (
            answer.values.get(self.columns[column]) if column < len(self.columns) else answer.time
        )

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.answers)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() or not self.columns else 1 + len(self.columns) + self._timed

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return ["Cost", *self.columns, "Valid"][section]
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (0, Qt.ItemDataRole.ToolTipRole) or not index.isValid():
            return None
        if not index.column():
            return None if role else str(tidy(self.answers[index.row()].cost))
        value = self.value(index)
        text = "" if value is None else labelled(value, self.answers.labels(index.row()))
        return tip(text) if role else text[:_LONGEST]


class AnswerTable(QTableView):
    picked = Signal(object)
    opened = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.answers = AnswerModel()
        self.setAccessibleName("Answers")
        self.setModel(self.answers)
        self.setItemDelegate(_Bars(self, session))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().currentRowChanged.connect(self._moved)
        self.activated.connect(self._open)
        session.moved.connect(self.viewport().update)

    def share_width(self) -> None:
        """Give each column room by what its first rows need."""
        model, header = self.answers, self.horizontalHeader()
        count = model.columnCount()
        first = range(min(model.rowCount(), 20))
        needs = [
            max([8, *(self._need(model.index(row, column)) for row in first)]) + 3
            for column in range(1, count)
        ]
        header.resizeSection(0, 48)
        for column, need in enumerate(needs, 1):
            header.resizeSection(
                column, max(70, (self.viewport().width() - 48) * need // sum(needs))
            )
        header.setStretchLastSection(True)

    def _need(self, index: QModelIndex) -> int:
        """In characters. A time is drawn, and a coalesced concept can do with its first names."""
        return 10 if isinstance(self.answers.value(index), Element) else min(len(index.data()), 34)

    def _moved(self, index: QModelIndex) -> None:
        self.picked.emit(self.answers.answers[index.row()] if index.isValid() else None)

    def _open(self, index: QModelIndex) -> None:
        value = self.answers.value(index) if index.column() else None
        if value and (named := list(resources([Answer(0, {"": value})]))):
            self.opened.emit(named[0])


class _Bars(QStyledItemDelegate):
    def __init__(self, table: AnswerTable, session: Session) -> None:
        super().__init__(table)
        self._model, self._session = table.answers, session

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if time := self._time(index):
            option.text = years(time) or "always"
            option.displayAlignment = Qt.AlignmentFlag.AlignTop

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if time := self._time(index):
            colours, box = theme.colours(), option.rect.adjusted(4, 0, -6, -7)
            axis, top = Axis(*self._session.spans[0], box.left(), box.right()), box.bottom()
            painter.fillRect(QRectF(box.left(), top + 1, box.width(), 2), QColor(colours.line))
            for (interval,) in time.boxes(1):
                left, right = axis.extent(interval)
                painter.fillRect(QRectF(left, top, max(right - left, 2), 4), QColor(colours.accent))

    def _time(self, index: Index) -> Element | None:
        value = self._model.value(index) if index.column() else None
        return value if isinstance(value, Element) else None
