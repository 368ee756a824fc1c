from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import networkx as nx
import numpy as np
import pytest

from evostudio.errors import InputError
from evostudio.steiner.errors import DisconnectedError
from evostudio.steiner.forest import steiner_forest
from tests.steiner.oracles import assert_valid
from tests.steiner.workloads import pace_instance, pace_optima


def graph_of(*paths):
    graph = nx.Graph()
    for path in paths:
        nx.add_path(graph, path)
    return graph


def test_sharing_a_detour_is_cheaper_than_each_groups_own_tree():
    """Figure 5 of Bykau, Mylopoulos, Rizzolo and Velegrakis."""
    graph = graph_of("xabcy", "uefgv", "ijkm", "xiu", "ymv")
    assert steiner_forest(graph, [{"x", "y"}]).cost == 4
    assert steiner_forest(graph, [{"u", "v"}]).cost == 4
    forest = steiner_forest(graph, [{"x", "y"}, {"u", "v"}])
    assert forest.cost == 7
    assert nx.utils.graphs_equal(nx.Graph(forest.edges), graph_of("ijkm", "xiu", "ymv"))


def test_groups_may_overlap_and_lie_in_different_components():
    graph = graph_of("abcd", [1, (2, 3), frozenset()])
    graph.add_node("alone")
    groups = [["a", "c"], ["b", "d"], ["c", "a"], [1, frozenset()], ["alone"], []]
    assert steiner_forest(graph, map(iter, groups)).cost == 5
    assert steiner_forest(nx.Graph(), []).edges == ()


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
def test_direction_is_ignored_and_the_cheapest_parallel_edge_counts(kind):
    graph = kind()
    graph.add_weighted_edges_from([("a", "b", 5), ("b", "a", 0.5), ("c", "b", 0), ("c", "c", 1)])
    forest = steiner_forest(graph, [["a", "c"]])
    assert forest.cost == 0.5
    if graph.is_directed():
        assert forest.edges == (("b", "a"), ("c", "b"))


def test_the_weight_can_be_any_attribute_or_none():
    graph = graph_of("abc")
    graph.add_edge("a", "c", weight=1.5, length=9)
    costs = [steiner_forest(graph, [["a", "c"]], name).cost for name in ("weight", "length", None)]
    assert costs == [1.5, 2, 1]


@pytest.mark.parametrize("half", [Fraction(1, 2), Decimal("0.5"), np.float32(0.5)])
def test_any_kind_of_number_is_a_weight(half):
    assert steiner_forest(nx.Graph([("a", "b", {"weight": half})]), [["a", "b"]]).cost == 0.5


@pytest.mark.parametrize("bad", [-1, nan, inf, np.float32(inf), 10**400, "2", None, Decimal("nan")])
def test_a_bad_weight_is_named_with_its_edge(bad):
    with pytest.raises(InputError, match="edge from 'a' to 'b' has the weight"):
        steiner_forest(nx.Graph([("a", "b", {"weight": bad})]), [["a", "b"]])


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ([["a", "b"], ["z"]], "Group 2 names 'z', which is not a node"),
        ([["a", ["b"]]], r"Group 1 names \['b'\]"),
        (["a", "b"], "Group 1 is 'a', not a collection"),
        ([1, 2], "Group 1 is 1, not a collection"),
    ],
)
def test_a_bad_group_is_named(groups, message):
    with pytest.raises(InputError, match=message):
        steiner_forest(graph_of("ab"), groups)


@pytest.mark.parametrize("far", ["c", "e"])
def test_a_group_that_cannot_be_connected_is_refused(far):
    with pytest.raises(DisconnectedError, match=f"'a' and '{far}' are in one group"):
        steiner_forest(graph_of("ab", "cd", "e"), [["a", "b", far]])


@pytest.mark.parametrize("number", [1, 3, 11, 13, 27, 53, 69])
def test_pace_instances_give_their_optimum(data, number):
    name = f"instance{number:03}.gr.gz"
    graph, terminals = pace_instance(data / "steiner" / name)
    forest = steiner_forest(graph, [terminals])
    assert forest.cost == pace_optima(data / "steiner")[name]
    assert_valid(forest, graph.edges(data="weight"), [terminals])
