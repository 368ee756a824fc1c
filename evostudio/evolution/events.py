"""An evolution term with its concepts: the edges that were recorded together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from evostudio.changes.evolution import VERBS, Edge, EventKind, parse_weight
from evostudio.errors import InputError
from evostudio.rdf.terms import Term
from evostudio.time.days import Day
from evostudio.wording import listing

ENDING = (EventKind.SPLIT, EventKind.MERGE, EventKind.BECOMES)
"""The terms whose source ends on their date."""
STARTING = (EventKind.SPLIT, EventKind.JOIN, EventKind.DETACH, EventKind.BECOMES)
"""The terms whose targets start on their date."""


@dataclass(frozen=True)
class Event:
    """Only a split has several targets, and only a join several sources."""

    kind: EventKind
    sources: tuple[Term, ...]
    targets: tuple[Term, ...]
    day: Day | None = None
    weight: float = 1.0

    def __post_init__(self) -> None:
        parse_weight(str(self.weight))
        if not self.sources or not self.targets:
            raise InputError(f"{self.kind} needs an earlier concept and a later one")
        if self.sources[1:] and self.kind is not EventKind.JOIN:
            raise InputError(f"{self.kind} takes one earlier concept; only join takes several")
        if self.targets[1:] and self.kind is not EventKind.SPLIT:
            raise InputError(f"{self.kind} takes one later concept; only split takes several")
        if len(set(self.sources)) < len(self.sources) or len(set(self.targets)) < len(self.targets):
            raise InputError(f"{self.kind} names a concept twice")

    @property
    def concepts(self) -> tuple[Term, ...]:
        return self.sources + self.targets

    @property
    def edges(self) -> list[Edge]:
        pairs = ((source, target) for source in self.sources for target in self.targets)
        return [Edge(source, self.kind, target, self.day, self.weight) for source, target in pairs]

    def in_words(self, label: Callable[[Term], str]) -> str:
        verb = "join into" if self.sources[1:] else VERBS[self.kind]
        return f"{listing(map(label, self.sources))} {verb} {listing(map(label, self.targets))}"


def events_of(edges: Iterable[Edge], by_weight: bool = True) -> list[Event]:
    """Splits of one concept on one date are one event, and so are joins into one."""
    groups: dict[tuple[object, ...], list[Edge]] = defaultdict(list)
    for edge in dict.fromkeys(edges):
        source = "" if edge.kind is EventKind.JOIN else edge.source
        target = "" if edge.kind is EventKind.SPLIT else edge.target
        groups[edge.kind, source, target, edge.day, by_weight and edge.weight].append(edge)
    return [
        Event(
            group[0].kind,
            tuple(sorted({edge.source for edge in group})),
            tuple(sorted({edge.target for edge in group})),
            group[0].day,
            min(edge.weight for edge in group),
        )
        for group in groups.values()
    ]
