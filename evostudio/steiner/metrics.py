"""Shortest distances as arrays, for a connected graph whose nodes are 0 to n - 1."""

from __future__ import annotations

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from evostudio.steiner.graphs import Graph, Pulse, pulsing

Costs = NDArray[np.float64]

MATRIX_NODES = 150
"""Up to about here, n² steps in numpy are quicker than one call of scipy's Dijkstra."""


class Metric(Protocol):
    def distances(self, node: int) -> Costs:
        """From one node to every node."""

    def spread(self, rows: Costs) -> Costs:
        """For each row and node, the least of any node's cost plus its distance from there."""


def metric_of(graph: Graph, pulse: Pulse) -> Metric:
    return Matrix(graph) if len(graph) <= MATRIX_NODES else Sparse(graph, pulse)


class Matrix:
    """All pairs at once, by Floyd and Warshall's algorithm."""

    def __init__(self, graph: Graph) -> None:
        self._matrix = matrix = np.full((len(graph), len(graph)), np.inf)
        starts = [node for node, around in graph.items() for _ in around]
        ends = [neighbour for around in graph.values() for neighbour in around]
        matrix[starts, ends] = [weight for around in graph.values() for weight in around.values()]
        np.fill_diagonal(matrix, 0)
        for row in matrix:
            np.minimum(matrix, row[:, None] + row, out=matrix)

    def distances(self, node: int) -> Costs:
        return self._matrix[node, :]

    def spread(self, rows: Costs) -> Costs:
        spread: Costs = (rows.T[:, :, None] + self._matrix[:, None, :]).min(axis=0)
        return spread


class Sparse:
    """One search for each row, from an added node whose edges weigh what the row says."""

    def __init__(self, graph: Graph, pulse: Pulse) -> None:
        # scipy takes longer to import than most problems take to solve.
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        self._dijkstra, self._size = dijkstra, len(graph)
        weights, ends, offsets = list[float](), list[int](), [0]
        for around in pulsing([*graph.values(), dict.fromkeys(graph, 0.0)], pulse):
            weights += around.values()
            ends += around
            offsets.append(len(ends))
        self._edges = csr_array(
            (np.array(weights), np.array(ends, np.int32), np.array(offsets, np.int32)),
            shape=(self._size + 1, self._size + 1),
        )

    def distances(self, node: int) -> Costs:
        found: Costs = self._dijkstra(self._edges, indices=node)[:-1]
        return found

    def spread(self, rows: Costs) -> Costs:
        spread = np.empty_like(rows)
        for number, row in enumerate(rows):
            self._edges.data[-self._size :] = row
            spread[number] = self.distances(self._size)
        return spread
