"""Steiner forests and trees on sparse random graphs, against steinerpy and plain Algorithm 1.

Each figure is the mean over the seeded graphs of the best time for one call, edges included.
"""

import logging
import random
import time
from functools import partial
from statistics import mean

from evostudio.steiner.forest import steiner_forest
from tests.benchmarks.harness import Cost, Figure, Unavailable
from tests.steiner.oracles import algorithm_1
from tests.steiner.workloads import connected_graph, random_groups

GRAPHS = 10


def ours(graph, groups):
    return steiner_forest(graph, groups).cost


def plain(graph, groups):
    [(cost, _)] = algorithm_1(graph, groups).values()
    return cost


def with_steinerpy(graph, groups):
    try:
        from steinerpy import SteinerProblem
    except ImportError:
        raise Unavailable("steinerpy is missing; install the bench extra") from None
    logging.disable(logging.INFO)
    return SteinerProblem(graph, groups).get_solution().objective


def timed(solve, graph, groups):
    graph = graph.copy()
    start = time.perf_counter()
    cost = solve(graph, groups)
    return Cost(time.perf_counter() - start, 0, str(round(cost)))


def milliseconds(bench, solvers, nodes, edges, count, size):
    for solve in solvers:
        # Imports are paid for here, on a graph that no reduction solves.
        solve(connected_graph(random.Random(0), 20, 60), [list(range(5))])
    rows = []
    for seed in range(GRAPHS):
        rng = random.Random(seed)
        graph = connected_graph(rng, nodes, edges)
        groups = random_groups(rng, graph, count, size)
        costs = bench.best(*(partial(timed, solve, graph, groups) for solve in solvers))
        if len({cost.output for cost in costs}) > 1:
            raise RuntimeError(f"The solvers disagree on graph {seed}: {costs}")
        rows.append([1000 * cost.seconds for cost in costs])
    return map(mean, zip(*rows, strict=True))


def measure(bench):
    own, peer = milliseconds(bench, [ours, with_steinerpy], 250, 275, 2, 3)
    yield Figure("Steiner forest, 250 nodes, 2 groups of 3", own, "ms", peer, "steinerpy", 1 / 100)
    own, peer, slow = milliseconds(bench, [ours, with_steinerpy, plain], 57, 65, 1, 10)
    name = "Steiner tree, 57 nodes, 10 terminals"
    yield Figure(name, own, "ms", peer, "steinerpy", 1)
    yield Figure(name, own, "ms", slow, "plain Algorithm 1", 1 / 500)
