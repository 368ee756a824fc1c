"""The slider of one valid-time dimension, with releases and changes as ticks."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from PySide6.QtCore import QEvent, QLine, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from evostudio.gui import theme
from evostudio.gui.axis import Axis
from evostudio.gui.widgets import tip
from evostudio.time.days import Day, format_day, today

_MARGIN, _GROOVE, _SNAP = 14, 13, 4


class TimeSlider(QWidget):
    """Not a QSlider, whose 32-bit values cannot hold every day."""

    dragged = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 26 + self.fontMetrics().height())
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.day = today()
        self._span = (self.day - 1, self.day + 1)
        self._titles: dict[Day, str] = {}
        self._stops: list[Day] = []
        self._given: object = None
        self._ticks: tuple[Axis, list[QLine]] | None = None

    def set_ticks(self, span: tuple[Day, Day], titles: dict[Day, str], days: list[Day]) -> None:
        """`titles` name the releases; `days` are the other dates on which something changes."""
        # There may be thousands of days, and moving the date changes none of them.
        if (given := (span, titles, days, today())) != self._given:
            self._given, self._span, self._titles, self._ticks = given, span, titles, None
            self._stops = sorted([*days, *{*titles, today()}.difference(days)])
            self.update()

    def set_day(self, day: Day) -> None:
        self.day = day
        self.update()

    @property
    def axis(self) -> Axis:
        return Axis(*self._span, _MARGIN, self.width() - _MARGIN)

    def step(self, forward: bool) -> None:
        """Go to the neighbouring tick."""
        stops = self._stops
        index = bisect_right(stops, self.day) if forward else bisect_left(stops, self.day) - 1
        if 0 <= index < len(stops):
            self.dragged.emit(stops[index])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        direction = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if direction and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.dragged.emit(self.day + direction)
        elif direction:
            self.step(direction > 0)
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.dragged.emit(self._stops[0 if event.key() == Qt.Key.Key_Home else -1])
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(self._day_at(event.position().x()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            day = self._day_at(event.pos().x())
            title = self._titles.get(day) or ("today" if day == today() else "")
            QToolTip.showText(event.globalPos(), tip(f"{format_day(day)}  {title}".strip()), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, axis = theme.colours(), self.axis
        here = axis.extent((self.day, None))[0]
        with QPainter(self) as painter:
            painter.fillRect(
                QRectF(axis.left, _GROOVE - 2, axis.right - axis.left, 4), colours.line
            )
            painter.fillRect(QRectF(axis.left, _GROOVE - 2, here - axis.left, 4), colours.accent)
            painter.setPen(QColor(colours.muted))
            for day, text in axis.labels(self.fontMetrics().horizontalAdvance("0000-00") + 8):
                box = QRectF(axis.x(day) - 50, _GROOVE + 11, 100, self.height())
                if 20 < axis.x(day) < self.width() - 20:
                    painter.drawText(box, Qt.AlignmentFlag.AlignHCenter, text)
                    painter.drawLine(
                        round(axis.x(day)), _GROOVE + 8, round(axis.x(day)), _GROOVE + 11
                    )
            painter.drawLines(self._tick_lines(axis))
            for day in self._titles:
                painter.fillRect(round(axis.x(day)) - 1, _GROOVE - 7, 2, 13, QColor(colours.text))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.accent), 3))
            painter.setBrush(QColor(colours.accent if self.hasFocus() else colours.base))
            painter.drawEllipse(QPointF(here, _GROOVE), 7.5, 7.5)

    def _tick_lines(self, axis: Axis) -> list[QLine]:
        if self._ticks is None or self._ticks[0] != axis:
            columns = {round(axis.x(day)) for day in self._stops}
            self._ticks = axis, [QLine(x, _GROOVE - 4, x, _GROOVE + 3) for x in columns]
        return self._ticks[1]

    def _day_at(self, x: float) -> Day:
        axis = self.axis
        day = axis.day(min(max(x, axis.left), axis.right))
        index = bisect_left(self._stops, day)
        near = min(self._stops[max(index - 1, 0) : index + 1], key=lambda stop: abs(stop - day))
        return near if abs(axis.x(near) - x) <= _SNAP else day
