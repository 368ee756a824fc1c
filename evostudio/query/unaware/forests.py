"""What coalescing costs: at least, for groups that will still grow, and exactly."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial, reduce
from math import lcm
from operator import or_
from typing import TYPE_CHECKING, NamedTuple

from evostudio.changes.evolution import Edge
from evostudio.evolution.graph import reach
from evostudio.progress import Progress
from evostudio.query.unaware.distances import Choice, Distances, Neighbours, Passages
from evostudio.query.unaware.lineages import Lineage, Lineages
from evostudio.query.unaware.syntax import Group
from evostudio.rdf.terms import Term

if TYPE_CHECKING:
    from evostudio.steiner.solver import Solver

_CACHED_BITS = 1 << 29


class Coalescence(NamedTuple):
    cost: int
    edges: tuple[Edge, ...]
    trees: tuple[Group, ...]
    """The sorted members of each."""


class Forests:
    """Costs are whole numbers of 1/`scale`. Make it when the lineages are loaded."""

    def __init__(self, lineages: Lineages, progress: Progress) -> None:
        self._lineages = lineages
        edges = (edge for lineage in set(lineages.values()) for edge in lineage.edges.values())
        # A weight means the decimal that was typed, so that 0.1 and 0.2 cost as much as 0.3.
        exact = {weight: Fraction(repr(weight)) for weight in {edge.weight for edge in edges}}
        self.scale = lcm(*(weight.denominator for weight in exact.values()))
        costs = {weight: int(fraction * self.scale) for weight, fraction in exact.items()}
        self.within = cache(lambda lineage: Trees(lineage, costs, progress))
        self._cheapest = lru_cache(1 << 12)(lambda at, groups: self.within(at).cheapest(groups))

    def cheapest(self, groups: Iterable[Group]) -> Coalescence:
        """The same groups give the same forest, in whatever order they come."""
        by_lineage = defaultdict(list)
        for group in sorted({tuple(sorted(group)) for group in groups if len(group) > 1}):
            by_lineage[self._lineages[group[0]]].append(group)
        parts = [self._cheapest(lineage, tuple(own)) for lineage, own in by_lineage.items()]
        return Coalescence(
            sum(part.cost for part in parts),
            tuple(edge for part in parts for edge in part.edges),
            tuple(tree for part in parts for tree in part.trees),
        )


class Trees:
    """The trees of one lineage."""

    def __init__(self, lineage: Lineage, costs: dict[float, int], progress: Progress) -> None:
        self._lineage, self._progress = lineage, progress
        self._costs = {ends: costs[edge.weight] for ends, edge in lineage.edges.items()}
        self._distinct = set(self._costs.values())
        steps = self._neighbours(dict.fromkeys(self._costs, 1))
        self._steps = Distances(steps, self._tick)
        size = len(steps)
        kept = _CACHED_BITS // (size * (size + 1000)) + 2
        self._passages = lru_cache(kept)(partial(Passages, steps))

    def least(self, terminals: Sequence[int], choices: frozenset[Choice]) -> tuple[int, int]:
        """Bounds on the cost and size of a tree with the terminals and one of each choice."""
        steps = self._steps.least(terminals, choices)
        if not steps or len(self._distinct) == 1:
            return steps * min(self._distinct, default=0), steps + 1
        return self._weighted.least(terminals, choices), steps + 1

    def forced(self, terminals: Sequence[int], choices: frozenset[Choice]) -> int:
        """A mask of concepts that every such tree holds."""
        if not terminals:
            mask = -1
            for node in min(choices, key=lambda choice: (len(choice), sorted(choice))):
                self._tick()
                if not (mask := mask & self.forced([node], choices)):
                    break
            return mask
        if len(terminals) == 1 and all(terminals[0] in choice for choice in choices):
            return 1 << terminals[0]
        passages = self._passages(terminals[0])
        return reduce(or_, [*map(passages.to, terminals), *map(passages.to_any, choices)])

    def cheapest(self, groups: Sequence[Group]) -> Coalescence:
        pairs = [frozenset(pair) for pair in self._solver.forest(groups).edges]
        edges = sorted((self._lineage.edges[pair] for pair in pairs), key=lambda edge: edge.triple)
        around = defaultdict(list)
        for a, b in pairs:
            around[a].append(b)
            around[b].append(a)
        trees = {tuple(sorted(reach(group[:1], around.__getitem__))) for group in groups}
        return Coalescence(sum(self._costs[p] for p in pairs), tuple(edges), tuple(sorted(trees)))

    @cached_property
    def _solver(self) -> Solver[Term]:
        from evostudio.steiner.solver import Solver

        edges = [(edge.source, edge.target, edge.weight) for edge in self._lineage.edges.values()]
        return Solver(edges, lambda *_: self._tick())

    @cached_property
    def _weighted(self) -> Distances:
        return Distances(self._neighbours(self._costs), self._tick)

    def _neighbours(self, lengths: dict[frozenset[Term], int]) -> Neighbours:
        numbers = self._lineage.numbers
        neighbours: list[list[tuple[int, int]]] = [[] for _ in numbers]
        for (a, b), length in lengths.items():
            neighbours[numbers[a]].append((numbers[b], length))
            neighbours[numbers[b]].append((numbers[a], length))
        return neighbours

    def _tick(self) -> None:
        self._progress(0, "Ranking answers")
