"""Dreyfus and Wagner's table of trees, and the cheapest way to share the groups among trees.

A set of terminals is a bit mask. The table holds, for each set and node, the cost of the cheapest
tree that contains both. The last terminal needs no bit in it, since it can be that node.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from evostudio.progress import Progress
from evostudio.steiner.graphs import Edge, Graph, Groups, Pulse, ordered, pulsing, shortest_path
from evostudio.steiner.metrics import Costs, metric_of

Masks = NDArray[np.int64]

STEP = "Connecting the groups"
BATCH_CELLS = 2**16
"""Costs added in one call of numpy: enough to hide its overhead, few enough to stay in cache."""


def cheapest_forest(graph: Graph, groups: Groups, progress: Progress, pulse: Pulse) -> set[Edge]:
    """A minimum forest for disjoint groups in a connected graph."""
    nodes = list(graph)
    place = {node: number for number, node in enumerate(nodes)}
    numbered = {
        place[node]: {place[neighbour]: weight for neighbour, weight in around.items()}
        for node, around in pulsing(graph.items(), pulse)
    }
    table = _Table(numbered, [place[node] for group in groups for node in group], progress, pulse)
    masks, used = [], 0
    for group in groups:
        masks.append((2 ** len(group) - 1) << used)
        used += len(group)
    edges = (edge for tree in _branches(table, masks) for edge in table.edges(tree))
    return {ordered(nodes[a], nodes[b]) for a, b in edges}


def _branches(table: _Table, groups: list[int]) -> tuple[int, ...]:
    """The terminals of each tree. The first group's tree takes in some choice of the others."""

    @cache
    def best(terminals: int) -> tuple[float, tuple[int, ...]]:
        if not terminals:
            return 0.0, ()
        first, *others = (group for group in groups if group & terminals)
        options = []
        for count in range(len(others) + 1):
            for joined in combinations(others, count):
                tree = first + sum(joined)
                cost, trees = best(terminals - tree)
                options.append((cost + table.cost(tree), (tree, *trees)))
        return min(options, key=lambda option: option[0])

    return best(sum(groups))[1]


def _halves(bits: Masks) -> Masks:
    """One side of every split in two. `bits` has a column of single bits for each set."""
    halves = np.zeros((2 ** (len(bits) - 1), bits.shape[1]), np.int64)
    for number, bit in enumerate(bits[:-1]):
        np.add(halves[: 2**number], bit, out=halves[2**number : 2 ** (number + 1)])
    return halves[1:]


class _Table:
    def __init__(self, graph: Graph, terminals: list[int], progress: Progress, pulse: Pulse):
        self._graph, self._terminals, self._pulse = graph, terminals, pulse
        self._progress, self._done = progress, 0.0
        self._metric = metric_of(graph, pulse)
        self._bits = [2**number for number in range(len(terminals) - 1)]
        self._costs = np.empty((2 ** len(self._bits), len(graph)))
        self._fill()

    def cost(self, terminals: int) -> float:
        return float(self._costs[self._rooted(terminals)])

    def edges(self, terminals: int) -> Iterator[Edge]:
        """Retrace a tree's choices, which is cheaper than storing them for every cell."""
        pending = [self._rooted(terminals)]
        while pending:
            self._report()
            mask, node = pending.pop()
            if mask.bit_count() == 1:
                fork = self._terminals[mask.bit_length() - 1]
            else:
                halves = _halves(np.array([[bit] for bit in self._bits if bit & mask]))
                forked = self._forked(np.array([mask]), halves)[0]
                fork = int((forked + self._metric.distances(node)).argmin())
                at_fork = self._costs[:, fork]
                half = int(halves[(at_fork[halves] + at_fork[mask - halves]).argmin(), 0])
                pending += [(half, fork), (mask - half, fork)]
            yield from shortest_path(self._graph, node, fork, self._pulse)

    def _rooted(self, terminals: int) -> tuple[int, int]:
        last = terminals.bit_length() - 1
        return terminals - 2**last, self._terminals[last]

    def _fill(self) -> None:
        for bit, terminal in zip(self._bits, self._terminals, strict=False):
            self._report()
            self._costs[bit] = self._metric.distances(terminal)
        nodes = len(self._graph)
        for size in range(2, len(self._bits) + 1):
            layer = np.array(list(combinations(self._bits, size))).T
            batch = max(1, BATCH_CELLS // (nodes * max(2 ** (size - 1), nodes)))
            for start in range(0, layer.shape[1], batch):
                bits = layer[:, start : start + batch]
                masks = bits.sum(axis=0)
                self._costs[masks] = self._metric.spread(self._forked(masks, _halves(bits)))
                self._done += len(masks) * 2**size / 3 ** len(self._bits)

    def _forked(self, masks: Masks, halves: Masks) -> Costs:
        """For each set and node, the cheapest two trees that meet there and share out the set."""
        best = np.full((len(masks), len(self._graph)), np.inf)
        batch = max(1, BATCH_CELLS // best.size)
        for start in range(0, len(halves), batch):
            self._report()
            some = halves[start : start + batch]
            sums = self._costs.take(some, axis=0)
            sums += self._costs.take(masks - some, axis=0)
            np.minimum(best, sums.min(axis=0), out=best)
        return best

    def _report(self) -> None:
        self._progress(self._done, STEP)
