"""Undirected graphs over numbered nodes, and the plain algorithms that the solver shares."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from math import inf
from typing import TypeVar

T = TypeVar("T")

Graph = dict[int, dict[int, float]]
"""Each node's neighbours, with the weight of the edge to each."""
Edge = tuple[int, int]
Groups = tuple[tuple[int, ...], ...]
Pulse = Callable[[], None]
"""Called for each small piece of work, so that the work can be cancelled."""


def ordered(a: int, b: int) -> Edge:
    return (a, b) if a < b else (b, a)


def pulsing(items: Iterable[T], pulse: Pulse) -> Iterator[T]:
    for item in items:
        pulse()
        yield item


class Partition:
    """Disjoint sets of nodes. A node that was never joined is alone in its set."""

    def __init__(self) -> None:
        self._parent: dict[int, int] = {}

    def find(self, node: int) -> int:
        parent, root = self._parent, node
        while root in parent:
            root = parent[root]
        while node != root:
            parent[node], node = root, parent[node]
        return root

    def join(self, a: int, b: int) -> bool:
        """Unite two sets, and say whether they were apart."""
        a, b = self.find(a), self.find(b)
        if a != b:
            self._parent[b] = a
        return a != b


def disjoint(groups: Iterable[Iterable[int]]) -> Groups:
    """The same demands in one canonical form: overlapping groups united, lone members dropped."""
    sets, nodes = Partition(), set[int]()
    for first, *others in groups:
        nodes.update(others, [first])
        for other in others:
            sets.join(first, other)
    united: dict[int, list[int]] = {}
    for node in sorted(nodes):
        united.setdefault(sets.find(node), []).append(node)
    return tuple(tuple(group) for group in united.values() if len(group) > 1)


def nearest_first(graph: Graph, source: int, pulse: Pulse) -> Iterator[tuple[float, int, int]]:
    """Dijkstra's search: each reachable node's distance, the node, and the one before it."""
    best, queue = {source: 0.0}, [(0.0, source, source)]
    while queue:
        distance, node, _ = reached = heappop(queue)
        if distance > best[node]:
            continue
        pulse()
        yield reached
        for neighbour, weight in graph[node].items():
            if (further := distance + weight) < best.get(neighbour, inf):
                best[neighbour] = further
                heappush(queue, (further, neighbour, node))


def shortest_path(graph: Graph, source: int, target: int, pulse: Pulse) -> list[Edge]:
    """The edges of a shortest path between two connected nodes."""
    before, path = {}, []
    for _, node, previous in nearest_first(graph, source, pulse):
        before[node] = previous
        if node == target:
            break
    while target != source:
        path.append(ordered(target, before[target]))
        target = before[target]
    return path
