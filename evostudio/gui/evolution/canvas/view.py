"""The canvas: lineages to select from and drag on. It asks for edits, and commits none."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from html import escape

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from evostudio.changes.evolution import Edge
from evostudio.evolution.events import Event
from evostudio.evolution.layout.lineage import read_around, read_lineages
from evostudio.gui.evolution.canvas import drags, picking
from evostudio.gui.evolution.canvas.figures import Figures, Item, Subset
from evostudio.gui.evolution.canvas.sheet import Sheet
from evostudio.gui.session import Session
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot

Key = Qt.Key
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_ZOOMS: dict[int, float] = {Key.Key_Plus: 1.25, Key.Key_Equal: 1.25, Key.Key_Minus: 0.8}
_GRIP = 6


class Canvas(Sheet):
    selection_changed = Signal()
    concept_opened = Signal(str)
    event_opened = Signal(object)
    deletion_wanted = Signal(object)
    linked = Signal(str, str)
    lifespan_dragged = Signal(str, object)
    """With the new lifespan, or `None` if the drawing has no dates to read one from."""
    menu_wanted = Signal(QPoint)
    """At a point of the screen, once the item there is selected."""

    def __init__(self, session: Session, editing: bool = True) -> None:
        super().__init__(session)
        self._editing = editing
        self.concepts: list[Term] = []
        self.hidden = 0
        self._asked: set[Term] = set()
        self._selection: list[Item] = []
        """Some concepts, or one event."""
        self._lit = self._flagged = Subset()
        self._figures = Figures(self.scene())
        self._drag: drags.Drag | None = None
        self._dragging = False
        self.setAccessibleName("Lineage canvas")
        self.viewport().setMouseTracking(True)

    def show_concepts(
        self, concepts: Sequence[Term], *, parts: bool = False, snapshot: Snapshot | None = None
    ) -> None:
        """Draw their lineages. Zoom and scroll stay if these, or their lineages, are the same."""
        source = self.session.view.snapshot if snapshot is None else snapshot
        if self._editing:
            lineage = read_lineages(source, concepts, parts, self.session.language)
        else:  # An explanation, which changes with every answer that is selected.
            lineage = read_around(source, concepts, self.session.language)
        drawn = [concept.term for concept in lineage.concepts]
        same = set(concepts) == self._asked or set(drawn) == set(self.concepts)
        self.concepts, self.hidden, self._asked = drawn, lineage.hidden, set(concepts)
        self._drag = None
        self.draw(lineage, fresh=not same)
        self._choose([i for i in self._selection if i in self.drawing.bars or i in lineage.events])
        self._restyle()

    def selected_concepts(self) -> list[Term]:
        """In the order in which they were selected."""
        return [item for item in self._selection if isinstance(item, str)]

    def selected_event(self) -> Event | None:
        return next((item for item in self._selection if isinstance(item, Event)), None)

    def select_concepts(self, concepts: Sequence[Term]) -> None:
        """Select those that are drawn and scroll to them, without `selection_changed`."""
        self._present([term for term in dict.fromkeys(concepts) if term in self.drawing.bars])

    def select_edge(self, edge: Edge) -> None:
        """Select its event and scroll to it, without `selection_changed`."""
        events = [e for e in self.drawing.connectors if Subset.of((), [edge]).ends(e)]
        events.sort(key=lambda event: edge not in event.edges)
        self._present([*events[:1]])

    def highlight(self, concepts: Collection[Term], edges: Collection[Edge]) -> None:
        """Emphasise these and dim the rest. With neither, nothing is dimmed."""
        self._lit = Subset.of(concepts, edges)
        self._restyle()

    def set_flagged(self, concepts: Collection[Term], edges: Collection[Edge]) -> None:
        """Put a warning badge on these."""
        self._flagged = Subset.of(concepts, edges)
        self._restyle()

    def point_of(self, item: Term | Event, end: bool = False) -> QPoint:
        """Its middle in the viewport, or the grip at its later end."""
        box = self.drawing.box(item)
        return self.mapFromScene(QPointF(box.right - 2 if end else box.x, box.y))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, self._dragging = event.position().toPoint(), False
        self._drag = drags.Drag(self, point)
        if event.button() != Qt.MouseButton.LeftButton:
            self._drag = self._drag if event.button() == Qt.MouseButton.MiddleButton else None
        elif event.modifiers() & _ADDING:
            self._drag = drags.Band(self, point, self._add)
        elif self._editable and isinstance(item := self._item_at(point), str):
            last, bar = self._grip(item, point), self.drawing.bars[item]
            if last is None:
                self._drag = drags.Link(self, point, item, self.linked.emit)
            else:
                self._drag = drags.Stretch(self, point, bar, last, self.lifespan_dragged.emit)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if not self._drag:
            self._hover(point)
            return
        distance = (point - self._drag.start).manhattanLength()
        self._dragging |= distance >= QApplication.startDragDistance()
        if self._dragging:
            self._drag.move(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        drag, self._drag = self._drag, None
        self.viewport().update()
        if drag and self._dragging:
            drag.finish()
        elif drag and event.button() == Qt.MouseButton.LeftButton:
            self._click(self._item_at(drag.start), bool(event.modifiers() & _ADDING))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        item = self._item_at(event.position().toPoint())
        if item and event.button() == Qt.MouseButton.LeftButton and not event.modifiers():
            self._choose([item])
            self._open(item)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = event.pos()
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            point = self.point_of(self._selection[-1]) if self._selection else point
        elif (item := self._item_at(point)) not in self._selection:
            self._choose([item] if item else [])
        self.menu_wanted.emit(self.viewport().mapToGlobal(point))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, chosen = event.key(), self.selected_event()
        if key in (Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down) and self.concepts:
            self._step(key, bool(event.modifiers() & _ADDING))
        elif key in (Key.Key_Return, Key.Key_Enter) and self._selection:
            self._open(self._selection[-1])
        elif key in (Key.Key_Delete, Key.Key_Backspace) and chosen and self._editable:
            self.deletion_wanted.emit(chosen)
        elif key == Key.Key_Escape and self._drag:
            self._drag = None
            self.viewport().update()
        elif key == Key.Key_Escape and self._selection:
            self._choose([])
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self._add(self.concepts)
        elif key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key in (Key.Key_0, Key.Key_Home):
            self.fit()
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        item = self._item_at(event.pos())
        # Qt guesses whether a tooltip is HTML, so a label is only safe as escaped HTML.
        lines = "<br>".join(map(escape, picking.describe(self.drawing, item))) if item else ""
        QToolTip.showText(event.globalPos(), lines and f"<p>{lines}</p>", self)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._drag and self._dragging:
            with QPainter(self.viewport()) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._drag.paint(painter)

    @property
    def _editable(self) -> bool:
        return self._editing and self.session.editable

    def _item_at(self, point: QPoint) -> Item | None:
        return picking.item_at(self.drawing, self.mapToScene(point))

    def _grip(self, item: Item | None, point: QPoint) -> bool | None:
        """Whether the point is on the later end of a bar; `None` if on neither end."""
        if not isinstance(item, str):
            return None
        box, x = self.drawing.box(item), self.mapToScene(point).x()
        reach = min(_GRIP / self.transform().m11(), (box.right - box.left) / 4)
        return x > box.x if min(x - box.left, box.right - x) <= reach else None

    def _hover(self, point: QPoint) -> None:
        item, shapes = self._item_at(point), Qt.CursorShape
        if self._editable and self._grip(item, point) is not None:
            self.viewport().setCursor(shapes.SizeHorCursor)
        else:
            self.viewport().setCursor(shapes.PointingHandCursor if item else shapes.ArrowCursor)

    def _click(self, item: Item | None, adding: bool) -> None:
        if not adding or isinstance(item, Event):
            self._choose([item] if item else [])
        elif item in self._selection:
            self._choose([each for each in self._selection if each != item])
        elif item:
            self._add([item])

    def _step(self, key: int, adding: bool) -> None:
        """Left and right follow the graph; up and down go from lane to lane."""
        move = picking.along if key in (Key.Key_Left, Key.Key_Right) else picking.across
        onward = key in (Key.Key_Right, Key.Key_Down)
        item: Item | None = self.concepts[0]
        if self._selection:
            item = move(self.drawing, self._selection[-1], onward)
        while adding and isinstance(item, Event):
            item = move(self.drawing, item, onward)
        if item:
            kept = [term for term in self.selected_concepts() if adding and term != item]
            self.reveal(item)
            self._choose([*kept, item])

    def _open(self, item: Item) -> None:
        (self.event_opened if isinstance(item, Event) else self.concept_opened).emit(item)

    def _add(self, concepts: list[Term]) -> None:
        self._choose([*dict.fromkeys(self.selected_concepts() + concepts)])

    def _choose(self, items: list[Item]) -> None:
        if items != self._selection:
            self._selection = items
            self._restyle()
            self.selection_changed.emit()

    def _present(self, items: list[Item]) -> None:
        self._selection = items
        self._restyle()
        for item in reversed(items):
            self.reveal(item)

    def _restyle(self) -> None:
        self._figures.show(self.drawing, set(self._selection), self._lit, self._flagged)
        told = [picking.describe(self.drawing, item) for item in self._selection[-1:]]
        self.setAccessibleDescription(", ".join(told[0]) if told else self.lineage.notice)
