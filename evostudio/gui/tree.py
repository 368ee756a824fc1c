"""A tree of classes, properties or individuals. It reads only the rows that are open."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QMimeData, QRectF, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QDrag,
    QDragEnterEvent,
    QDragMoveEvent,
    QDropEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from evostudio.gui import theme
from evostudio.gui.rich import Index
from evostudio.gui.session import Session
from evostudio.gui.widgets import tip
from evostudio.ontology.hierarchy import Hierarchy, Path
from evostudio.ontology.marks import other_scheme
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.indexing import Tree

PAGE = 200
DRAGGED = "application/x-evostudio-row"
_EXPANDABLE = QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator
_PROPERTY_KINDS = {
    v.DATA_PROPERTY: ("data property", "rectangle-outline", "#2f9e5b"),
    v.ANNOTATION_PROPERTY: ("annotation property", "label-outline", "#d17a2e"),
}
_TONES = {"new": "good", "changed": "warning", "cycle": "bad"}


class Row(QTreeWidgetItem):
    """With `more`, the row that loads the next page under `path`."""

    def __init__(self, path: Path, text: str, more: bool = False) -> None:
        super().__init__([text])
        self.path, self.more = path, more


class EntityTree(QTreeWidget):
    _gaining_focus = False
    dropped = Signal(object, object, bool)
    """The path that was dragged, the path of its new parent, and whether to keep the old one."""

    def __init__(self, session: Session, tree: Tree) -> None:
        super().__init__()
        self._session, self.tree = session, tree
        self.rows: dict[Path, Row] = {}
        self._open: set[Path] = set()
        self._limits: dict[Path, int] = {}
        self._current: Path = ()
        self.setAccessibleName(tree.name.title())
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(16)
        self.setItemDelegate(_Badges(self))
        self.setDragDropMode(QTreeWidget.DragDropMode.DragDrop)
        self.setAutoExpandDelay(700)
        self.itemExpanded.connect(self._expanded)
        self.itemCollapsed.connect(self._collapsed)
        self.currentItemChanged.connect(self._picked)
        self.itemClicked.connect(self._pressed)
        self.itemActivated.connect(self._pressed)

    @property
    def hierarchy(self) -> Hierarchy:
        return self._session.view.trees[self.tree]

    @property
    def current(self) -> Path:
        """The path of the selected entity, if it is in this tree at this date."""
        return self._current if self._current in self.rows else ()

    def badges(self, row: Row) -> list[str]:
        if row.more:
            return []
        entity = row.path[-1]
        found = self._session.view.marks(entity).value, "cycle" * self.hierarchy.in_cycle(entity)
        return [badge for badge in found if badge]

    def refresh(self) -> None:
        """Show the session's view, with the same rows open and the same entity selected."""
        scrolled, before = self.verticalScrollBar().value(), self._current
        self._current = self._locate()
        if self._current != before:
            self._open.update(self._current[:depth] for depth in range(1, len(self._current)))
        with QSignalBlocker(self):
            self.clear()
            self.rows = {}
            self._fill(())
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
            if row := self.rows.get(self._current):
                self.setAutoScroll(self._current != before)
                self.setCurrentItem(row)
                self.setAutoScroll(True)

    def reveal(self) -> None:
        """Open the way to the selected entity."""
        if self.current[-1:] != (self._session.entity,):
            self._current = ()
            self.refresh()
        if row := self.rows.get(self._current):
            self.scrollToItem(row)

    def keep_open(self, path: Path) -> None:
        self._open.add(path)

    def _locate(self) -> Path:
        entity, path = self._session.entity, self._current
        if entity is None:
            return ()
        for known in (path, _twin(path)):
            if known[-1:] == (entity,) and self.hierarchy.has_path(known):
                return known
        return self.hierarchy.path_to(entity)

    def _fill(self, path: Path) -> None:
        entities, more = self.hierarchy.children(path, self._limits.get(path, PAGE))
        if self._current[: len(path)] == path:  # The selected row shows even beyond the page.
            entities += [e for e in self._current[len(path) :][:1] if e not in entities]
        rows = [self._row((*path, entity)) for entity in entities]
        if self.tree is Tree.PROPERTIES:
            self._mark_kinds(path, entities)
        parent = self.rows[path] if path else self.invisibleRootItem()
        parent.addChildren(rows)
        if more:
            parent.addChild(Row(path, "Show more…", more=True))
        for row in rows:
            if row.path in self._open or _twin(row.path) in self._open:
                self._fill(row.path)
                row.setExpanded(True)

    def _row(self, path: Path) -> Row:
        labels, entity = self._session.view.labels, path[-1]
        row = self.rows[path] = Row(path, labels(entity))
        branches = self.hierarchy.has_children(path)
        heads = branches and self.tree is Tree.INDIVIDUALS
        row.setIcon(0, theme.kind_icon(Tree.CLASSES if heads else self.tree))
        row.setToolTip(0, tip(f"{row.text(0)}\n{entity[1:-1]}"))
        if branches:
            row.setChildIndicatorPolicy(_EXPANDABLE)
        if labels.is_deprecated(entity):
            font = self.font()
            font.setStrikeOut(True)
            row.setFont(0, font)
        return row

    def _mark_kinds(self, path: Path, properties: list[Term]) -> None:
        """One tree holds what Protégé keeps in three."""
        for entity, _, kind in self._session.view.snapshot.values(properties, [v.TYPE]):
            if kind in _PROPERTY_KINDS:
                row, (noun, *look) = self.rows[(*path, entity)], _PROPERTY_KINDS[kind]
                row.setIcon(0, theme.icon(*look))
                row.setToolTip(0, tip(f"{row.text(0)} ({noun})\n{entity[1:-1]}"))

    def _expanded(self, row: Row) -> None:
        self._open.add(row.path)
        if not row.childCount():
            self._fill(row.path)

    def _collapsed(self, row: Row) -> None:
        self._open -= {row.path, _twin(row.path)}

    def _picked(self, row: Row | None) -> None:
        # Qt makes the first row current when the tree gains focus, which is not a choice.
        if row and not row.more and not self._gaining_focus:
            self._current = row.path
            self._session.select(row.path[-1])

    def event(self, event: QEvent) -> bool:
        self._gaining_focus = event.type() == QEvent.Type.FocusIn
        handled = super().event(event)
        self._gaining_focus = False
        return handled

    def _pressed(self, row: Row) -> None:
        if row.more:
            self._limits[row.path] = self._limits.get(row.path, PAGE) * 3
            self.refresh()
        elif row.path != self._current or self._session.entity != row.path[-1]:
            self._picked(row)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            text = f"No {self.tree.name.lower()} on this date.\n\nAdd one with +, import a file, "
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                area = self.viewport().rect().adjusted(20, 0, -20, 0)
                painter.drawText(area, flags, f"{text}or move the time bar.")

    def startDrag(self, actions: Qt.DropAction) -> None:
        if self.current and self._session.editable and not self.hierarchy.is_group(self.current):
            drag = QDrag(self)
            drag.setMimeData(self.dragged(self.current))
            drag.setPixmap(theme.kind_icon(self.tree).pixmap(20, 20))
            drag.exec(Qt.DropAction.MoveAction | Qt.DropAction.CopyAction, Qt.DropAction.MoveAction)

    def dragged(self, path: Path) -> QMimeData:
        data = QMimeData()
        data.setData(DRAGGED, "\n".join(path).encode())
        return data

    def mimeTypes(self) -> list[str]:
        return [DRAGGED]

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        super().dragEnterEvent(event)
        event.setAccepted(event.mimeData().hasFormat(DRAGGED))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)
        event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path: tuple[Term, ...] = tuple(
            bytes(event.mimeData().data(DRAGGED).data()).decode().split()
        )
        row = self.itemAt(event.position().toPoint())
        target = row.path if isinstance(row, Row) else ()
        if self.tree is Tree.INDIVIDUALS:
            target = target[:1] if target and self.hierarchy.is_group(target[:1]) else ()
        self.stopAutoScroll()
        self.setState(QTreeWidget.State.NoState)
        event.accept()
        if target not in (path, path[:-1]):
            self.dropped.emit(
                path, target, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            )


def _twin(path: Path) -> Path:
    return tuple(map(other_scheme, path))


class _Badges(QStyledItemDelegate):
    """Marks are worked out as rows are drawn, so rows out of sight cost nothing."""

    def __init__(self, tree: EntityTree) -> None:
        super().__init__(tree)
        self._tree = tree

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row = self._tree.itemFromIndex(index)
        assert isinstance(row, Row)
        badges, metrics = self._tree.badges(row), option.fontMetrics
        widths = [metrics.horizontalAdvance(badge) + 8 for badge in badges]
        whole = QRectF(option.rect)
        narrowed = QStyleOptionViewItem(option)
        narrowed.rect = option.rect.adjusted(0, 0, -sum(widths) - 3 * len(widths), 0)
        super().paint(painter, narrowed, index)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font = option.font
        font.setPointSizeF(font.pointSizeF() * 0.85)
        painter.setFont(font)
        x = min(whole.left() + metrics.horizontalAdvance(row.text(0)) + 32, narrowed.rect.right())
        if row.isSelected():
            rest = whole.adjusted(narrowed.rect.width(), 0, 0, 0)
            painter.fillRect(rest, option.palette.highlight())
        for badge, width in zip(badges, widths, strict=True):
            box = QRectF(x, whole.top() + 2, width, whole.height() - 4)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(getattr(theme.colours(), f"{_TONES[badge]}_ground")))
            painter.drawRoundedRect(box, 6, 6)
            painter.setPen(QColor(getattr(theme.colours(), _TONES[badge])))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, badge)
            x += width + 3
        painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return super().sizeHint(option, index) + QSize(0, 5)
