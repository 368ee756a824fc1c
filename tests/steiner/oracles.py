"""Slow and obvious ways to a Steiner forest, and a check that an answer is one."""

from heapq import heappop, heappush
from itertools import combinations, count
from math import inf

import networkx as nx
import pytest

NONE = (inf, ())


def connects(edges, groups):
    parts = {}
    for a, b, *_ in edges:
        part = parts.get(a, {a}) | parts.get(b, {b})
        parts.update(dict.fromkeys(part, part))
    return all(set(group) <= parts.get(node, {node}) for group in groups for node in group)


def brute_force(edges, groups):
    """The least cost among all sets of edges that connect each group."""
    subsets = (chosen for size in range(len(edges) + 1) for chosen in combinations(edges, size))
    costs = (sum(edge[2] for edge in chosen) for chosen in subsets if connects(chosen, groups))
    return min(costs, default=inf)


def algorithm_1(graph, wanted):
    """Best-first search over (root, terminals): the cost and edges of each wanted set's tree.

    This is Algorithm 1 of Bykau, Mylopoulos, Rizzolo and Velegrakis.
    """
    bits = {node: 2**place for place, node in enumerate(frozenset().union(*wanted))}
    wanted = {sum(map(bits.get, group)): frozenset(group) for group in wanted}
    trees, found, queue, ticket = {node: {} for node in graph}, {}, [], count()

    def keep(root, terminals, cost, edges):
        trees[root][terminals] = (cost, edges)
        heappush(queue, (cost, next(ticket), root, terminals))

    for terminal, bit in bits.items():
        keep(terminal, bit, 0, ())
    while queue and len(found) < len(wanted):
        queued, _, root, terminals = heappop(queue)
        here = trees[root]
        cost, edges = here[terminals]
        if queued > cost:
            continue
        if terminals in wanted:
            found.setdefault(wanted[terminals], (cost, edges))
        for neighbour, data in graph[root].items():
            if (grown := cost + data.get("weight", 1)) < trees[neighbour].get(terminals, NONE)[0]:
                keep(neighbour, terminals, grown, (*edges, (root, neighbour)))
        others = missing = 2 ** len(bits) - 1 - terminals
        while others:
            if others in here and cost + here[others][0] < here.get(terminals | others, NONE)[0]:
                keep(root, terminals | others, cost + here[others][0], edges + here[others][1])
            others = (others - 1) & missing
    return found


def plain_forest(graph, groups):
    """The cheapest way to share the groups among the trees of Algorithm 1."""

    def choices(items):
        return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]

    def best(rest):
        if not rest:
            return 0
        return min(
            trees[rest[0].union(*joined)][0] + best([g for g in rest[1:] if g not in joined])
            for joined in choices(rest[1:])
        )

    groups = list(map(frozenset, groups))
    trees = algorithm_1(graph, [frozenset().union(*chosen) for chosen in choices(groups)[1:]])
    return best(groups)


def assert_valid(forest, edges, groups):
    """The edges exist, add up to the cost, and connect each group, and none can be spared."""
    weights = {}
    for a, b, weight in edges:
        weights[a, b] = weights[b, a] = min(weight, weights.get((a, b), inf))
    assert forest.cost == pytest.approx(sum(weights[edge] for edge in forest.edges))
    assert connects(forest.edges, groups)
    if forest.edges:
        assert nx.is_forest(nx.MultiGraph(list(forest.edges)))
    for spared in forest.edges:
        assert not connects([edge for edge in forest.edges if edge != spared], groups)
