"""How bars and connectors look. Colours are the names of the window's theme."""

from __future__ import annotations

import math
from dataclasses import dataclass

from evostudio.changes.evolution import EventKind
from evostudio.evolution.graph import bounds
from evostudio.evolution.layout import geometry as g
from evostudio.evolution.layout.geometry import Bar, Box, Connector, Route, Spot

Path = tuple[tuple[Spot, ...], ...]
"""Its start, then steps: one spot is a line to it, and two are a curve's control and end."""

_INKS = {
    EventKind.SPLIT: "keyword",
    EventKind.DETACH: "keyword",
    EventKind.JOIN: "good",
    EventKind.MERGE: "good",
    EventKind.BECOMES: "muted",
}


@dataclass(frozen=True)
class Shape:
    """Only a filled one is closed."""

    path: Path
    fill: str = ""
    stroke: str = ""
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Text:
    """`x` is where it starts, and `y` its baseline."""

    text: str
    x: float
    y: float
    size: int
    colour: str
    italic: bool = False


Mark = Shape | Text


def bar_marks(bar: Bar, selected: bool = False, stressed: bool = False) -> list[Mark]:
    """Declared lifespans are tinted, inferred ones grey, and undated concepts dashed."""
    concept, box = bar.concept, bar.box
    start, end = (concept.dated and day is None for day in bounds(concept.lifespan))
    tinted = concept.declared and not concept.is_part
    fill = "accent" if selected else "selection" if tinted else "window"
    stroke = "accent" if selected or stressed or tinted else "muted"
    outline = _outline(box, 3 if concept.dated else 8, g.TIP * start, g.TIP * end)
    width = 2 if stressed else 0.6 if concept.dated else 1
    marks: list[Mark] = [Shape(outline, fill, stroke, width, not concept.dated)]
    for left, right in bar.gaps:
        gap = _outline(Box(left, box.top, right, box.bottom), 0)
        marks.append(Shape(gap, "muted" if selected else "base", stroke, 0.6, dashed=True))
    x = box.left + g.PADDING + (g.TIP * start if concept.dated else g.TIP / 2)
    ink = "base" if selected else "text"
    return [*marks, Text(bar.text, x, box.y + 4.2, g.NAME_SIZE, ink, not concept.dated)]


def tag_marks(connector: Connector, selected: bool = False, stressed: bool = False) -> list[Mark]:
    box, ink = connector.box, _INKS[connector.event.kind]
    colour = "base" if selected else ink
    marks: list[Mark] = [
        Shape(_outline(box, 8), ink if selected else "base", ink, 2 if stressed else 1)
    ]
    for place, (text, width) in enumerate(connector.lines):
        y = box.top + g.TAG_HEIGHT / 2 + 3.5 + place * g.LEADING
        marks.append(Text(text, box.x - width / 2, y, g.NOTE_SIZE, colour, not connector.dated))
    return marks


def line_marks(connector: Connector, route: Route, outward: bool, stressed: bool) -> list[Mark]:
    """A line leaves its source from a dot, and reaches its target with an arrowhead."""
    ink, (x, y) = _INKS[connector.event.kind], route[0]
    line = Shape(_bent(route), "", ink, 2.2 if stressed else 1.2)
    if outward:
        return [line, Shape(_head(route, (0, 0), (6, 3.4), (6, -3.4)), ink)]
    return [line, Shape(_outline(Box(x - 3, y - 3, x + 3, y + 3), 3), ink)]


def part_marks(route: Route) -> list[Mark]:
    """A dashed line, with a diamond at the whole."""
    diamond = _head(route, (0, 0), (4, 3), (8, 0), (4, -3))
    return [Shape(_bent(route), "", "muted", dashed=True), Shape(diamond, "base", "muted")]


def gutter_mark(left: float, right: float, top: float, bottom: float) -> Shape:
    """A stripe, all of which is one event's date."""
    return Shape(_outline(Box(left, top, right, bottom), 0), "window")


def warning_marks(box: Box) -> list[Mark]:
    """A badge on the right-hand corner."""
    x, y = box.right + 2, box.top - 1
    triangle = _rounded([(x, y - 8), (x + 8, y + 6), (x - 8, y + 6)], 2)
    strokes = (y - 3, y + 1.4), (y + 2.8, y + 4.4)
    return [
        Shape(triangle, "warning", "base"),
        *(Shape((((x, top),), ((x, bottom),)), "", "base", 1.6) for top, bottom in strokes),
    ]


def _outline(box: Box, radius: float, left_tip: float = 0, right_tip: float = 0) -> Path:
    left, right = box.left + left_tip, box.right - right_tip
    corners = [(left, box.top), (right, box.top), *[(box.right, box.y)] * bool(right_tip)]
    corners += [(right, box.bottom), (left, box.bottom), *[(box.left, box.y)] * bool(left_tip)]
    return _rounded(corners, radius)


def _rounded(corners: list[Spot], radius: float) -> Path:
    return _bent((corners[-1], *corners, corners[0]), radius)[1:-1]


def _bent(route: Route, radius: float = 5) -> Path:
    path: list[tuple[Spot, ...]] = [(route[0],)]
    for before, corner, after in zip(route, route[1:], route[2:], strict=False):
        path += [(_towards(corner, before, radius),), (corner, _towards(corner, after, radius))]
    return (*path, (route[-1],))


def _towards(start: Spot, end: Spot, distance: float) -> Spot:
    share = min(distance / (math.dist(start, end) or 1), 0.5)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _head(route: Route, *corners: Spot) -> Path:
    """A polygon at the end of a route. Corners are measured back along it, and across."""
    (x0, y0), (x, y) = route[-2:]
    length = math.dist((x0, y0), (x, y)) or 1
    dx, dy = (x0 - x) / length, (y0 - y) / length
    return tuple(((x + a * dx - b * dy, y + a * dy + b * dx),) for a, b in corners)
