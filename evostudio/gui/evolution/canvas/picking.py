"""Which item of a layout is meant by a point or an arrow key, and what to say about it."""

from __future__ import annotations

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF

from evostudio.changes.evolution import spell_weight
from evostudio.evolution.events import Event
from evostudio.evolution.layout.geometry import Layout
from evostudio.gui.evolution.canvas.figures import Item, rectangle
from evostudio.rdf.terms import Term, local_name
from evostudio.time.days import format_day
from evostudio.time.wording import in_words

_SLACK = 3


def item_at(layout: Layout, point: QPointF) -> Item | None:
    """A bar or a tag, or else the event of a line."""
    items: list[Item] = [*layout.connectors, *layout.bars]
    for item in items:
        if rectangle(layout.box(item)).adjusted(-_SLACK, -1, _SLACK, 1).contains(point):
            return item
    for event, connector in layout.connectors.items():
        for route in (*connector.inward.values(), *connector.outward.values()):
            for start, end in pairwise(route):
                line = QRectF(QPointF(*start), QPointF(*end)).normalized()
                if line.adjusted(-_SLACK, -_SLACK, _SLACK, _SLACK).contains(point):
                    return event
    return None


def along(layout: Layout, item: Item, later: bool) -> Item | None:
    """The next step through the graph: from a concept to an event, and on to a concept."""
    options: list[Item]
    if isinstance(item, Event):
        connector = layout.connectors[item]
        options = [*(connector.outward if later else connector.inward)]
    else:
        options = [e for e in layout.connectors if item in (e.sources if later else e.targets)]
    return min(options, key=lambda o: abs(layout.box(o).y - layout.box(item).y), default=None)


def across(layout: Layout, item: Item, down: bool) -> Item | None:
    """The nearest item in a lane above or below."""
    here, way = layout.box(item), 1 if down else -1

    def distance(other: Item) -> float:
        box = layout.box(other)
        return abs(box.y - here.y) + max(box.left - here.right, here.left - box.right, 0) / 4

    items: list[Item] = [*layout.bars, *layout.connectors]
    return min(
        (o for o in items if (layout.box(o).y - here.y) * way > 0), key=distance, default=None
    )


def describe(layout: Layout, item: Item) -> list[str]:
    def label(term: Term) -> str:
        return layout.bars[term].concept.label if term in layout.bars else local_name(term)

    if isinstance(item, Event):
        date = "no date of its own" if item.day is None else f"on {format_day(item.day)}"
        return [item.in_words(label), f"{date}, weight {spell_weight(item.weight)}"]
    concept = layout.bars[item].concept
    if not concept.dated:
        return [concept.label, "always" if concept.declared else "no dates"]
    inferred = [] if concept.declared else ["(from its statements; no lifespan is declared)"]
    return [concept.label, *in_words(concept.lifespan, ["valid"]), *inferred]
