import csv
import random
from collections import defaultdict
from itertools import combinations, pairwise

import pytest

from evostudio.changes.evolution import Edge, EventKind
from evostudio.evolution.events import Event, events_of
from evostudio.evolution.graph import bounds, reach
from evostudio.evolution.layout import arrange
from evostudio.evolution.layout.arrange import lay_out
from evostudio.evolution.layout.geometry import NAME_SIZE, NOTE_SIZE
from evostudio.evolution.layout.lineage import Concept, Lineage
from evostudio.time.days import day_of, parse_day
from evostudio.time.element import ALWAYS, Element

SPLIT, JOIN, MERGE, DETACH, BECOMES = EventKind


def measure(text, size):
    return len(text) * size * 0.6


def lived(name, start, end):
    return Concept(name, name, Element.box((start, end)), True)


def lineage(concepts, *events):
    return Lineage(concepts, {event: event.day for event in events})


def chaos(seed):
    """Dates that are missing, a day apart, BCE or at odds with each other."""
    rng = random.Random(seed)
    days = [day_of(rng.randint(-300, 2020)) + n for _ in range(4) for n in (0, 1, 40)]
    names = [f"{n} {'x' * rng.randint(0, 60)}" for n in range(rng.randint(2, 16))]
    dated = rng.choice([0, 0.5, 1])

    def lifespan():
        a, b, c, d = sorted(rng.sample(sorted(set(days)), 4))
        boxes = [Element.box(box) for box in [(a, b), (None, b), (c, None), (a, d)]]
        return rng.choice([*boxes, boxes[0] | boxes[2]]) if rng.random() < dated else ALWAYS

    edges = []
    for _ in range(rng.randint(0, 20)):
        a, b = sorted(rng.sample(range(len(names)), 2))
        day = rng.choice(days) if rng.random() < dated else None
        edges.append(Edge(names[a], rng.choice(list(EventKind)), names[b], day, rng.choice([1, 2])))
    return Lineage(
        [Concept(name, name, lifespan()) for name in names],
        {event: event.day for event in events_of(edges)},
        [tuple(rng.sample(names, 2)) for _ in range(rng.randint(0, 3))],
    )


def history(seed):
    """Communes that split, join and are renamed."""
    rng = random.Random(seed)
    names = iter(map(str, rng.sample(range(1000), 200)))
    starts = {next(names): None for _ in range(10)}
    ends, events = {}, []
    for day in (day_of(year) for year in range(1900, 2000, 10)):
        alive, kind = [n for n in starts if n not in ends], rng.choice([SPLIT, JOIN, JOIN, BECOMES])
        sources = rng.sample(alive, min(3, len(alive)) if kind is JOIN else 1)
        targets = [next(names) for _ in range(3 if kind is SPLIT else 1)]
        events.append(Event(kind, tuple(sources), tuple(targets), day))
        ends |= dict.fromkeys(sources, day)
        starts |= dict.fromkeys(targets, day)
    return lineage([lived(name, start, ends.get(name)) for name, start in starts.items()], *events)


def routes(layout):
    return [
        r for c in layout.connectors.values() for r in (*c.inward.values(), *c.outward.values())
    ]


def crossings(layout):
    """How often an upright line passes behind a bar."""
    return sum(
        x == x2 and bar.box.left < x < bar.box.right and min(y, y2) < bar.box.y < max(y, y2)
        for route in routes(layout)
        for (x, y), (x2, y2) in pairwise(route)
        for bar in layout.bars.values()
    )


@pytest.mark.parametrize("make", [chaos, history])
def test_every_label_fits_its_box_and_no_boxes_overlap(make):
    for seed in range(300 if make is chaos else 40):
        given = make(seed)
        layout = lay_out(given, measure, day_of(2025))
        assert (len(layout.bars), len(layout.connectors)) == (
            len(given.concepts),
            len(given.events),
        )
        labelled = [(bar, [bar.text], NAME_SIZE) for bar in layout.bars.values()]
        labelled += [(c, [t for t, _ in c.lines], NOTE_SIZE) for c in layout.connectors.values()]
        for item, lines, size in labelled:
            assert item.box.right - item.box.left > max(measure(t, size) for t in lines), seed
            assert item.box.bottom - item.box.top > size * len(lines), seed
            assert -1e-6 <= item.box.left < item.box.right <= layout.width + 1e-6, seed
            assert 0 <= item.box.top < item.box.bottom <= layout.height, seed
        for a, b in combinations([item.box for item, *_ in labelled], 2):
            assert a.right < b.left or b.right < a.left or a.bottom < b.top or b.bottom < a.top, (
                seed
            )
        for (x, a), (x2, b) in pairwise(layout.scale.ticks(lambda text: measure(text, 10))):
            assert x + measure(a, 10) / 2 < x2 - measure(b, 10) / 2, seed


def test_lines_join_their_bars_and_tags_and_the_scale_is_in_order():
    def touches(box, spot):
        return box.left <= spot[0] <= box.right and box.top <= spot[1] <= box.bottom

    for seed in range(100):
        layout = lay_out(chaos(seed), measure)
        for event, connector in layout.connectors.items():
            ways = [(s, connector.inward[s]) for s in event.sources]
            for term, route in ways + [(t, connector.outward[t][::-1]) for t in event.targets]:
                assert touches(layout.box(term), route[0])
                assert touches(connector.box, route[-1])
            if event.day is not None:
                assert layout.scale.day(connector.box.x) == event.day
        assert all(a < b for a, b in pairwise(layout.scale.xs))


def test_lanes_cross_far_less_than_one_lane_each_in_the_order_of_labels(monkeypatch):
    ours = sum(crossings(lay_out(history(seed), measure)) for seed in range(40))
    monkeypatch.setattr(arrange, "assign_lanes", lambda spans, ties: range(len(spans)))
    naive = sum(crossings(lay_out(history(seed), measure)) for seed in range(40))
    assert ours * 5 < naive


def test_successors_share_a_lane_even_through_a_phase_of_one_day():
    day = day_of(-44, 3, 15)
    concepts = [lived("a", day_of(-509), day), lived("b", day, day + 1), lived("c", day + 1, None)]
    events = Event(BECOMES, ("a",), ("b",), day), Event(BECOMES, ("b",), ("c",), day + 1, 2.5)
    layout = lay_out(lineage(concepts, *events), measure)
    boxes = [layout.box(item) for item in ("a", events[0], "b", events[1], "c")]
    assert all(a.y == b.y and a.right < b.left for a, b in pairwise(boxes))
    assert [t for t, _ in layout.connectors[events[1]].lines] == [
        "becomes",
        "-0044-03-16",
        "weight 2.5",
    ]


def test_undated_concepts_follow_the_graph_after_the_last_known_date():
    concepts = [Concept("c", "c"), Concept("b", "b"), lived("a", day_of(1950), None)]
    events = Event(DETACH, ("a",), ("b",)), Event(BECOMES, ("b",), ("c",))
    layout = lay_out(lineage(concepts, *events), measure)
    xs = [layout.scale.x(day_of(1950))]
    xs += [layout.box(item).x for item in (events[0], "b", events[1], "c")]
    assert xs == sorted(set(xs))
    assert [text for text, _ in layout.connectors[events[0]].lines] == ["detach"]


def test_a_gap_in_a_lifespan_is_at_its_dates():
    years = [day_of(year) for year in (1700, 1795, 1918, 2000)]
    lifespan = Element.box((years[0], years[1])) | Element.box((years[2], years[3]))
    layout = lay_out(lineage([Concept("Poland", "Poland", lifespan)]), measure)
    assert [[*map(layout.scale.day, gap)] for gap in layout.bars["Poland"].gaps] == [years[1:3]]


def crossed(bar, x):
    """Like a lifespan, a bar holds its start and not its end, unless that is open."""
    lives_on = bounds(bar.concept.lifespan)[1] is None
    inside = bar.box.left <= x and (x < bar.box.right or (lives_on and x == bar.box.right))
    return inside and not any(left <= x < right for left, right in bar.gaps)


def assert_true_to_its_axis(given, rng):
    layout = lay_out(given, measure, day_of(2025))
    scale, bars = layout.scale, [bar for bar in layout.bars.values() if bar.concept.dated]
    if not bars:
        return
    dates = {*given.events.values(), *(c for bar in bars for c in bar.concept.lifespan.cuts)}
    dates = sorted(dates - {None})
    days = {day + off for day in dates for off in (-1, 0, 1)} | {dates[0] - 9999, dates[-1] + 9999}
    days |= {rng.randint(*pair) for pair in pairwise(scale.days)}
    for day in days - set(given.events.values()):
        alive = [bar.text for bar in bars if (day,) in bar.concept.lifespan]
        assert [bar.text for bar in bars if crossed(bar, scale.x(day))] == alive, day
    lines = {scale.x(day): day for day in dates}
    lines |= {x: scale.day(x) for x, _ in scale.ticks(lambda text: measure(text, 2))}
    for bar in bars:
        for end, edge in zip(
            bounds(bar.concept.lifespan), (bar.box.left, bar.box.right), strict=True
        ):
            if end is not None:
                assert scale.snapped(edge, 6) == scale.day(edge) == end
                assert all(x < edge if d < end else edge < x for x, d in lines.items() if d != end)
    assert all(scale.day(scale.x(d)) == d for d in days if scale.days[0] <= d <= scale.days[-1])


@pytest.mark.parametrize("make", [chaos, history])
def test_the_cursor_crosses_the_living_and_no_bar_passes_a_gridline(make):
    for seed in range(300 if make is chaos else 40):
        assert_true_to_its_axis(make(seed), random.Random(seed))


@pytest.fixture
def france(data):
    """Every lineage, under the id of each of its phases."""

    def table(name):
        text = (data / "evolution" / "france" / name).read_text(encoding="utf-8")
        return list(csv.DictReader(text.splitlines()))

    def concept(row):
        ends = tuple(parse_day(row[end]) if row[end] else None for end in ("start", "end"))
        return Concept(row["id"], row["label"], Element.box(ends), True)

    rows = table("events.csv")
    edges = [Edge(r["from"], EventKind(r["term"]), r["to"], parse_day(r["date"])) for r in rows]
    concepts = {row["id"]: concept(row) for row in table("concepts.csv")}
    touching, lineages = defaultdict(list), {}
    for edge in edges:
        touching[edge.source].append(edge)
        touching[edge.target].append(edge)
    for first in concepts:
        if first not in lineages:
            terms = reach([first], lambda t: [n for e in touching[t] for n in (e.source, e.target)])
            events = events_of(e for term in terms for e in touching[term] if e.target == term)
            lineages |= dict.fromkeys(terms, lineage([concepts[t] for t in terms], *events))
    return lineages


def test_every_french_lineage_is_true_to_its_axis(france):
    rng = random.Random(0)
    distinct = [given for term, given in france.items() if term == given.concepts[0].term]
    assert sum(len(given.concepts) for given in distinct) == len(france) > 10_000
    for given in distinct:
        assert_true_to_its_axis(given, rng)


def test_saint_pierre_en_auge_fits_a_small_canvas_without_crossings(france):
    layout = lay_out(france["14654-2017-01-01"], measure)
    in_1995 = [b.text for b in layout.bars.values() if crossed(b, layout.scale.x(day_of(1995)))]
    assert (len(in_1995), in_1995.count("L'Oudon"), in_1995.count("Vieux-Pont")) == (13, 1, 1)
    assert (len(layout.bars), crossings(layout)) == (27, 0)
    assert 960 / layout.width >= 0.9  # Even in this font, which is wider than a real one.
    assert layout.height <= 470
