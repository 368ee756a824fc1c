"""The list on the entity page: statements in sections, each with its valid time."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QTextDocument,
)
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidgetItem,
)

from evostudio.gui import theme
from evostudio.gui.axis import Axis
from evostudio.gui.rich import HTML, Index, RichList, link, markup, set_rich, span
from evostudio.gui.session import Session
from evostudio.gui.widgets import tip
from evostudio.ontology.description import Statement
from evostudio.ontology.rendering import plain
from evostudio.rdf.terms import is_blank, is_literal, split_literal
from evostudio.store.commits import added_by
from evostudio.store.records import Version
from evostudio.time.spelling import format_element
from evostudio.time.wording import in_words

TITLE, VALUE, VALID, ADDED, EDIT, REMOVE, ANNOTATE = range(7)
ANNOTATIONS, USAGE, NOTE = "Annotations", "Usage", "Annotation of the row above"
_TOOLS = {
    ANNOTATE: ("at", "Annotate (@)"),
    EDIT: ("pencil-outline", "Edit (Enter)"),
    REMOVE: ("close", "Remove (Delete)"),
}
BOLD = "font-weight: bold"
_MAX_PHRASES, _MAX_DOCUMENTS = 3, 2000
_ROOMY = 700
_VALIDITY_HINT = "Click, or press Ctrl+T, to change when it is valid and to see its timestamp"


class StatementRow(QTreeWidgetItem):
    def __init__(self, statement: Statement, section: str, session: Session) -> None:
        super().__init__()
        self.statement, self.section = statement, section
        self.imported = session.view.imported(statement.triple)
        self.editable = session.editable and not self.imported and not statement.source
        self.annotatable = self.editable and section not in (NOTE, USAGE)


class LinkRow(QTreeWidgetItem):
    """A row across all columns, which follows `target` when Enter is pressed on it."""

    def __init__(self, target: str) -> None:
        super().__init__()
        self.target = target


class StatementList(RichList):
    edit_wanted = Signal(object)
    removal_wanted = Signal(object)
    validity_wanted = Signal(object)
    note_wanted = Signal(object)
    addition_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(["Property", "Value", "Valid", "Added", "", "", ""])
        self._session = session
        self.setAccessibleName("Statements")
        self.setItemDelegateForColumn(VALID, _Validity(self, session))
        self._across: list[LinkRow] = []
        self._documents: dict[Hashable, QTextDocument] = {}
        self._small = self.font()
        self._small.setPointSizeF(self._small.pointSizeF() * 0.8)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(24)
        header.setSectionsMovable(False)
        header.setSectionResizeMode(VALUE, QHeaderView.ResizeMode.Stretch)
        wide = self.fontMetrics().horizontalAdvance("0000-00-00 until 0000-00-00") + 8
        for index, width in {
            TITLE: 140,
            VALID: wide,
            ADDED: wide // 3 + 12,
            **dict.fromkeys(_TOOLS, 24),
        }.items():
            header.resizeSection(index, width)
        header.moveSection(ANNOTATE, EDIT)
        self.itemClicked.connect(self._clicked)
        self.itemDoubleClicked.connect(self._entered)

    def statement_rows(self) -> list[StatementRow]:
        items = (self.topLevelItem(index) for index in range(self.topLevelItemCount()))
        return [item for item in items if isinstance(item, StatementRow)]

    def document(self, index: Index) -> QTextDocument:
        """Most cells read the same after a change of date, so their layouts are kept."""
        spanned = self.isFirstColumnSpanned(index.row(), index.parent())
        width = self.header().length() if spanned else self.columnWidth(index.column())
        key = index.data(HTML), width, self.font().key()
        if key not in self._documents:
            if len(self._documents) >= _MAX_DOCUMENTS:
                self._documents.clear()
            self._documents[key] = super().document(index)
        return self._documents[key]

    def add_heading(self, title: str, verb: str = "", target: str = "") -> None:
        html = span(title, style=BOLD)
        html += f"&nbsp;&nbsp;&nbsp;{link(verb, target)}" if verb else ""
        row = self.add_across(html, f"{title} {verb}", target)
        row.setBackground(0, QColor(theme.colours().window))

    def add_remark(self, text: str, target: str = "") -> None:
        self.add_across(link(text, target) if target else span(text, "muted"), text, target)

    def add_across(self, html: str, text: str, target: str) -> LinkRow:
        row = LinkRow(target)
        set_rich(row, 0, html, text)
        self.addTopLevelItem(row)
        self._across.append(row)
        return row

    def add_fact(self, title: str, html: str, text: str, target: str) -> None:
        row = LinkRow(target)
        set_rich(row, TITLE, span(title, "muted"), title)
        set_rich(row, VALUE, html, text)
        self.addTopLevelItem(row)

    @contextmanager
    def refilling(self) -> Iterator[None]:
        """Take new rows in place of the old, and stay at the same place."""
        scrolled, current = self.verticalScrollBar().value(), self.currentIndex().row()
        self.clear()
        yield
        # Spanning a row lays the whole list out, so it waits until all the rows are there.
        while self._across:
            self._across.pop().setFirstColumnSpanned(True)
        self.scheduleDelayedItemsLayout()
        if item := self.topLevelItem(min(current, self.topLevelItemCount() - 1)):
            self.setCurrentItem(item)
        if scrolled:
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)

    def add_statements(
        self, statements: Iterable[Statement], section: str, addable: Collection[str] = ()
    ) -> None:
        """A title shows once, with a link to add to it if it is among `addable`."""
        previous = ""
        for statement in statements:
            title, predicate = statement.title, statement.triple[1]
            if title == previous:
                html = ""
            elif title in addable:
                html = f"{span(title, 'muted')}&nbsp;{link(' + ', f'section:{title}', style=BOLD)}"
            elif statement.source or is_blank(statement.triple[0]):
                html = span(title, "muted")
            else:
                html = link(title, predicate, "muted")
            self._add_statement(statement, section, html)
            for note in statement.notes:
                self._add_statement(note, NOTE, "", statement)
            previous = title

    def _add_statement(
        self, statement: Statement, section: str, title: str, annotated: Statement | None = None
    ) -> None:
        row = StatementRow(statement, section, self._session)
        set_rich(row, TITLE, title or span(" "), statement.title)
        html = self._value(statement, bool(annotated) or not statement.holds)
        if annotated:
            html = f"<small>{span(f'    @ {statement.title}: ', 'muted')}{html}</small>"
        if source := statement.source:
            ancestor = link(self._session.view.labels(source), source)
            html += f"&nbsp; <small>{span('from ', 'muted')}{ancestor}</small>"
        if row.imported and not annotated:
            html += f"&nbsp; <small>{span(f'imported from {row.imported}', 'muted')}</small>"
        set_rich(row, VALUE, html, plain(statement.value))
        if not row.imported and not (annotated and annotated.valid == statement.valid):
            self._date(row)
        if not (annotated or statement.source or row.imported):
            self._credit(row)
        for index, (name, text) in _TOOLS.items():
            if row.annotatable if index == ANNOTATE else row.editable:
                row.setIcon(index, theme.icon(name))
                row.setToolTip(index, text)
                row.setData(index, Qt.ItemDataRole.AccessibleTextRole, text)
        self.addTopLevelItem(row)

    def _date(self, row: StatementRow) -> None:
        valid = row.statement.valid
        phrases = in_words(valid, self._session.dimensions)
        if len(phrases) > _MAX_PHRASES:
            phrases[_MAX_PHRASES - 1 :] = [f"and {len(phrases) - _MAX_PHRASES + 1} more periods"]
        row.setText(VALID, "\n".join(phrases).replace(", ", ",\n"))
        row.setToolTip(VALID, tip(f"{format_element(valid)}\n{_VALIDITY_HINT}"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow list, the values need the room more than their authors do."""
        self.setColumnHidden(ADDED, self.width() < _ROOMY)
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentItem()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            if isinstance(row, LinkRow) and row.target:
                self.followed.emit(row.target)
            else:
                self._entered(row, VALUE)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._clicked(row, REMOVE)
        elif event.keyCombination() == Qt.Modifier.CTRL | Qt.Key.Key_T:
            self._clicked(row, VALID)
        elif event.text() == "@":
            self._clicked(row, ANNOTATE)
        elif event.text() == "+" or event.key() == Qt.Key.Key_Insert:
            self.addition_wanted.emit()
        else:
            super().keyPressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        index = self.indexAt(event.position().toPoint())
        if index.column() == VALID and isinstance(self.itemFromIndex(index), StatementRow):
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)

    def _value(self, statement: Statement, faded: bool) -> str:
        html, value = markup(statement.value, faded), statement.triple[2]
        if (
            is_literal(value)
            and statement.value
            and statement.value[0].text == split_literal(value).text
        ):
            _, language, datatype = split_literal(value)
            kind = language or (datatype and self._session.view.labels(datatype))
            html += f"&nbsp; <small>{span(kind, 'muted')}</small>" if kind else ""
        return html + (
            f"&nbsp; <i>{span('(not on this date)', 'muted')}</i>" * (not statement.holds)
        )

    def _credit(self, row: StatementRow) -> None:
        """Say who added the statement, and when."""
        version, statement = self._session.view.snapshot.version, row.statement
        point = version.point if statement.holds else statement.valid.sample(len(version.point))
        if commit := added_by(
            self._session.store, statement.triple, Version(point, version.commit)
        ):
            row.setText(ADDED, f"{commit.author}\n{commit.recorded:%Y-%m-%d}")
            row.setFont(ADDED, self._small)
            row.setTextAlignment(ADDED, Qt.AlignmentFlag.AlignTop)
            row.setForeground(ADDED, QColor(theme.colours().muted))
            when = f"{commit.recorded:%Y-%m-%d %H:%M} UTC, in commit {commit.number}"
            row.setToolTip(ADDED, tip(f"Added by {commit.author} on {when}\n{commit.message}"))

    def _clicked(self, row: QTreeWidgetItem | None, column: int) -> None:
        if not isinstance(row, StatementRow):
            return
        if column == VALID and not row.imported:
            self.validity_wanted.emit(row)
        elif column == ANNOTATE and row.annotatable:
            self.note_wanted.emit(row)
        elif column in (EDIT, REMOVE) and row.editable:
            (self.edit_wanted if column == EDIT else self.removal_wanted).emit(row)

    def _entered(self, row: QTreeWidgetItem | None, column: int) -> None:
        if column < VALID:
            self._clicked(row, EDIT)


class _Validity(QStyledItemDelegate):
    """The valid time in words, over a bar on the same scale as the time bar."""

    def __init__(self, view: StatementList, session: Session) -> None:
        super().__init__(view)
        self._view, self._session = view, session

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.text = ""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        if not index.data():
            return QSize(0, 0)
        return QSize(0, self._text_box(option, index, self._view.columnWidth(VALID)).height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        row = self._view.itemFromIndex(index)
        if not isinstance(row, StatementRow) or not index.data():
            return
        colours, point = theme.colours(), self._session.point
        box = self._text_box(option, index, option.rect.width()).translated(option.rect.topLeft())
        painter.save()
        painter.setFont(_small(option.font))
        painter.setPen(QColor(colours.muted))
        painter.drawText(box, Qt.TextFlag.TextWordWrap, index.data())
        axis = Axis(*self._session.spans[0], box.left(), box.right())
        top = box.bottom() + 1
        painter.fillRect(QRectF(axis.left, top + 1, axis.right - axis.left, 2), colours.line)
        for (interval,) in row.statement.valid.along([0], point).boxes(1):
            left, right = axis.extent(interval)
            tint = colours.accent if row.statement.holds else colours.muted
            painter.fillRect(QRectF(left, top, max(right - left, 2), 4), tint)
        painter.fillRect(QRectF(axis.extent((point[0], None))[0], top - 2, 1, 8), colours.text)
        painter.restore()

    def _text_box(self, option: QStyleOptionViewItem, index: Index, width: int) -> QRect:
        room, metrics = QRect(4, 3, width - 8, 0), QFontMetrics(_small(option.font))
        needed = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or "")
        return room.adjusted(0, 0, 0, needed.height() + 2)


def _small(font: QFont) -> QFont:
    smaller = QFont(font)
    smaller.setPointSizeF(font.pointSizeF() * 0.88)
    return smaller
