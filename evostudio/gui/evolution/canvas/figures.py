"""A layout's marks as items of a scene."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene, QStyleOptionGraphicsItem, QWidget

from evostudio.changes.evolution import Edge
from evostudio.evolution.events import Event
from evostudio.evolution.layout import shapes
from evostudio.evolution.layout.geometry import Box, Layout
from evostudio.evolution.layout.shapes import Mark, Shape, Text
from evostudio.gui import theme
from evostudio.rdf.terms import Term

Item = Term | Event
_LINES, _BOXES, _BADGES = range(3)
_DIMMED = 0.42


@dataclass(frozen=True)
class Subset:
    """Concepts and edges to set apart. An edge is known by its ends and term."""

    concepts: Collection[Term] = frozenset()
    edges: Collection[tuple[object, ...]] = frozenset()

    @staticmethod
    def of(concepts: Collection[Term], edges: Collection[Edge]) -> Subset:
        return Subset(frozenset(concepts), frozenset(edge[:3] for edge in edges))

    def __bool__(self) -> bool:
        return bool(self.concepts or self.edges)

    def ends(self, event: Event) -> set[Term]:
        """The concepts at the ends of those of the event's edges that are in the subset."""
        return {end for e in event.edges if e[:3] in self.edges for end in (e.source, e.target)}


@cache
def font(size: int, italic: bool = False) -> QFont:
    """Unhinted, so that a text keeps its share of a bar at every zoom."""
    found = QFont()
    found.setPixelSize(size)
    found.setItalic(italic)
    found.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return found


def measure(text: str, size: int) -> float:
    return QFontMetricsF(font(size)).horizontalAdvance(text)


def colour(name: str) -> QColor:
    return QColor(getattr(theme.colours(), name))


def rectangle(box: Box) -> QRectF:
    return QRectF(QPointF(box.left, box.top), QPointF(box.right, box.bottom))


class Figure(QGraphicsItem):
    def __init__(self, marks: Sequence[Mark], layer: int, dimmed: bool) -> None:
        super().__init__()
        self._shapes = [(mark, _path(mark)) for mark in marks if isinstance(mark, Shape)]
        self._texts = [mark for mark in marks if isinstance(mark, Text)]
        self._dimmed = dimmed
        self._bounds = QRectF()
        for _, path in self._shapes:
            self._bounds |= path.boundingRect().adjusted(-2, -2, 2, 2)
        self.setZValue(layer - dimmed / 2)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        for shape, path in self._shapes:
            if shape.fill:
                painter.fillPath(path, self._ink(shape.fill))
            if shape.stroke:
                pen = QPen(self._ink(shape.stroke), shape.width, c=Qt.PenCapStyle.FlatCap)
                if shape.dashed:
                    pen.setDashPattern([3 / shape.width, 2 / shape.width])
                painter.strokePath(path, pen)
        for text in self._texts:
            painter.setFont(font(text.size, text.italic))
            painter.setPen(self._ink(text.colour))
            painter.drawText(QPointF(text.x, text.y), text.text)

    def _ink(self, name: str) -> QColor:
        """Dimming mixes with the ground, since lines would show through a translucent bar."""
        if not self._dimmed:
            return colour(name)
        ink, ground = colour(name), colour("base")
        pairs = (
            (ink.red(), ground.red()),
            (ink.green(), ground.green()),
            (ink.blue(), ground.blue()),
        )
        red, green, blue = (round(b + (a - b) * _DIMMED) for a, b in pairs)
        return QColor(red, green, blue)


_Look = tuple[tuple[Mark, ...], int, bool]


class Figures:
    """Keeps a scene in step with a layout, replacing only the items that look different."""

    def __init__(self, scene: QGraphicsScene) -> None:
        self._scene = scene
        self._shown: dict[_Look, Figure] = {}

    def show(
        self, layout: Layout, selected: Collection[Item], lit: Subset, flagged: Subset
    ) -> None:
        looks = _looks(layout, selected, lit, flagged)
        wanted = dict.fromkeys((tuple(marks), layer, dim) for marks, layer, dim in looks)
        for look in self._shown.keys() - wanted.keys():
            self._scene.removeItem(self._shown.pop(look))
        for look in wanted:
            if look not in self._shown:
                self._shown[look] = Figure(*look)
                self._scene.addItem(self._shown[look])


def _looks(
    layout: Layout, selected: Collection[Item], lit: Subset, flagged: Subset
) -> Iterator[tuple[list[Mark], int, bool]]:
    for link, route in layout.parts.items():
        dimmed = bool(lit) and not all(term in lit.concepts for term in link)
        yield shapes.part_marks(route), _LINES, dimmed
    for event, connector in layout.connectors.items():
        ends, chosen = lit.ends(event), event in selected
        for outward, routes in (False, connector.inward), (True, connector.outward):
            for term, route in routes.items():
                marks = shapes.line_marks(connector, route, outward, chosen or term in ends)
                yield marks, _LINES, bool(lit) and not (chosen or term in ends)
        dimmed = bool(lit) and not (chosen or ends)
        yield shapes.tag_marks(connector, chosen, bool(ends)), _BOXES, dimmed
        if flagged.ends(event):
            yield shapes.warning_marks(connector.box), _BADGES, False
    for term, bar in layout.bars.items():
        chosen, stressed = term in selected, term in lit.concepts
        yield (
            shapes.bar_marks(bar, chosen, stressed),
            _BOXES,
            bool(lit) and not (chosen or stressed),
        )
        if term in flagged.concepts:
            yield shapes.warning_marks(bar.box), _BADGES, False


def _path(shape: Shape) -> QPainterPath:
    path = QPainterPath(QPointF(*shape.path[0][0]))
    for step in shape.path[1:]:
        if len(step) == 1:
            path.lineTo(*step[0])
        else:
            path.quadTo(*step[0], *step[1])
    if shape.fill:
        path.closeSubpath()
    return path
