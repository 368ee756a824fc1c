"""Seeded random graphs, and the instances of the PACE 2018 challenge."""

import csv
import gzip

import networkx as nx


def connected_graph(rng, nodes, edges, weights=(1,)):
    """A uniformly random tree, with random edges added."""
    graph = nx.from_prufer_sequence([rng.randrange(nodes) for _ in range(nodes - 2)])
    while graph.number_of_edges() < edges:
        graph.add_edge(*rng.sample(range(nodes), 2))
    for _, _, data in graph.edges(data=True):
        data["weight"] = rng.choice(weights)
    return graph


def random_groups(rng, graph, count, size):
    members = rng.sample(list(graph), count * size)
    return [members[start::count] for start in range(count)]


def pace_optima(folder):
    with (folder / "optima.csv").open(encoding="utf-8") as file:
        return {row["file"]: int(row["optimum"]) for row in csv.DictReader(file)}


def pace_instance(path):
    graph, terminals = nx.Graph(), []
    with gzip.open(path, "rt") as file:
        for line in file:
            match line.split():
                case ["E", a, b, weight]:
                    graph.add_edge(int(a), int(b), weight=int(weight))
                case ["T", terminal]:
                    terminals.append(int(terminal))
    return graph, terminals
