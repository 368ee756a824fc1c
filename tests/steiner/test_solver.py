import os
import random
import subprocess
import sys
from itertools import pairwise
from math import inf

import networkx as nx
import pytest

from evostudio.errors import Cancelled
from evostudio.steiner import metrics, solver, table
from evostudio.steiner.errors import DisconnectedError, TooLargeError
from evostudio.steiner.solver import Forest, Solver
from tests.steiner.oracles import assert_valid, brute_force, plain_forest
from tests.steiner.workloads import connected_graph, random_groups

WEIGHTS = [(1,), (0, 1), (0, 0.1, 0.25, 1, 2.5), tuple(range(1, 20))]


def edges_of(graph):
    return list(graph.edges(data="weight", default=1))


def python(code, **environment):
    command = [sys.executable, "-c", "from evostudio.steiner.solver import Solver\n" + code]
    return subprocess.check_output(command, env=os.environ | environment, text=True).strip()


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_cost_is_the_least_of_any_set_of_edges(weights):
    rng = random.Random(1)
    for _ in range(60):
        edges = [(rng.randrange(7), rng.randrange(7), rng.choice(weights)) for _ in range(9)]
        reused = Solver(edges)
        for _ in range(3):
            groups = [rng.sample(range(7), rng.randint(1, 3)) for _ in range(rng.randint(1, 3))]
            if (least := brute_force(edges, groups)) == inf:
                with pytest.raises(DisconnectedError):
                    reused.forest(groups)
            else:
                assert reused.forest(groups).cost == pytest.approx(least)
                assert_valid(reused.forest(groups), edges, groups)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize(("matrix_nodes", "batch_cells"), [(150, 2**16), (150, 50), (0, 2**16)])
def test_the_cost_is_that_of_the_plain_algorithm(weights, matrix_nodes, batch_cells, monkeypatch):
    monkeypatch.setattr(metrics, "MATRIX_NODES", matrix_nodes)
    monkeypatch.setattr(table, "BATCH_CELLS", batch_cells)
    rng = random.Random(matrix_nodes + batch_cells)
    for _ in range(20):
        graph = connected_graph(rng, 24, rng.randint(26, 50), weights)
        groups = random_groups(rng, graph, *rng.choice([(1, 6), (2, 3), (3, 2), (2, 2)]))
        forest = Solver(edges_of(graph)).forest(groups)
        assert forest.cost == pytest.approx(plain_forest(graph, groups))
        assert_valid(forest, edges_of(graph), groups)


def test_distances_are_those_of_networkx(monkeypatch):
    monkeypatch.setattr(solver, "CACHED_DISTANCES", 100)
    graph = connected_graph(random.Random(2), 30, 40, WEIGHTS[2])
    graph.add_edge("a", "b")
    reused = Solver(edges_of(graph))
    for node in [*graph, *graph]:
        expected = nx.single_source_dijkstra_path_length(graph, node)
        assert dict(reused.distances(node)) == pytest.approx(expected)
    assert [reused.distance("a", other) for other in ("a", "b", 0, "out")] == [0, 1, inf, inf]
    assert reused.distances("out") == {"out": 0}


def test_a_lone_member_may_be_outside_the_graph():
    one_edge = Solver([("a", "b", 2)])
    assert one_edge.forest([["out"], ["out", "out"], [], ["a"]]) == Forest(0, ())
    for group in (["a", "out"], ["out", "a"], ["out", "far"]):
        with pytest.raises(DisconnectedError, match=f"'{group[0]}' and '{group[1]}'"):
            one_edge.forest([group])


def test_neither_earlier_calls_nor_the_order_of_members_settle_ties(monkeypatch):
    monkeypatch.setattr(solver, "CACHED_FORESTS", 5)
    rng = random.Random(3)
    graph = connected_graph(rng, 40, 52)
    reused = Solver(edges_of(graph))
    for _ in range(60):
        groups = random_groups(rng, graph, 2, 3)
        backwards = [group[::-1] for group in groups[::-1]]
        assert reused.forest(groups) == Solver(edges_of(graph)).forest(backwards)


def test_the_hash_seed_does_not_settle_ties():
    grid = [(str(a), str(b), 1) for a, b in nx.grid_2d_graph(5, 5).edges]
    groups = "[{'(0, 0)', '(4, 4)', '(1, 3)'}, {'(4, 0)', '(0, 4)'}]"
    code = f"print(Solver({grid}).forest({groups}))"
    assert len({python(code, PYTHONHASHSEED=seed) for seed in "123"}) == 1


def test_trees_and_rings_need_no_numpy_and_have_no_limit():
    code = """
import sys
chain = [(n, n + 1, 1) for n in range(5000)]
for edges in (chain, [*chain, (5000, 0, 1)]):
    print(Solver(edges).forest([range(0, 5000, 10)]).cost)
print({"numpy", "scipy"} & set(sys.modules))
"""
    assert python(code).split() == ["4990.0", "4990.0", "set()"]


def test_a_group_of_all_nodes_gets_a_minimum_spanning_tree():
    graph = connected_graph(random.Random(4), 200, 600, WEIGHTS[3])
    forest = Solver(edges_of(graph)).forest([graph])
    assert forest.cost == nx.minimum_spanning_tree(graph).size("weight")


def test_the_limit_counts_the_terminals_of_one_block():
    grids = [nx.relabel_nodes(nx.grid_2d_graph(3, 3), lambda p, n=n: (n, *p)) for n in range(10)]
    graph = nx.union_all(grids)
    graph.add_edges_from(((a, 2, 2), (b, 0, 0)) for a, b in pairwise(range(10)))
    corners = [(n, x, y) for n in range(10) for x in (0, 2) for y in (0, 2)]
    assert Solver(edges_of(graph)).forest([corners]).cost == 10 * 6 + 9


@pytest.mark.parametrize(
    ("side", "terminals", "message"),
    [(16, 19, "19 nodes.*limited to 18"), (40, 18, "1,674 MB.*limit is 1,000 MB")],
)
def test_a_problem_past_a_limit_is_refused_before_any_search(side, terminals, message):
    steps = set()
    grid = Solver(edges_of(nx.grid_2d_graph(side, side)), lambda _, step: steps.add(step))
    group = [(2 + n % 5 * 3, 2 + n // 5 * 3) for n in range(terminals)]
    with pytest.raises(TooLargeError, match=message):
        grid.forest([group])
    assert table.STEP not in steps


def test_cancelling_at_any_report_leaves_the_solver_usable(monkeypatch):
    monkeypatch.setattr(solver, "PULSES_PER_REPORT", 8)
    rng = random.Random(5)
    graph = connected_graph(rng, 40, 60)
    groups, fractions, left = random_groups(rng, graph, 2, 3), [], inf

    def progress(fraction, step):
        nonlocal left
        fractions.append(fraction)
        if (left := left - 1) == 0:
            raise Cancelled

    whole = Solver(edges_of(graph), progress)
    fractions.clear()
    expected = whole.forest(groups)
    assert 0 < max(fractions) <= 1
    for stop in range(1, len(fractions)):
        left = inf
        stopped = Solver(edges_of(graph), progress)
        left = stop
        with pytest.raises(Cancelled):
            stopped.forest(groups)
        assert stopped.forest(groups) == expected
