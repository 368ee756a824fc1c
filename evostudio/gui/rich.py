"""Wrapped text with links in the cells of a tree view. All of a user's text is escaped here."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from urllib.parse import quote, unquote

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPoint, QSize, Qt, Signal
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QTextDocument,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from evostudio.gui import theme
from evostudio.ontology.rendering import Piece

Index = QModelIndex | QPersistentModelIndex
HTML = Qt.ItemDataRole.UserRole + 1
_LONGEST = 3000


def span(text: str, colour: str = "", style: str = "") -> str:
    """Escaped text in one of the theme's colours."""
    shown = escape(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
    tint = f"color: {getattr(theme.colours(), colour)};" if colour else ""
    return f'<span style="white-space: pre-wrap; {tint} {style}">{shown}</span>'


def link(text: str, target: str, colour: str = "accent", style: str = "") -> str:
    shown = span(text, colour, style)
    return f'<a href="{quote(target)}" style="text-decoration: none">{shown}</a>'


def markup(pieces: Iterable[Piece], faded: bool = False) -> str:
    return "".join(
        link(piece.text, piece.entity)
        if piece.entity
        else span(piece.text, "muted" if faded else "keyword" if piece.keyword else "")
        for piece in pieces
    )


def set_rich(item: QTreeWidgetItem, column: int, html: str, text: str) -> None:
    """`text` is for screen readers and for copying."""
    item.setData(column, HTML, html)
    item.setText(column, text)


class RichList(QTreeWidget):
    """Rows whose cells may hold HTML, and are as tall as that needs."""

    followed = Signal(str)

    def __init__(self, headers: list[str]) -> None:
        super().__init__()
        self.setHeaderLabels(headers)
        self.setRootIsDecorated(False)
        self.setMouseTracking(True)
        self.setAllColumnsShowFocus(True)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().setSingleStep(20)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A scroll bar that came and went would change the wrapping that decides whether it does.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setItemDelegate(_RichDelegate(self))
        self.header().sectionResized.connect(self.scheduleDelayedItemsLayout)

    def document(self, index: Index) -> QTextDocument:
        document = QTextDocument()
        document.setDefaultFont(self.font())
        document.setDocumentMargin(4)
        document.setHtml(index.data(HTML))
        spanned = self.isFirstColumnSpanned(index.row(), index.parent())
        width = self.header().length() if spanned else self.columnWidth(index.column())
        indent = self.indentation() * (self.rootIsDecorated() + index.parent().isValid())
        document.setTextWidth(max(40, width - (0 if index.column() else indent)))
        return document

    def link_at(self, position: QPoint) -> str:
        index = self.indexAt(position)
        if not index.data(HTML):
            return ""
        document = self.document(index)
        inside = position - self.visualRect(index).topLeft()
        return unquote(document.documentLayout().anchorAt(inside))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self.link_at(event.position().toPoint())
        shape = Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor
        self.viewport().setCursor(shape)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        target = self.link_at(event.position().toPoint())
        super().mouseReleaseEvent(event)
        if target and event.button() == Qt.MouseButton.LeftButton:
            self.followed.emit(target)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()


class _RichDelegate(QStyledItemDelegate):
    def __init__(self, view: RichList) -> None:
        super().__init__(view)
        self._view = view

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if index.data(HTML):
            option.text = ""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if index.data(HTML):
            context = QAbstractTextDocumentLayout.PaintContext()
            context.palette = self._view.palette()
            document = self._view.document(index)
            painter.save()
            painter.setClipRect(option.rect)
            painter.translate(option.rect.topLeft())
            document.documentLayout().draw(painter, context)
            painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        if index.data(HTML):
            return self._view.document(index).size().toSize()
        return super().sizeHint(option, index)
