"""The evolution graph as of one commit, read from the indexes as it is walked."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, lru_cache

from evostudio.changes.evolution import (
    LIFESPAN,
    PART_OF,
    Edge,
    EventKind,
    edge_of,
    is_edge,
    lifespan_triple,
)
from evostudio.rdf.terms import Term, Triple, is_iri
from evostudio.store import survey
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import Day
from evostudio.time.element import ALWAYS, Element, Interval, union

PART_OF_SETTINGS = "part-of"
"""The section of the settings whose names are the properties that count as `evo:partOf`."""


@lru_cache(maxsize=1 << 14)
def first_dimension(element: Element) -> Element:
    """When an element holds at some point of the other dimensions."""
    return union(Element.box(box[0]) for box in element.boxes(1))


def bounds(element: Element) -> Interval:
    """The first day of a non-empty element, and the first day after it."""
    boxes = list(element.boxes(1))
    return boxes[0][0][0], boxes[-1][0][1]


def with_end(lifespan: Element, day: Day, last: bool) -> Element:
    """The lifespan with its first or last end moved to `day`. Gaps that remain inside it stay."""
    start, end = bounds(lifespan)
    if last:
        added = [Element.box((end, day))] if end is not None else []
        kept = lifespan & Element.box((None, day))
    else:
        added = [Element.box((day, start))] if start is not None else []
        kept = lifespan & Element.box((day, None))
    return kept | added[0] if added else kept


def reach(start: Iterable[Term], step: Callable[[Term], Iterable[Term]]) -> list[Term]:
    """`start` and everything that steps lead to from it, nearest first."""
    found = list(dict.fromkeys(start))
    seen = set(found)
    for node in found:
        for other in step(node):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found


def is_known(snapshot: Snapshot, concept: Term) -> bool:
    """Whether a statement of any date, an edge or a lifespan names it."""
    return any(snapshot.recorded(concept)) or any(snapshot.recorded(o=concept))


def set_part_of(store: Store, properties: Iterable[Term]) -> None:
    """Name the properties that count as `evo:partOf`."""
    with store.transaction():
        for name in store.catalog.section(PART_OF_SETTINGS):
            store.catalog.unset(PART_OF_SETTINGS, name)
        for name in set(properties) - {PART_OF}:
            store.catalog.set(PART_OF_SETTINGS, name, "")


class Evolution:
    """It remembers what it has read, so make a new one after changing a draft."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.part_of = (PART_OF, *snapshot.store.catalog.section(PART_OF_SETTINGS))
        self.outgoing = cache(lambda concept: self._edges(concept, None))
        self.incoming = cache(lambda concept: self._edges(None, concept))
        self.declared = cache(self._declared)
        self.lifespan = cache(self._lifespan)

    def edges(self) -> list[Edge]:
        """All of the stored edges."""
        return [edge_of(triple) for triple in survey.edge_triples(self.snapshot)]

    def lifespans(self) -> dict[Term, Element]:
        """All of the declared lifespans."""
        return {t[0]: first_dimension(valid) for t, valid in self.snapshot.timed(p=LIFESPAN)}

    def touching(self, concept: Term) -> list[Edge]:
        return self.incoming(concept) + self.outgoing(concept)

    def successors(self, concept: Term) -> list[Term]:
        return [edge.target for edge in self.outgoing(concept)]

    def predecessors(self, concept: Term) -> list[Term]:
        return [edge.source for edge in self.incoming(concept)]

    def lineage(self, concept: Term) -> list[Term]:
        """Every concept that edges connect with this one, in either direction, nearest first."""
        return reach([concept], lambda node: self.predecessors(node) + self.successors(node))

    def portion(self, concept: Term | None) -> tuple[list[Term], list[Edge]]:
        """The concepts and edges of one lineage, or all that have an edge or a lifespan."""
        if concept:
            concepts = sorted(self.lineage(concept))
            return concepts, [edge for each in concepts for edge in self.outgoing(each)]
        edges = self.edges()
        ends = {end for edge in edges for end in (edge.source, edge.target)}
        return sorted(ends.union(self.lifespans())), edges

    def day(self, edge: Edge, declared_only: bool = False) -> Day | None:
        """The edge's own date, or else the one that its concepts' lifespans imply."""
        if edge.day is not None:
            return edge.day
        lifespan = self.declared if declared_only else self.lifespan
        end, start = (
            bounds(lifespan(edge.source) or ALWAYS)[1],
            bounds(lifespan(edge.target) or ALWAYS)[0],
        )
        if edge.kind in (EventKind.JOIN, EventKind.DETACH):
            return start
        return end if edge.kind is EventKind.MERGE or start is None else start

    def part_links(self, part: Term | None, whole: Term | None) -> list[tuple[Triple, Element]]:
        """The part-of statements of any date that have this part, or this whole."""
        rows = (row for p in self.part_of for row in self.snapshot.timed(part, p, whole))
        return [(t, valid) for t, valid in rows if t[0] != t[2] and is_iri(t[0]) and is_iri(t[2])]

    def parts(self, whole: Term, during: Element = ALWAYS) -> list[Term]:
        """Its proper parts and theirs, by links that hold at some time of `during`."""

        def direct(node: Term) -> list[Term]:
            return [triple[0] for triple, valid in self.part_links(None, node) if valid & during]

        return reach([whole], direct)[1:]

    def _edges(self, source: Term | None, target: Term | None) -> list[Edge]:
        found = self.snapshot.recorded(source, None, target)
        return [edge_of(triple) for triple in sorted(t for t, _ in found if is_edge(t[1]))]

    def _declared(self, concept: Term) -> Element | None:
        if not is_iri(concept):
            return None
        return first_dimension(self.snapshot.validity(lifespan_triple(concept))) or None

    def _lifespan(self, concept: Term) -> Element:
        """τ: as declared; else while it is the subject of a triple; else always."""
        if declared := self.declared(concept):
            return declared
        times = {valid for _, valid in self.snapshot.timed(concept)}
        return union(map(first_dimension, times)) or ALWAYS
