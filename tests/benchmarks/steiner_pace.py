"""Every PACE 2018 instance in the data folder must give a tree of its published optimum."""

import sys
import time

from evostudio.steiner.forest import steiner_forest
from tests.benchmarks.harness import Figure
from tests.steiner.oracles import assert_valid
from tests.steiner.workloads import pace_instance, pace_optima


def measure(bench):
    folder = bench.data("steiner")
    optima, costs, seconds = pace_optima(folder), [], []
    for name in optima:
        graph, terminals = pace_instance(folder / name)
        start = time.perf_counter()
        forest = steiner_forest(graph, [terminals])
        seconds.append(time.perf_counter() - start)
        assert_valid(forest, graph.edges(data="weight"), [terminals])
        costs.append(forest.cost)
    print(f"Solved in {sum(seconds):.1f} s, the slowest in {max(seconds):.1f} s", file=sys.stderr)
    wrong = sum(cost != optimum for cost, optimum in zip(costs, optima.values(), strict=True))
    yield Figure("PACE instances off their optimum", wrong, "instances", len(optima), "all", 0)
