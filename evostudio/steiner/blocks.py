"""Splitting a problem at the graph's cut nodes.

A block is a bridge, or a largest part that no single node's removal disconnects. The blocks of a
component form a tree, which fixes the nodes at which a group enters and leaves each of them. So
every block is a problem of its own, and a graph without cycles needs no search at all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from evostudio.steiner.graphs import Graph, Pulse, pulsing


@dataclass(frozen=True, slots=True)
class Block:
    head: int
    """The node that it shares with the block above."""
    others: list[int]


class BlockTree:
    """The blocks of a graph, numbered from the leaves up. Components are explored on first use."""

    def __init__(self, graph: Graph, pulse: Pulse) -> None:
        self._graph, self._pulse = graph, pulse
        self.blocks: list[Block] = []
        self._home: dict[int, int] = {}
        self._root: dict[int, int] = {}

    def component(self, node: int) -> int:
        """A number that exactly the nodes connected to this one share."""
        if node not in self._root:
            # Searched before anything is recorded, so that cancelling leaves no half of it.
            for block in [*self._search(node), Block(node, [node])]:
                for member in block.others:
                    self._home[member], self._root[member] = len(self.blocks), node
                self.blocks.append(block)
        return self._root[node]

    def crossings(self, group: Iterable[int]) -> Iterator[tuple[int, set[int]]]:
        """The blocks that a connected group needs, each with the nodes to connect inside it."""
        waiting: dict[int, set[int]] = {}
        for node in pulsing(group, self._pulse):
            self.component(node)
            waiting.setdefault(self._home[node], set()).add(node)
        queue = list(waiting)
        heapify(queue)
        while queue:
            self._pulse()
            number = heappop(queue)
            nodes = waiting.pop(number)
            if queue:
                head = self.blocks[number].head
                nodes.add(head)
                if (above := self._home[head]) not in waiting:
                    heappush(queue, above)
                waiting.setdefault(above, set()).add(head)
            if len(nodes) > 1:
                yield number, nodes

    def subgraph(self, number: int) -> Graph:
        """A block's edges, sorted so that ties do not depend on where the search began."""
        block = self.blocks[number]
        inside: Graph = {node: {} for node in sorted([block.head, *block.others])}
        for node in pulsing(inside, self._pulse):
            around = self._graph[node]
            # A hub in many small blocks must not be read in full for each of them.
            for neighbour in around if len(around) < len(inside) else inside:
                if neighbour in around and neighbour in inside:
                    inside[neighbour][node] = around[neighbour]
        return inside

    def _search(self, root: int) -> Iterator[Block]:
        """Hopcroft and Tarjan's search, without recursion: lineages can be long chains."""
        graph, unplaced = self._graph, list[int]()
        order, low = {root: 0}, {root: 0}
        stack = [(root, iter(graph[root]), 0)]
        while stack:
            self._pulse()
            node, neighbours, start = stack[-1]
            for neighbour in neighbours:
                if neighbour not in order:
                    order[neighbour] = low[neighbour] = len(order)
                    stack.append((neighbour, iter(graph[neighbour]), len(unplaced)))
                    unplaced.append(neighbour)
                    break
                if order[neighbour] < low[node]:
                    low[node] = order[neighbour]
            else:
                stack.pop()
                if not stack:
                    return
                parent = stack[-1][0]
                if low[node] >= order[parent]:
                    yield Block(parent, unplaced[start:])
                    del unplaced[start:]
                elif low[node] < low[parent]:
                    low[parent] = low[node]
