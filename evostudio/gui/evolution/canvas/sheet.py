"""A drawing under its time axis, which can be zoomed and scrolled."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView

from evostudio.evolution.layout.arrange import lay_out
from evostudio.evolution.layout.lineage import Lineage
from evostudio.gui.evolution.canvas import ruler
from evostudio.gui.evolution.canvas.figures import Item, colour, measure, rectangle
from evostudio.gui.session import Session
from evostudio.time.days import today

_HINT = "Click a term above to record an event, or select a concept to see its lineage."
_LEAST, _LEGIBLE, _SNUG, _MOST = 0.03, 0.6, 1.3, 4.0
_ROAMING = 0.9
"""The zoom of a drawing that has to be scrolled in any case."""
_MARGIN_X, _MARGIN_Y = 14, 8


class Sheet(QGraphicsView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.lineage = Lineage()
        self.drawing = lay_out(self.lineage, measure)
        self.ruler = ruler.Ruler(self, session)
        self.ruler.hide()
        self._fitted: tuple[float, Item | None] | None = None
        """The least zoom and the item to keep in view, until the user zooms or pans."""
        self.setScene(QGraphicsScene(self))
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        session.moved.connect(self._repaint)

    def fit(self) -> None:
        """Show the whole drawing, and keep doing so when the window is resized."""
        self._fit(_LEAST, None)

    def zoom(self, factor: float) -> None:
        self._zoom_at(factor, self.viewport().rect().center())

    def pan(self, by: QPoint) -> None:
        self._fitted = None
        for bar, step in (self.horizontalScrollBar(), by.x()), (self.verticalScrollBar(), by.y()):
            bar.setValue(bar.value() - step)

    def reveal(self, item: Item) -> None:
        """Scroll to an item, or to the labelled end of a long bar."""
        box = rectangle(self.drawing.box(item))
        box.setWidth(min(box.width(), 220))
        self.ensureVisible(box, 20, 20)

    def draw(self, lineage: Lineage, fresh: bool) -> None:
        """A `fresh` drawing is fitted, as far as it stays legible, around its first concept."""
        regrown = len(lineage.concepts) != len(self.lineage.concepts)
        self.lineage, self.drawing = lineage, lay_out(lineage, measure, today())
        self.ruler.scale = self.drawing.scale
        self.ruler.setVisible(bool(lineage.concepts))
        self.setViewportMargins(0, ruler.HEIGHT * bool(lineage.concepts), 0, 0)
        whole = QRectF(0, 0, self.drawing.width, self.drawing.height)
        self.setSceneRect(whole.adjusted(-_MARGIN_X, -_MARGIN_Y, _MARGIN_X, _MARGIN_Y))
        if fresh:
            self._fit(_LEGIBLE, lineage.concepts[0].term if lineage.concepts else None)
        elif regrown and self._fitted:
            self._fit(*self._fitted)
        self._place_ruler()
        self._repaint()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if abs(turn.x()) > abs(turn.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            super().wheelEvent(event)
        else:
            self._zoom_at(1.2 ** (turn.y() / 120), event.position().toPoint())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_ruler()

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        # Not `resizeEvent`, which is the viewport's, and so also comes when a scroll bar does.
        if event.type() == QEvent.Type.Resize and self._fitted:
            self._fit(*self._fitted)
        return handled

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.ruler.update()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        """The gutters, the grid and the cursor, behind the labels."""
        painter.fillRect(rect, colour("base"))
        scale, faint = self.drawing.scale, colour("line")
        for left, right in scale.gutters:
            painter.fillRect(
                QRectF(left, rect.top(), right - left, rect.height()), colour("window")
            )
        faint.setAlpha(110)
        lines = [(x, QPen(faint, 1)) for x, _ in self.ruler.ticks()]
        if scale.days and scale.days[0] <= self.session.point[0] <= scale.days[-1]:
            lines.append((scale.x(self.session.point[0]), QPen(colour("accent"), 1.5)))
        for x, pen in lines:
            pen.setCosmetic(True)
            painter.setPen(pen)
            painter.drawLine(QPointF(x, rect.top()), QPointF(x, rect.bottom()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            area, centred = self.viewport().rect(), Qt.AlignmentFlag.AlignCenter
            if not self.lineage.concepts:
                painter.setPen(colour("muted"))
                painter.drawText(area, centred, _HINT)
            elif self.lineage.notice:
                area.setTop(area.bottom() - painter.fontMetrics().height() - 6)
                painter.fillRect(area, colour("warning_ground"))
                painter.setPen(colour("warning"))
                painter.drawText(area, centred, self.lineage.notice)

    def _fit(self, least: float, item: Item | None) -> None:
        room, whole = self.maximumViewportSize(), self.sceneRect()
        zoom = min((room.width() - 2) / whole.width(), (room.height() - 2) / whole.height(), _SNUG)
        self.resetTransform()
        zoom = zoom if zoom >= least else _ROAMING if item else least
        self.scale(zoom, zoom)
        if item in self.drawing.bars:
            self.centerOn(rectangle(self.drawing.box(item)).center())
            self.reveal(item)
        self._fitted = least, item
        self._repaint()

    def _zoom_at(self, factor: float, point: QPoint) -> None:
        now, anchor = self.transform().m11(), self.mapToScene(point)
        factor = min(max(now * factor, _LEAST), _MOST) / now
        self.scale(factor, factor)
        self.pan(point - self.mapFromScene(anchor))
        self._repaint()

    def _place_ruler(self) -> None:
        port = self.viewport().geometry()
        self.ruler.setGeometry(port.left(), port.top() - ruler.HEIGHT, port.width(), ruler.HEIGHT)

    def _repaint(self) -> None:
        self.viewport().update()
        self.ruler.update()
