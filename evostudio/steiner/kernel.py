"""Shrinking a problem by steps that keep its optimum, and the limits on what may remain."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from evostudio.steiner.errors import TooLargeError
from evostudio.steiner.graphs import Edge, Graph, Groups, Pulse, ordered, pulsing

MAX_TERMINALS = 18
"""Each further terminal triples the time."""
MAX_TABLE_BYTES = 1_000_000_000

Route = Edge | list["Route"]
"""The original edges that one remaining edge stands for, nested so that joining two is quick."""


class Kernel:
    """What remains of a connected graph and its disjoint groups after the reductions."""

    def __init__(self, graph: Graph, groups: Groups, pulse: Pulse) -> None:
        self.graph = {node: dict(around) for node, around in pulsing(graph.items(), pulse)}
        self._group = {node: group for group in map(set, groups) for node in group}
        self._routes: dict[Edge, Route] = {}
        self._taken: list[Route] = []
        self._changed = dict.fromkeys(graph)
        while self._changed and self._group:
            nodes, self._changed = self._changed, {}
            for node in pulsing(nodes, pulse):
                if node in self._group:
                    self._attach(node)
                elif node in self.graph and len(self.graph[node]) <= 2:
                    self._bypass(node)
        distinct = {id(group): group for group in self._group.values()}
        self.groups: Groups = tuple(sorted(tuple(sorted(group)) for group in distinct.values()))

    def check_size(self) -> None:
        terminals, nodes = len(self._group), len(self.graph)
        if terminals > MAX_TERMINALS:
            raise TooLargeError(
                f"After simplifying, {terminals} nodes are left to connect in one part of the "
                f"graph with cycles. An exact answer is limited to {MAX_TERMINALS}. "
                "Use fewer or smaller groups."
            )
        if terminals > 2 and (size := 8 * nodes * 2 ** (terminals - 1)) > MAX_TABLE_BYTES:
            raise TooLargeError(
                f"After simplifying, connecting {terminals} nodes among {nodes:,} exactly needs "
                f"{size / 1e6:,.0f} MB of memory. The limit is {MAX_TABLE_BYTES / 1e6:,.0f} MB. "
                "Use fewer or smaller groups."
            )

    def expand(self, edges: Iterable[Edge]) -> set[Edge]:
        """Turn a forest of the kernel into one of the original graph."""
        found, routes = set(), [*self._taken, *(self._routes.get(edge, edge) for edge in edges)]
        while routes:
            if isinstance(route := routes.pop(), list):
                routes += route
            else:
                found.add(route)
        return found

    def _bypass(self, node: int) -> None:
        """A node in no group is useless as a leaf, and with two edges is only passed through."""
        ends = self._remove(node)
        if len(ends) == 2:
            (a, first, to_a), (b, second, to_b) = ends
            self._link(a, b, first + second, [to_a, to_b])

    def _attach(self, node: int) -> None:
        """Take a terminal's only edge, or a cheapest one that leads to its own group.

        A forest without that edge leaves the terminal by one that is no cheaper on its way to
        the same neighbour, and swapping the two disconnects nothing.
        """
        around, group = self.graph[node], self._group[node]
        least = min(around.values())
        for other, weight in around.items():
            if weight == least and (other in group or len(around) == 1):
                # Moving the fewer edges keeps a hub with many spokes from taking quadratic time.
                self._contract(*sorted((node, other), key=lambda end: len(self.graph[end])))
                return

    def _contract(self, gone: int, kept: int) -> None:
        for neighbour, weight, route in self._remove(gone):
            if neighbour == kept:
                self._taken.append(route)
            else:
                self._link(kept, neighbour, weight, route)
        small, large = sorted((self._group.pop(end, {end}) for end in (gone, kept)), key=len)
        if small is not large:
            large |= small
            self._group.update(dict.fromkeys(small, large))
        large.remove(gone)
        self._group.pop(gone, None)
        if len(large) > 1:
            self._group[kept] = large
        else:
            self._group.pop(kept, None)

    def _remove(self, node: int) -> list[tuple[int, float, Route]]:
        ends = []
        for neighbour, weight in self.graph.pop(node).items():
            del self.graph[neighbour][node]
            edge = ordered(node, neighbour)
            ends.append((neighbour, weight, self._routes.pop(edge, edge)))
            self._changed[neighbour] = None
        return ends

    def _link(self, a: int, b: int, weight: float, route: Route) -> None:
        if weight < self.graph[a].get(b, inf):
            self.graph[a][b] = self.graph[b][a] = weight
            self._routes[ordered(a, b)] = route
