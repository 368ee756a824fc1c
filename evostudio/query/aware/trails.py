"""What a path crossed. Paths that begin alike share that part, so a step costs one link."""

from __future__ import annotations

from collections.abc import Iterable

from evostudio.changes.evolution import Edge
from evostudio.query.answers import Explanation
from evostudio.rdf.terms import Triple

Crossed = tuple[tuple[Edge, ...], tuple[Triple, ...]]


class Trail:
    """`backwards` says that the search ran against the path, so `earlier` comes later on it."""

    __slots__ = ("_backwards", "_earlier", "_edges", "_facts")

    def __init__(
        self,
        edges: tuple[Edge, ...] = (),
        facts: tuple[Triple, ...] = (),
        earlier: Trail | None = None,
        backwards: bool = False,
    ) -> None:
        self._edges, self._facts, self._earlier, self._backwards = edges, facts, earlier, backwards

    def then(self, later: Trail) -> Trail:
        self.crossed()
        return Trail(*later.crossed(), earlier=self)

    def crossed(self) -> Crossed:
        """In the order of the path. It is kept, which cuts the walk short for longer trails."""
        links = [self]
        while earlier := links[-1]._earlier:
            links.append(earlier)
        if not self._backwards:
            links.reverse()
        edges: list[Edge] = []
        facts: list[Triple] = []
        for link in links:
            edges += link._edges
            facts += link._facts
        self._edges, self._facts, self._earlier = tuple(edges), tuple(facts), None
        return self._edges, self._facts


def explain(trails: Iterable[Trail]) -> Explanation:
    crossed = [trail.crossed() for trail in trails]
    edges = tuple(edge for each, _ in crossed for edge in each)
    return Explanation(edges, tuple(dict.fromkeys(fact for _, each in crossed for fact in each)))
