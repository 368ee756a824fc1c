"""What a drag on the canvas shows while it lasts, and asks for when it ends."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from evostudio.evolution.graph import bounds, with_end
from evostudio.evolution.layout.geometry import Bar
from evostudio.gui.evolution.canvas.figures import colour, rectangle
from evostudio.gui.evolution.canvas.picking import item_at
from evostudio.gui.evolution.canvas.ruler import SNAP, draw_flag
from evostudio.gui.evolution.canvas.sheet import Sheet
from evostudio.rdf.terms import Term
from evostudio.time.days import Day, format_day
from evostudio.time.element import Element


class Drag:
    """Pans. Points are the viewport's."""

    def __init__(self, sheet: Sheet, start: QPoint) -> None:
        self.sheet, self.start, self.point = sheet, start, start

    def move(self, point: QPoint) -> None:
        self.sheet.pan(point - self.point)
        self.point = point

    def paint(self, painter: QPainter) -> None:
        """Panning shows itself."""

    def finish(self) -> None:
        """Panning asks for nothing."""


class _Marking(Drag):
    def move(self, point: QPoint) -> None:
        self.point = point
        self.sheet.viewport().update()

    def on_screen(self, term: Term) -> QRectF:
        return self.sheet.viewportTransform().mapRect(rectangle(self.sheet.drawing.box(term)))

    def shade(self, painter: QPainter, area: QRectF) -> None:
        tint = colour("accent")
        painter.setPen(QPen(tint, 1.5))
        tint.setAlpha(40)
        painter.setBrush(tint)
        painter.drawRoundedRect(area, 3, 3)


class Band(_Marking):
    def __init__(self, sheet: Sheet, start: QPoint, done: Callable[[list[Term]], None]) -> None:
        super().__init__(sheet, start)
        self._done = done

    def paint(self, painter: QPainter) -> None:
        self.shade(painter, self._area())

    def finish(self) -> None:
        inside = [t for t in self.sheet.drawing.bars if self.on_screen(t).intersects(self._area())]
        self._done(sorted(inside, key=lambda t: (self.on_screen(t).x(), self.on_screen(t).y())))

    def _area(self) -> QRectF:
        return QRectF(QRect.span(self.start, self.point))


class Link(_Marking):
    def __init__(
        self, sheet: Sheet, start: QPoint, source: Term, done: Callable[[Term, Term], None]
    ) -> None:
        super().__init__(sheet, start)
        self._source, self._done = source, done
        self._from = sheet.mapToScene(start)

    def paint(self, painter: QPainter) -> None:
        if target := self._target():
            self.shade(painter, self.on_screen(target).adjusted(-2, -2, 2, 2))
        painter.setPen(QPen(colour("accent"), 2, Qt.PenStyle.DashLine))
        painter.drawLine(self.sheet.mapFromScene(self._from), self.point)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour("accent"))
        painter.drawEllipse(self.point, 4, 4)

    def finish(self) -> None:
        if target := self._target():
            self._done(self._source, target)

    def _target(self) -> Term | None:
        item = item_at(self.sheet.drawing, self.sheet.mapToScene(self.point))
        return item if isinstance(item, str) and item != self._source else None


class Stretch(_Marking):
    """Moves the first or the `last` end of a bar."""

    def __init__(
        self,
        sheet: Sheet,
        start: QPoint,
        bar: Bar,
        last: bool,
        done: Callable[[Term, Element | None], None],
    ) -> None:
        super().__init__(sheet, start)
        self._bar, self._last, self._done = bar, last, done

    def paint(self, painter: QPainter) -> None:
        area, x = self.on_screen(self._bar.concept.term), self.point.x()
        (area.setRight if self._last else area.setLeft)(x)
        self.shade(painter, area.normalized())
        painter.drawLine(QPointF(x, 0), QPointF(x, area.top()))
        top = area.top() - 21 if area.top() > 21 else area.bottom() + 4
        date = format_day(self._day()) if self.sheet.drawing.scale.days else "Type a date…"
        draw_flag(painter, date, x, top, self.sheet.viewport().width())

    def finish(self) -> None:
        concept = self._bar.concept
        if not self.sheet.drawing.scale.days:
            self._done(concept.term, None)
        elif (lifespan := with_end(concept.lifespan, self._day(), self._last)) != concept.lifespan:
            self._done(concept.term, lifespan)

    def _day(self) -> Day:
        scale, x = self.sheet.drawing.scale, self.sheet.mapToScene(self.point).x()
        start, end = bounds(self._bar.concept.lifespan)
        day = scale.snapped(x, SNAP / self.sheet.transform().m11(), self.sheet.session.point[:1])
        if self._last:
            return day if start is None else max(day, start + 1)
        return day if end is None else min(day, end - 1)
