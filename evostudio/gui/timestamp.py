"""A statement's timestamp, drawn in two of its dimensions."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QToolTip, QWidget

from evostudio.gui import theme
from evostudio.gui.scales import CommitScale, DayScale, Scale
from evostudio.gui.session import Session
from evostudio.gui.widgets import tip
from evostudio.ontology.validity import timestamp
from evostudio.rdf.terms import Triple
from evostudio.time.days import today
from evostudio.time.element import Interval, Point

Align = Qt.AlignmentFlag
_COMMIT_LABEL, _DAY_LABEL = "000 · 0000-00-00", "-0000-00"
_ARROWS = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Down: (1, -1),
    Qt.Key.Key_Up: (1, 1),
}


class TimestampDrawing(QWidget):
    """Dimension 0 is transaction time. Those not drawn are cut at the viewed point."""

    def __init__(self, session: Session, triple: Triple) -> None:
        super().__init__()
        self._session, self._triple = session, triple
        self.axes = (1, 0)
        """The dimensions that run across and up."""
        self.setAccessibleName("Timestamp")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setMinimumSize(520, 280)
        self._read()
        session.logged.connect(self._read)
        session.moved.connect(self.update)

    @property
    def here(self) -> Point:
        version = self._session.view.snapshot.version
        return (version.commit, *version.point)

    def describe(self, point: Point) -> str:
        commit, *days = (s.describe(at) for s, at in zip(self.scales, point, strict=True))
        dates = ", ".join(map(" ".join, zip(self._session.dimensions, days, strict=True)))
        return f"{'Holds' if point in self.stamp else 'Does not hold'} at {dates}, as of {commit}."

    def place(self, point: Point) -> QPointF:
        return self._pixel(*(self.scales[axis].middle(point[axis]) for axis in self.axes))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._plot().contains(event.position()):
            self._go(self._point_at(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _ARROWS:
            super().keyPressEvent(event)
            return
        side, direction = _ARROWS[Qt.Key(event.key())]
        axis, point = self.axes[side], list(self.here)
        stops, at = self.scales[axis].stops, point[axis]
        index = bisect_right(stops, at) if direction > 0 else bisect_left(stops, at) - 1
        if 0 <= index < len(stops):
            point[axis] = stops[index]
            self._go(tuple(point))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._plot().contains(QPointF(event.pos())):
            text = self.describe(self._point_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tip(text), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.fillRect(self._plot(), QColor(colours.base))
            self._paint_labels(painter)
            self._paint_titles(painter)
            self._paint_region(painter)
            focused = self.hasFocus()
            painter.setPen(QPen(QColor(colours.text if focused else colours.line), 1 + focused))
            painter.drawRect(self._plot())
            self._paint_marker(painter)

    def _read(self) -> None:
        session = self._session
        self.stamp = timestamp(session.store, self._triple)
        boxes = list(self.stamp.boxes(len(self.here)))
        self.scales: list[Scale] = [CommitScale(session.head, self.stamp.cuts, self._recorded)]
        for axis, name in enumerate(session.dimensions, 1):
            cuts = [day for box in boxes for day in box[axis] if day is not None]
            shown = [self.here[axis], today(), *session.change_days(axis - 1)[:1]]
            self.scales.append(DayScale(name, cuts, shown))

    def _recorded(self, commit: int) -> str:
        return f"{self._session.store.log.get(commit).recorded:%Y-%m-%d}"

    def _go(self, point: Point) -> None:
        self._session.go_to(point[1:], point[0])

    def _label_width(self, axis: int) -> int:
        return self.fontMetrics().horizontalAdvance(_DAY_LABEL if axis else _COMMIT_LABEL) + 8

    def _plot(self) -> QRectF:
        line = self.fontMetrics().height()
        left = line + 6 + self._label_width(self.axes[1])
        return QRectF(self.rect()).adjusted(left, 8, -16, -2 * line - 10)

    def _pixel(self, across: float, up: float) -> QPointF:
        plot = self._plot()
        return QPointF(plot.left() + across * plot.width(), plot.bottom() - up * plot.height())

    def _point_at(self, pixel: QPointF) -> Point:
        plot, point = self._plot(), list(self.here)
        across, up = self.axes
        point[across] = self.scales[across].value((pixel.x() - plot.left()) / plot.width())
        point[up] = self.scales[up].value((plot.bottom() - pixel.y()) / plot.height())
        return tuple(point)

    def _extent(self, axis: int, interval: Interval) -> tuple[float, float]:
        (start, end), scale = interval, self.scales[axis]
        return 0 if start is None else scale.edge(start), 1 if end is None else scale.edge(end)

    def _paint_region(self, painter: QPainter) -> None:
        shape = QPainterPath()
        shape.setFillRule(Qt.FillRule.WindingFill)
        for box in self.stamp.along(self.axes, self.here).boxes(2):
            (left, right), (bottom, top) = map(self._extent, self.axes, box)
            area = QRectF(self._pixel(left, top), self._pixel(right, bottom))
            # A single day among decades must still show.
            shape.addRect(area.x(), area.y(), max(area.width(), 2), max(area.height(), 2))
        tint = QColor(theme.colours().accent)
        painter.strokePath(shape.simplified(), QPen(tint, 1.5))
        tint.setAlpha(80)
        painter.fillPath(shape, tint)

    def _paint_labels(self, painter: QPainter) -> None:
        colours, plot, line = theme.colours(), self._plot(), self.fontMetrics().height()
        across, up = self.axes
        grid, width = QPen(QColor(colours.line), 1, Qt.PenStyle.DotLine), self._label_width(across)
        for position, text in self.scales[across].labels(width / plot.width()):
            foot = self._pixel(position, 0)
            painter.setPen(grid)
            painter.drawLine(QLineF(foot, self._pixel(position, 1)))
            painter.setPen(QColor(colours.muted))
            centre = min(foot.x(), self.width() - self.fontMetrics().horizontalAdvance(text) / 2)
            painter.drawText(QRectF(centre - 100, foot.y() + 4, 200, line), Align.AlignCenter, text)
        for position, text in self.scales[up].labels((line + 2) / plot.height()):
            foot = self._pixel(0, position)
            painter.setPen(grid)
            painter.drawLine(QLineF(foot, self._pixel(1, position)))
            painter.setPen(QColor(colours.muted))
            painter.drawText(
                QRectF(0, foot.y() - line / 2, foot.x() - 6, line), Align.AlignRight, text
            )

    def _paint_titles(self, painter: QPainter) -> None:
        plot, line = self._plot(), self.fontMetrics().height()
        across, up = (self.scales[axis].title for axis in self.axes)
        painter.save()
        painter.setPen(QColor(theme.colours().text))
        below = QRectF(plot.left(), self.height() - line, plot.width(), line)
        painter.drawText(below, Align.AlignCenter, across)
        painter.rotate(-90)
        painter.drawText(QRectF(-plot.bottom(), 0, plot.height(), line), Align.AlignCenter, up)
        painter.restore()

    def _paint_marker(self, painter: QPainter) -> None:
        colours, plot, spot = theme.colours(), self._plot(), self.place(self.here)
        painter.setPen(QPen(QColor(colours.text), 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(plot.left(), spot.y(), plot.right(), spot.y()))
        painter.drawLine(QLineF(spot.x(), plot.top(), spot.x(), plot.bottom()))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colours.text), 2))
        painter.setBrush(QColor(colours.text if self.here in self.stamp else colours.base))
        painter.drawEllipse(spot, 5, 5)
