"""The minimum Steiner forest of a networkx graph."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from evostudio.errors import InputError
from evostudio.steiner.solver import Forest, N, Solver

if TYPE_CHECKING:
    import networkx as nx


def steiner_forest(
    graph: nx.Graph, groups: Iterable[Iterable[N]], weight: str | None = "weight"
) -> Forest[N]:
    """The cheapest edges that connect the members of each group. The answer is always exact.

    Direction is ignored, and of parallel edges the cheapest counts. `weight` names the edge
    attribute; an edge without it weighs 1, and with `None` all do. Each edge of the answer is
    given in the direction that it has in the graph.

    Raises `InputError` for a bad weight or an unknown node, `DisconnectedError` for a group that
    no edges connect, and `TooLargeError` for a problem past the limits.
    """
    members = [_members(graph, group, number) for number, group in enumerate(groups, 1)]
    if weight is None:
        edges = [(a, b, 1) for a, b in graph.edges()]
    else:
        edges = list(graph.edges(data=weight, default=1))
    forest = Solver(edges).forest(members)
    if not graph.is_directed():
        return forest
    chosen = {*forest.edges, *((b, a) for a, b in forest.edges)}
    directed: dict[frozenset[N], tuple[N, N]] = {}
    for a, b, _ in sorted((edge for edge in edges if edge[:2] in chosen), key=lambda e: e[2]):
        directed.setdefault(frozenset((a, b)), (a, b))
    return Forest(forest.cost, tuple(directed[frozenset(edge)] for edge in forest.edges))


def _members(graph: nx.Graph, group: Iterable[N], number: int) -> list[N]:
    # A string would be read letter by letter, and a flat list of names would then cost nothing.
    if isinstance(group, str | bytes) or not isinstance(group, Iterable):
        raise InputError(
            f"Group {number} is {group!r}, not a collection of nodes. "
            "For a single group, write [[a, b, c]]."
        )
    members = list(group)
    for member in members:
        if member not in graph:
            raise InputError(f"Group {number} names {member!r}, which is not a node of the graph.")
    return members
