from itertools import combinations
from random import Random

import networkx as nx
import pytest

from evostudio.query.unaware.distances import Distances, Passages


def random_graph(random, size):
    graph = nx.Graph((random.randrange(n), n) for n in range(1, size))
    graph.add_edges_from(random.sample(range(size), 2) for _ in range(random.randrange(5)))
    for edge in graph.edges.values():
        edge["weight"] = random.randint(1, 4)
    return graph, [[(b, graph[a][b]["weight"]) for b in graph[a]] for a in range(size)]


@pytest.mark.parametrize("seed", range(15))
def test_bounds_never_pass_the_cheapest_tree_and_meet_it_for_one_terminal(seed):
    random = Random(seed)
    graph, neighbours = random_graph(random, 8)
    subgraphs = (graph.subgraph(s) for n in range(1, 9) for s in combinations(graph, n))
    trees = [nx.minimum_spanning_tree(each) for each in subgraphs if nx.is_connected(each)]
    costs = {frozenset(tree): tree.size("weight") for tree in trees}
    distances = Distances(neighbours, lambda: None)
    for count in [*range(7)] * 4:
        terminals = random.sample(range(8), count)
        choices = frozenset(frozenset(random.sample(range(8), 2)) for _ in range(4))
        wanted = [*choices, *({terminal} for terminal in terminals)]
        exact = min(cost for nodes, cost in costs.items() if all(nodes & w for w in wanted))
        bound = distances.least(terminals, choices)
        assert bound == exact if count < 2 else bound <= exact


@pytest.mark.parametrize("seed", range(15))
def test_passages_are_the_nodes_on_every_path(seed):
    graph, neighbours = random_graph(Random(seed), 10)
    for source, target in combinations(graph, 2):
        always = set.intersection(*map(set, nx.all_simple_paths(graph, source, target)))
        assert Passages(neighbours, source).to(target) == sum(1 << node for node in always)
