"""The triples and evolution edges that a query ranges over, read from the indexes on demand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple, TypeVar

from evostudio.changes.evolution import Edge, is_reserved
from evostudio.evolution.graph import Evolution, first_dimension
from evostudio.query.answers import Setting
from evostudio.query.aware.syntax import TERMS
from evostudio.rdf.terms import Term, Triple
from evostudio.time.element import ALWAYS, Element

MANY = 200
"""Where counting triples for an estimate stops."""

_TICKS = 256
_Item = TypeVar("_Item")


class Arc(NamedTuple):
    """A triple with its time, or an edge as the triple `source term target`."""

    triple: Triple
    time: Element
    edge: Edge | None = None


class Base:
    def __init__(self, setting: Setting, constants: Iterable[Term]) -> None:
        self._setting, self._snapshot, self._constants = setting, setting.snapshot, constants
        self._ticks = 0
        self._time = cache(self._first_dimension)
        self.evolution = Evolution(setting.snapshot)
        self.triples, self.edges = cache(self._triples), cache(self._edges)
        self.count = cache(self._count)

    def tick(self) -> None:
        """Count a small piece of work, and now and then give the user a chance to cancel."""
        if not self._ticks % _TICKS:
            self._setting.progress(0, f"Searching ({self._ticks:,} steps)")
        self._ticks += 1

    def ticking(self, items: Iterable[_Item]) -> Iterator[_Item]:
        for item in items:
            self.tick()
            yield item

    @cached_property
    def nodes(self) -> list[Term]:
        """Everything that `self` holds for."""
        arcs = self.triples(None, None, None) + self.edges(None, None, None)
        terms = {term for arc in arcs for term in arc.triple}
        return sorted(terms.union(self.evolution.lifespans(), self._constants))

    def degree(self, node: Term) -> int:
        """Roughly how many triples start or end at a node, up to `MANY`."""
        return min(self.count(node, None, None) + self.count(None, None, node), MANY)

    def _count(self, s: Term | None, p: Term | None, o: Term | None) -> int:
        return len(list(islice(self._snapshot.store.stamped(s, p, o), MANY)))

    def _triples(self, s: Term | None, p: Term | None, o: Term | None) -> list[Arc]:
        if p and is_reserved(p):
            return []
        found = []
        for triple, valid in self.ticking(self._snapshot.timed(s, p, o)):
            if time := self._time(valid):
                found.append(Arc(triple, time))
        return found

    def _edges(self, s: Term | None, p: Term | None, o: Term | None) -> list[Arc]:
        if not self._setting.evolution:
            return []
        if not (s or o):
            return [arc for arc in self._all_edges if p in (None, arc.triple[1])]
        edges = self.evolution.outgoing(s) if s else self.evolution.incoming(o)
        arcs = self._arcs(edge for edge in edges if o in (None, edge.target))
        return [arc for arc in arcs if p in (None, arc.triple[1])]

    @cached_property
    def _all_edges(self) -> list[Arc]:
        return list(self._arcs(self.evolution.edges()))

    def _arcs(self, edges: Iterable[Edge]) -> Iterator[Arc]:
        for edge in self.ticking(edges):
            yield Arc((edge.source, TERMS[edge.kind], edge.target), ALWAYS, edge)

    def _first_dimension(self, valid: Element) -> Element:
        point, fixed = self._snapshot.version.point, self._setting.fixed - {0}
        if fixed:
            valid = valid.along([axis for axis in range(len(point)) if axis not in fixed], point)
        return first_dimension(valid)
