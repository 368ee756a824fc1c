"""The components of the evolution graph, loaded as a query touches them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import chain, islice

from evostudio.changes.evolution import Edge, edge_of, is_edge
from evostudio.evolution.graph import Evolution, reach
from evostudio.query.answers import Setting
from evostudio.rdf.terms import Term, is_iri

_WALK = 5000
"""How many rows to read concept by concept, before reading all edges at once is the better bet."""
_LOOKUP = 10
"""What it costs to start on a concept, in rows."""


class Lineage:
    """Concepts that edges connect. Of parallel edges it keeps the cheapest."""

    def __init__(self, concepts: Iterable[Term], edges: Iterable[Edge]) -> None:
        self.concepts = sorted(concepts)
        self.edges: dict[frozenset[Term], Edge] = {}
        for edge in sorted(edges, key=lambda edge: (edge.weight, edge.triple)):
            self.edges.setdefault(frozenset((edge.source, edge.target)), edge)

    @cached_property
    def numbers(self) -> dict[Term, int]:
        return {concept: number for number, concept in enumerate(self.concepts)}

    def members(self, mask: int) -> list[Term]:
        """The concepts whose numbers are the set bits."""
        return [self.concepts[n] for n, bit in enumerate(f"{mask:b}"[::-1]) if bit == "1"]


class Lineages(dict[Term, Lineage]):
    """By concept. One that has no edges is a lineage by itself."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._touching: dict[Term, list[Edge]] = defaultdict(list)
        self._has_all = not setting.evolution
        self._budget = _WALK

    def __missing__(self, concept: Term) -> Lineage:
        concepts = reach([concept], self._neighbours)
        edges = (edge for each in concepts for edge in self._touching.pop(each, ()))
        self.update(dict.fromkeys(concepts, Lineage(concepts, set(edges))))
        return self[concept]

    def _neighbours(self, concept: Term) -> list[Term]:
        self._setting.progress(0, "Following lineages")
        if not self._has_all and is_iri(concept):
            self._read(concept)
        return [
            end for edge in self._touching.get(concept, ()) for end in (edge.source, edge.target)
        ]

    def _read(self, concept: Term) -> None:
        snapshot = self._setting.snapshot
        both_ways = chain(snapshot.recorded(s=concept), snapshot.recorded(o=concept))
        rows = list(islice(both_ways, self._budget))
        self._budget -= len(rows) + _LOOKUP
        if self._budget > 0:
            self._touching[concept] = [edge_of(t) for t, _ in rows if is_edge(t[1])]
            return
        self._has_all = True
        self._touching.clear()
        for edge in Evolution(snapshot).edges():
            self._touching[edge.source].append(edge)
            self._touching[edge.target].append(edge)
