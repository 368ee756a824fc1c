"""Lower bounds on the trees of one connected graph, whose nodes are numbered from 0.

They use whole numbers, so that a bound and a cost that should tie do tie, and plain Python,
which finishes the usual lineage sooner than numpy is imported.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, reduce
from heapq import heapify, heappop, heappush
from itertools import combinations
from operator import add, and_

Neighbours = Sequence[Sequence[tuple[int, int]]]
"""By node, the other end and the length of each edge."""
Choice = frozenset[int]
"""Nodes of which a tree must hold at least one."""

_TABLE_WORK = 1_000_000
_CACHED_CELLS = 1_000_000


class Distances:
    def __init__(self, neighbours: Neighbours, tick: Callable[[], None]) -> None:
        self._neighbours, self._tick = neighbours, tick
        self._from = lru_cache(_CACHED_CELLS // len(neighbours) + 16)(self._distances)
        self._table = cache(self._group_steiner)
        self._through = cache(self._best_tables)

    def least(self, terminals: Sequence[int], choices: frozenset[Choice]) -> int:
        """No tree is shorter that holds all the terminals and a node of each choice."""
        through = self._through(choices)
        if not terminals:
            return min(through)
        return max(self._spanning(terminals), *map(through.__getitem__, terminals))

    def _spanning(self, terminals: Sequence[int]) -> int:
        """A walk around a tree visits its terminals in a cycle, and is twice as long as it."""
        count = len(terminals)
        if count < 3:
            return self._from(terminals[0])[terminals[1]] if count == 2 else 0
        rows = [self._from(terminal) for terminal in terminals[:-1]]
        cycle = max(
            rows[a][terminals[b]] + rows[a][terminals[c]] + rows[b][terminals[c]]
            for a, b, c in combinations(range(count), 3)
        )
        if count > 3:
            # Less its longest leg, the cycle is a spanning tree of the terminals.
            cycle = max(cycle, -(-_prim(rows, terminals) * count // (count - 1)))
        return (cycle + 1) // 2

    def _best_tables(self, choices: frozenset[Choice]) -> list[int]:
        """By node, a bound on the trees through it. It is exact unless that takes too long."""
        needed = [choice for choice in choices if not any(other < choice for other in choices)]
        needed.sort(key=lambda choice: (len(choice), sorted(choice)))
        size = 2
        while 3 ** (size + 1) * (len(self._neighbours) + 30) <= _TABLE_WORK:
            size += 1
        starts = [max(min(n, len(needed) - size), 0) for n in range(0, len(needed), size)]
        tables = [self._table(tuple(needed[start : start + size])) for start in starts]
        return [max(column) for column in zip(*tables, strict=True)]

    def _group_steiner(self, choices: tuple[Choice, ...]) -> list[int]:
        """Dreyfus and Wagner's recurrence, starting from sets of nodes instead of single ones."""
        if len(choices) == 1:
            return self._spread([(0, node) for node in choices[0]])
        sums = []
        for size in range(1, len(choices)):
            for part in combinations(choices[1:], size):
                rest = tuple(choice for choice in choices if choice not in part)
                sums.append(map(add, self._table(part), self._table(rest)))
        return self._spread([(min(at), node) for node, at in enumerate(zip(*sums, strict=True))])

    def _distances(self, source: int) -> list[int]:
        return self._spread([(0, source)])

    def _spread(self, heap: list[tuple[int, int]]) -> list[int]:
        """Dijkstra's algorithm, from lengths at some nodes."""
        self._tick()
        heapify(heap)
        lengths = [-1] * len(self._neighbours)
        while heap:
            length, node = heappop(heap)
            if lengths[node] < 0:
                lengths[node] = length
                for other, step in self._neighbours[node]:
                    if lengths[other] < 0:
                        heappush(heap, (length + step, other))
        return lengths


class Passages:
    """The nodes that every path from one source must pass, as masks with a bit for each node."""

    def __init__(self, neighbours: Neighbours, source: int) -> None:
        self._gates = _gates(neighbours, source)
        self._masks = {source: 1 << source}
        self.to_any = cache(lambda choice: reduce(and_, map(self.to, choice)))

    def to(self, node: int) -> int:
        """Both ends are included."""
        path = []
        while node not in self._masks:
            path.append(node)
            node = self._gates[node]
        mask = self._masks[node]
        for node in reversed(path):
            mask = self._masks[node] = mask | 1 << node
        return mask


def _gates(neighbours: Neighbours, source: int) -> dict[int, int]:
    """By node, the nearest other one that cuts it off from the source, by Tarjan's low points."""
    parents: dict[int, int] = {}
    stack = [(source, source)]
    while stack:
        node, parent = stack.pop()
        if node not in parents:
            parents[node] = parent
            stack += [(other, node) for other, _ in neighbours[node] if other not in parents]
    order = {node: number for number, node in enumerate(parents)}
    low = dict(order)
    for node, parent in reversed(parents.items()):
        low[node] = min([low[node], *(order[other] for other, _ in neighbours[node])])
        low[parent] = min(low[parent], low[node])
    gates: dict[int, int] = {}
    for node, parent in parents.items():
        gates[node] = parent if low[node] >= order[parent] else gates[parent]
    return gates


def _prim(rows: list[list[int]], terminals: Sequence[int]) -> int:
    """The length of a least spanning tree. `rows` are the distances from all but the last."""
    total, gaps = 0, {n: row[terminals[-1]] for n, row in enumerate(rows)}
    while gaps:
        nearest = min(gaps, key=gaps.__getitem__)
        total += gaps.pop(nearest)
        gaps = {n: min(gap, rows[nearest][terminals[n]]) for n, gap in gaps.items()}
    return total
