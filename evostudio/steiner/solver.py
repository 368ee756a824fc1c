"""Minimum Steiner forests and distances on one graph, for many questions in a row."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from math import fsum, inf
from types import MappingProxyType
from typing import Generic, TypeVar

from evostudio.errors import InputError
from evostudio.progress import Progress, silent
from evostudio.steiner.blocks import BlockTree
from evostudio.steiner.errors import DisconnectedError
from evostudio.steiner.graphs import (
    Edge,
    Graph,
    Groups,
    Partition,
    disjoint,
    nearest_first,
    ordered,
    pulsing,
    shortest_path,
)
from evostudio.steiner.kernel import Kernel

N = TypeVar("N", bound=Hashable)

MAX_WEIGHT = 1e100
"""Far enough below the largest float that no sum overflows."""
PULSES_PER_REPORT = 256
CACHED_FORESTS = 20_000
CACHED_DISTANCES = 2_000_000


@dataclass(frozen=True)
class Forest(Generic[N]):
    """Edges that connect each group, and the sum of their weights."""

    cost: float
    edges: tuple[tuple[N, N], ...]


class Solver(Generic[N]):
    """Edges are undirected, and of parallel ones the cheapest counts.

    The order of the edges alone settles ties: neither the order of groups and their members nor
    earlier calls do. `progress` may raise `Cancelled`, and the solver stays usable afterwards.
    """

    def __init__(self, edges: Iterable[tuple[N, N, float]], progress: Progress = silent) -> None:
        self._progress, self._pulses = progress, 0
        self._numbers: dict[N, int] = {}
        self._graph: Graph = {}
        for a, b, weight in pulsing(edges, self._pulse):
            self._add(a, b, weight)
        self._nodes = list(self._numbers)
        self._tree = BlockTree(self._graph, self._pulse)
        self._subgraphs: dict[int, Graph] = {}
        self._forests: dict[tuple[int, Groups], list[Edge]] = {}
        self._distances: dict[N, Mapping[N, float]] = {}
        self._distance_count = 0

    def forest(self, groups: Iterable[Iterable[N]]) -> Forest[N]:
        """The cheapest edges that connect each group. Raises DisconnectedError or TooLargeError."""
        demands: dict[int, list[set[int]]] = {}
        for group in groups:
            for block, nodes in self._tree.crossings(self._connected(group)):
                demands.setdefault(block, []).append(nodes)
        edges, unsolved = list[Edge](), []
        for block, inside in pulsing(demands.items(), self._pulse):
            if len(self._tree.blocks[block].others) == 1:
                edges.append(ordered(*inside[0]))
            elif (problem := (block, disjoint(inside))) in self._forests:
                edges += self._forests[problem]
            else:
                unsolved.append((problem, self._kernel(*problem)))
        # Only now, so that a block past the limits is refused before any other is solved.
        for problem, kernel in unsolved:
            if len(self._forests) >= CACHED_FORESTS:
                self._forests.clear()
            self._forests[problem] = self._tidy(kernel.expand(self._solve(kernel)), problem[1])
            edges += self._forests[problem]
        return Forest(
            fsum(self._graph[a][b] for a, b in edges),
            tuple((self._nodes[a], self._nodes[b]) for a, b in sorted(edges)),
        )

    def distance(self, a: N, b: N) -> float:
        """The length of a shortest path, or infinity where there is none."""
        return self.distances(a).get(b, inf)

    def distances(self, a: N) -> Mapping[N, float]:
        """The distance to each node that `a` can reach, nearest first. That includes `a`."""
        if a not in self._numbers:
            return {a: 0.0}
        if a not in self._distances:
            if self._distance_count >= CACHED_DISTANCES:
                self._distances, self._distance_count = {}, 0
            reached = nearest_first(self._graph, self._numbers[a], self._pulse)
            found = {self._nodes[node]: distance for distance, node, _ in reached}
            self._distances[a] = MappingProxyType(found)
            self._distance_count += len(found)
        return self._distances[a]

    def _add(self, a: N, b: N, given: float) -> None:
        if (weight := _weight(given)) is None:
            raise InputError(
                f"The edge from {a!r} to {b!r} has the weight {given!r}. "
                f"A weight must be a number from 0 to {MAX_WEIGHT:g}."
            )
        numbers, graph = self._numbers, self._graph
        start, end = numbers.setdefault(a, len(numbers)), numbers.setdefault(b, len(numbers))
        if weight < graph.setdefault(start, {}).get(end, inf) and start != end:
            graph[start][end] = graph.setdefault(end, {})[start] = weight

    def _connected(self, group: Iterable[N]) -> list[int]:
        """The numbers of a group's members, or none where it needs no edge."""
        members = list(dict.fromkeys(group))
        if len(members) < 2:
            return []
        numbers = [self._numbers.get(member, -1) for member in members]
        for member, number in zip(members[1:], numbers[1:], strict=True):
            if -1 in (number, numbers[0]) or (
                self._tree.component(numbers[0]) != self._tree.component(number)
            ):
                raise DisconnectedError(
                    f"{members[0]!r} and {member!r} are in one group, but no path connects them."
                )
        return numbers

    def _kernel(self, block: int, groups: Groups) -> Kernel:
        if block not in self._subgraphs:
            self._subgraphs[block] = self._tree.subgraph(block)
        kernel = Kernel(self._subgraphs[block], groups, self._pulse)
        kernel.check_size()
        return kernel

    def _solve(self, kernel: Kernel) -> Iterable[Edge]:
        match kernel.groups:
            case []:
                return []
            case [[a, b]]:
                return shortest_path(kernel.graph, a, b, self._pulse)
        # Importing numpy takes longer than answering a query on a graph with few cycles.
        from evostudio.steiner.table import cheapest_forest

        return cheapest_forest(kernel.graph, kernel.groups, self._progress, self._pulse)

    def _tidy(self, edges: set[Edge], groups: Groups) -> list[Edge]:
        """Drop the cycles and spurs that edges of no weight can add to an optimum."""
        joined = Partition()
        acyclic: Graph = {}
        for a, b in pulsing(sorted(edges), self._pulse):
            if joined.join(a, b):
                acyclic.setdefault(a, {})[b] = acyclic.setdefault(b, {})[a] = self._graph[a][b]
        tree = BlockTree(acyclic, self._pulse)
        return list({ordered(*ends) for group in groups for _, ends in tree.crossings(group)})

    def _pulse(self) -> None:
        self._pulses += 1
        if not self._pulses % PULSES_PER_REPORT:
            self._progress(0.0, "Searching the graph")


def _weight(given: float) -> float | None:
    """The weight as a float, if it is one that can be used. Text is not, whatever it spells."""
    try:
        return float(given) if given >= 0 and float(given) <= MAX_WEIGHT else None
    except (TypeError, ValueError, ArithmeticError):
        return None
