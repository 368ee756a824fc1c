"""The horizontal half of the layout: how far each bar and each event's tag reaches."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import pairwise

from evostudio.evolution.events import Event
from evostudio.evolution.graph import bounds
from evostudio.evolution.layout.lineage import Concept, Lineage
from evostudio.evolution.layout.scale import Scale
from evostudio.rdf.terms import Term
from evostudio.time.days import Day

Station = tuple[float, int]
"""A day, and a number of undated steps after it."""
Span = tuple[float, float]
_Needs = dict[Station, list[tuple[Station, float]]]
"""For each station in order, how far it must be from earlier ones."""

_LEFT, _RIGHT = (-math.inf, 0), (math.inf, 0)
_LEAD = 16  # Between a tag and a bar: room for a bend and an arrowhead.
_TRACKS, _TRACK = 3, 4
_STEP = 12
_YEARS_WIDE, _DAYS_A_PIXEL = 3 * _STEP, 100
"""However crowded the drawing, years between two dates get room to point at."""


@dataclass(frozen=True)
class Column:
    """An event's tag, and the x of the upright lines before and after it."""

    tag: Span
    before: float
    after: float

    @property
    def x(self) -> float:
        return sum(self.tag) / 2


class Columns:
    """`names` and `tags` are the widths that bars and tags need; `width` is one to aim for."""

    def __init__(
        self,
        lineage: Lineage,
        names: Mapping[Term, float],
        tags: Mapping[Event, float],
        width: float,
        horizon: Day | None,
    ) -> None:
        self._concepts = {concept.term: concept for concept in lineage.concepts}
        self._names, self._tags = names, tags
        self.incoming: dict[Term, list[Event]] = defaultdict(list)
        self.outgoing: dict[Term, list[Event]] = defaultdict(list)
        for event in lineage.events:
            for source in filter(names.__contains__, event.sources):
                self.outgoing[source].append(event)
            for target in filter(names.__contains__, event.targets):
                self.incoming[target].append(event)
        self._stations = self._order_events(lineage.events)
        self._halves = self._gutters()
        self._ends = {term: self._ends_of(concept) for term, concept in self._concepts.items()}
        for part, whole in lineage.parts:
            if self._ends[part] == (None, None):
                self._ends[part] = self._ends[whole]
        lives_on = any(end == _RIGHT for _, end in self._ends.values())
        self._horizon = horizon if lives_on else None
        self._needs = self._distances()
        self._xs = self._spread(width)
        self.width = self._xs[_RIGHT]
        self.scale = self._scale()
        self.bars = {term: self._bar(term) for term in self._concepts}
        self.events = self._columns()

    def _order_events(self, days: Mapping[Event, Day | None]) -> dict[Event, Station]:
        """An undated event comes one step after all that is known to precede it."""
        earlier = {e: [f for s in e.sources for f in self.incoming.get(s, ())] for e in days}
        stations: dict[Event, Station] = {}
        for event in TopologicalSorter(earlier).static_order():
            if (day := days[event]) is not None:
                stations[event] = day, 0
                continue
            sources = (self._concepts[s] for s in event.sources if s in self._concepts)
            starts = [(d, 0) for c in sources if (d := bounds(c.lifespan)[0]) is not None]
            last = max([_LEFT, *starts, *(stations[each] for each in earlier[event])])
            stations[event] = last[0], last[1] + 1
        return {event: stations[event] for event in days}

    def _gutters(self) -> dict[Station, float]:
        """Half of the room that the events of each station take, in all lanes alike."""
        halves: dict[Station, float] = defaultdict(float)
        crowd = Counter(self._stations.values())
        for event, station in self._stations.items():
            tracks = _TRACK * (min(crowd[station], _TRACKS) - 1)
            halves[station] = max(halves[station], self._tags[event] / 2 + _LEAD + tracks)
        return dict(halves)

    def _touched(self, term: Term) -> set[Station]:
        return {self._stations[event] for event in self.incoming[term] + self.outgoing[term]}

    def _ends_of(self, concept: Concept) -> tuple[Station | None, Station | None]:
        """An undated concept lies between its events. `None` is as far as its label needs."""
        if concept.dated:
            start, end = bounds(concept.lifespan)
            return _LEFT if start is None else (start, 0), _RIGHT if end is None else (end, 0)
        later = [self._stations[event] for event in self.outgoing[concept.term]]
        sooner = [self._stations[event] for event in self.incoming[concept.term]]
        first = min(later, default=_RIGHT)
        return max((s for s in sooner if s < first), default=None), max(later, default=None)

    def _insets(self, term: Term) -> tuple[float, float]:
        """A bar stops at the edge of its own event's gutter, to leave room for the tag."""
        touched = self._touched(term)
        start, end = (self._halves[s] if s and s in touched else 0 for s in self._ends[term])
        return start, end

    def _distances(self) -> _Needs:
        needs: _Needs = defaultdict(list, {s: [] for s in (_LEFT, *self._halves, _RIGHT)})
        for term, concept in self._concepts.items():
            start, end = self._ends[term][0] or _LEFT, self._ends[term][1] or _RIGHT
            before, after = self._insets(term)
            needs[end].append((start, before + self._names[term] + after))
            for cut in concept.lifespan.cuts:
                needs.setdefault((cut, 0), [])
        return dict(sorted(needs.items()))

    def _spread(self, width: float) -> dict[Station, float]:
        """Time gets the fastest pace at which the drawing is no wider than `width`."""
        days = [day for day, _ in self._needs if math.isfinite(day)]
        slow, fast = 0.0, width / max(days[-1] - days[0], 1) if days else 0.0
        for _ in range(10):
            pace = (slow + fast) / 2
            fits = _earliest(self._paced(pace))[_RIGHT] <= width
            slow, fast = (pace, fast) if fits else (slow, pace)
        return _balanced(self._paced(slow))

    def _paced(self, pace: float) -> _Needs:
        """The needs of the labels, and those of time passing at `pace` pixels a day."""
        needs: _Needs = {_LEFT: []}
        days = [day for day, _ in self._needs if math.isfinite(day)]
        for previous, station in pairwise(self._needs):
            elapsed = station[0] - previous[0]
            step: float = _YEARS_WIDE
            if math.isfinite(elapsed):
                step = max(elapsed * pace, min(_STEP + elapsed / _DAYS_A_PIXEL, _YEARS_WIDE))
            # Time passes only between gutters, so no other date can fall into one.
            step += self._half(previous) + self._half(station)
            needs[station] = [(previous, step), *self._needs[station]]
        if days and self._horizon is not None:
            # A long quiet time up to the present must not crowd out the history.
            quiet = min(self._horizon - days[-1], days[-1] - days[0])
            needs[_RIGHT].append(((days[-1], 0), self._half((days[-1], 0)) + quiet * pace))
        return needs

    def _half(self, station: Station) -> float:
        return self._halves.get(station, 0)

    def _scale(self) -> Scale:
        knots = {int(d): x for (d, step), x in self._xs.items() if math.isfinite(d) and not step}
        if not knots:
            return Scale()
        first, last = min(knots), max(knots)
        left = max(x for (day, _), x in self._xs.items() if day == -math.inf)
        halves = [self._half((day, 0)) for day in knots]
        begin, finish = knots[first] - halves[0], knots[last] + halves[-1]
        pace = (last - first) / (finish - begin - 2 * sum(halves)) if last > first else 20
        start = first - math.ceil((begin - left) * pace)
        end = last + math.ceil((self.width - finish) * pace)
        if self._horizon is not None:
            end = max(end, self._horizon + (self._horizon - last) // 8)
        return Scale((start, *knots, end), (left, *knots.values(), self.width), (0, *halves, 0))

    def _bar(self, term: Term) -> Span:
        (start, end), (before, after) = self._ends[term], self._insets(term)
        left, right = self._xs[start or _LEFT] + before, self._xs[end or _RIGHT] - after
        if end is None:
            return left, left + self._names[term]
        if start is None:
            inside = [self._xs[station] - 2 * _STEP for station in self._touched(term)]
            return max(min([right - self._names[term], *inside]), 0), right
        return left, right

    def _columns(self) -> dict[Event, Column]:
        """Events of one station take turns on a few tracks, so that their lines stay apart."""
        columns: dict[Event, Column] = {}
        seen: Counter[Station] = Counter()
        for event, station in self._stations.items():
            x, half, tag = self._xs[station], self._halves[station], self._tags[event] / 2
            track = _TRACK * (seen[station] % _TRACKS)
            seen[station] += 1
            columns[event] = Column((x - tag, x + tag), x - half + 8 + track, x + half - 12 - track)
        return columns


def _earliest(needs: _Needs) -> dict[Station, float]:
    xs: dict[Station, float] = {}
    for station, distances in needs.items():
        xs[station] = max((xs[other] + distance for other, distance in distances), default=0.0)
    return xs


def _balanced(needs: _Needs) -> dict[Station, float]:
    """Each station midway between the leftmost and the rightmost place that it could have."""
    earliest = _earliest(needs)
    latest = dict.fromkeys(needs, earliest[_RIGHT])
    for station, distances in reversed(needs.items()):
        for other, distance in distances:
            latest[other] = min(latest[other], latest[station] - distance)
    return {station: (earliest[station] + latest[station]) / 2 for station in needs}
