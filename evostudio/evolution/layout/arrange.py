"""The layout of a lineage, as a pure function."""

from __future__ import annotations

from evostudio.changes.evolution import spell_weight
from evostudio.evolution.events import Event
from evostudio.evolution.graph import bounds
from evostudio.evolution.layout import geometry as g
from evostudio.evolution.layout.columns import Column, Columns, Span
from evostudio.evolution.layout.geometry import Bar, Box, Connector, Layout, Measure, Route
from evostudio.evolution.layout.lanes import Tie, assign_lanes
from evostudio.evolution.layout.lineage import Concept, Lineage
from evostudio.evolution.layout.rows import extent, rows_of
from evostudio.evolution.layout.scale import short_date
from evostudio.rdf.terms import Term
from evostudio.time.days import Day

_WIDTH, _HEIGHT = 900, 420
"""The size to aim for. Labels come first, so a drawing may well be larger."""
_TIGHT, _LOOSE = 20, 40
_LONGEST = 48
_BETWEEN_LANES = _TIGHT - g.BAR_HEIGHT


def lay_out(lineage: Lineage, measure: Measure, horizon: Day | None = None) -> Layout:
    """The axis reaches `horizon` if any concept lives on."""
    concepts = {concept.term: concept for concept in lineage.concepts}
    names = {term: _name(concept.label) for term, concept in concepts.items()}
    tags = {
        event: tuple((line, measure(line, g.NOTE_SIZE)) for line in _tag(event, day))
        for event, day in lineage.events.items()
    }
    columns = Columns(
        lineage,
        {t: measure(names[t], g.NAME_SIZE) + _margins(concepts[t]) for t in concepts},
        {event: max(w for _, w in lines) + 2 * g.PADDING for event, lines in tags.items()},
        _WIDTH,
        horizon,
    )
    anchors = _part_anchors(lineage, columns)
    heights = {event: g.TAG_HEIGHT + g.LEADING * (len(tags[event]) - 1) for event in tags}
    boxes, height = _boxes(columns, names, heights, anchors)
    bars = {t: Bar(c, boxes[t], names[t], _gaps(c, columns)) for t, c in concepts.items()}
    connectors = {
        event: Connector(
            event,
            boxes[event],
            tags[event],
            lineage.events[event] is not None,
            {s: _route(boxes[s], boxes[event], at, at.before) for s in event.sources if s in bars},
            {
                target: _route(boxes[target], boxes[event], at, at.after)[::-1]
                for target in event.targets
                if target in bars
            },
        )
        for event, at in columns.events.items()
    }
    parts = {link: _part_route(boxes[link[0]], boxes[link[1]], x) for link, x in anchors.items()}
    return Layout(bars, connectors, parts, columns.scale, columns.width, height)


def _name(label: str) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in label).split())
    return line if len(line) <= _LONGEST else f"{line[: _LONGEST - 1]}…"


def _tag(event: Event, day: Day | None) -> list[str]:
    """The term over the date, to keep gutters narrow. A date only implied is in brackets."""
    date = "" if day is None else short_date(day)
    date = f"({date})" if date and event.day is None else date
    weight = "" if event.weight == 1 else f"weight {spell_weight(event.weight)}"
    return [line for line in (event.kind.value, date, weight) if line]


def _margins(concept: Concept) -> float:
    return 2 * g.PADDING + g.TIP * (bounds(concept.lifespan).count(None) if concept.dated else 1)


def _gaps(concept: Concept, columns: Columns) -> tuple[Span, ...]:
    inner = concept.lifespan.cuts[bounds(concept.lifespan)[0] is not None :]
    xs = [columns.scale.x(cut) for cut in inner]
    return tuple(zip(xs[::2], xs[1::2], strict=False))


def _boxes(
    columns: Columns,
    names: dict[Term, str],
    heights: dict[Event, int],
    anchors: dict[tuple[Term, Term], float],
) -> tuple[dict[Term | Event, Box], float]:
    rows = rows_of(columns, names)
    row_of = {item: index for index, row in enumerate(rows) for item in row}
    ties = [Tie(row_of[part], row_of[whole], x) for (part, whole), x in anchors.items()]
    for event, column in columns.events.items():
        for terms, trunk in (event.sources, column.before), (event.targets, column.after):
            for term in filter(names.__contains__, terms):
                x = column.x if _passes(columns.bars[term], column) else trunk
                ties.append(Tie(row_of[event], row_of[term], x))
    extents = [[x for item in row for x in extent(item, columns)] for row in rows]
    lanes = assign_lanes([(min(xs), max(xs)) for xs in extents], ties)
    tallest: dict[float, int] = {}
    for event, height in heights.items():
        lane = lanes[row_of[event]]
        tallest[lane] = max(tallest.get(lane, 0), height)
    ys, bottom = _levels(lanes, tallest)
    boxes = {}
    for row, lane in zip(rows, lanes, strict=True):
        for item, (left, right) in row.items():
            half = (heights[item] if isinstance(item, Event) else g.BAR_HEIGHT) / 2
            boxes[item] = Box(left, ys[lane] - half, right, ys[lane] + half)
    return boxes, bottom


def _levels(lanes: list[float], tallest: dict[float, int]) -> tuple[dict[float, float], float]:
    """The y of each lane, and the whole height. A lane grows to hold its tallest tag."""
    count = max(lanes, default=0) + 1
    pitch = min(max(_HEIGHT // count // 2 * 2, _TIGHT), _LOOSE)
    ys, grown = {}, 0.0
    for lane in sorted(set(lanes)):
        extra = max(tallest.get(lane, 0) + _BETWEEN_LANES - pitch, 0)
        ys[lane] = (lane + 0.5) * pitch + grown + extra / 2
        grown += extra
    return ys, count * pitch + grown


def _passes(bar: Span, column: Column) -> bool:
    """Whether the concept lives through the event."""
    return bar[0] <= column.x <= bar[1]


def _route(bar: Box, tag: Box, column: Column, trunk: float) -> Route:
    """From a bar to a tag, in level and upright lines."""
    if _passes((bar.left, bar.right), column):
        return (tag.x, _facing(bar, tag)), (tag.x, _facing(tag, bar))
    end = bar.right if bar.x < tag.x else bar.left
    if bar.y == tag.y:
        return (end, bar.y), (tag.left if bar.x < tag.x else tag.right, tag.y)
    side = tag.left if trunk < tag.x else tag.right
    if bar.left <= trunk <= bar.right:
        return (trunk, _facing(bar, tag)), (trunk, tag.y), (side, tag.y)
    return (end, bar.y), (trunk, bar.y), (trunk, tag.y), (side, tag.y)


def _facing(box: Box, other: Box) -> float:
    return box.bottom if box.y < other.y else box.top


def _part_anchors(lineage: Lineage, columns: Columns) -> dict[tuple[Term, Term], float]:
    """Where each part's line meets its whole: amid the time they share, if they share any."""
    anchors = {}
    for part, whole in lineage.parts:
        (start, end), (left, right) = columns.bars[part], columns.bars[whole]
        middle = (max(start, left) + min(end, right)) / 2
        anchors[part, whole] = min(max(middle, left + g.TIP), right - g.TIP)
    return anchors


def _part_route(part: Box, whole: Box, x: float) -> Route:
    if part.left <= x <= part.right:
        return (x, _facing(part, whole)), (x, _facing(whole, part))
    end = part.right if part.x < x else part.left
    if part.y == whole.y:
        return (end, part.y), (whole.left if part.x < x else whole.right, whole.y)
    return (end, part.y), (x, part.y), (x, _facing(whole, part))
