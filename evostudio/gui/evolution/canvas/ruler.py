"""The time axis above the canvas, with the time bar's date on it."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QGraphicsView, QWidget

from evostudio.evolution.layout.scale import Scale
from evostudio.gui.evolution.canvas.figures import colour, font, measure
from evostudio.gui.session import Session
from evostudio.time.days import format_day

HEIGHT = 24
SNAP = 6
"""How near, in pixels, a drag must come to a date to land on it."""
_SIZE = 11


def draw_flag(painter: QPainter, text: str, x: float, top: float, within: float) -> None:
    """A date in a box of the accent colour, kept between 0 and `within`."""
    box = _flag(text, x, top, within)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour("accent"))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(colour("base"))
    painter.setFont(font(_SIZE))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _flag(text: str, x: float, top: float, within: float) -> QRectF:
    width = measure(text, _SIZE) + 12
    return QRectF(max(min(x - width / 2, within - width), 0), top, width, 17)


class Ruler(QWidget):
    def __init__(self, view: QGraphicsView, session: Session) -> None:
        super().__init__(view)
        self._view, self._session = view, session
        self.scale = Scale()
        self._ticks: tuple[tuple[Scale, float], list[tuple[float, str]]] = (self.scale, 1), []
        self.setAccessibleName("Time axis")
        self.setToolTip(
            "Click or drag to go to a date. A shaded stripe is the one day of an event, "
            "and short phases are stretched to fit a label."
        )
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def ticks(self) -> list[tuple[float, str]]:
        """In the scene's coordinates."""
        zoom = self._view.transform().m11()
        if self._ticks[0] != (self.scale, zoom):
            ticks = self.scale.ticks(lambda text: measure(text, _SIZE) / zoom)
            self._ticks = (self.scale, zoom), ticks
        return self._ticks[1]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("window"))
            painter.fillRect(0, HEIGHT - 1, self.width(), 1, colour("line"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font(_SIZE))
            painter.setPen(colour("muted"))
            if not self.scale.days:
                words = "No dates yet: earlier concepts are to the left"
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, words)
                return
            day = self._session.point[0]
            cursor = self._on_screen(self.scale.x(day))
            earlier = day < self.scale.days[0] or cursor < 0
            later = day > self.scale.days[-1] or cursor > self.width()
            date = f"{'← ' * earlier}{format_day(day)}{' →' * later}"
            flag = _flag(date, cursor, 3, self.width())
            for place, text in self.ticks():
                x, half = self._on_screen(place), measure(text, _SIZE) / 2
                if x + half + 3 < flag.left() or flag.right() < x - half - 3:
                    painter.drawLine(QPointF(x, HEIGHT - 5), QPointF(x, HEIGHT - 1))
                    painter.drawText(QPointF(x - half, 15), text)
            draw_flag(painter, date, cursor, 3, self.width())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()  # Or the canvas would take it for one of its own.

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.scale.days and event.buttons() & Qt.MouseButton.LeftButton:
            x = self._view.mapToScene(event.position().toPoint()).x()
            self._session.go_to_day(self.scale.snapped(x, SNAP / self._view.transform().m11()))

    def _on_screen(self, x: float) -> float:
        return self._view.viewportTransform().map(QPointF(x, 0)).x()
