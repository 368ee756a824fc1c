"""Blank node identity by content.

A group is a connected set of blank nodes with every triple that mentions them. Two groups are
the same when they differ only in their labels, so changing one restriction affects no other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from evostudio.rdf.labelling import Links, canonical_order, digest
from evostudio.rdf.terms import Term, Triple, is_blank


@dataclass(frozen=True, slots=True)
class Group:
    """A group's triples, its nodes in canonical order, and a hash of its content."""

    triples: list[Triple]
    nodes: list[Term]
    key: str

    def renamed(self, nodes: Sequence[Term]) -> Group:
        """The same group with other labels, given in canonical order."""
        new = dict(zip(self.nodes, nodes, strict=True))
        triples = [(new.get(s, s), p, new.get(o, o)) for s, p, o in self.triples]
        return Group(triples, list(nodes), self.key)

    def named_by_content(self, twin: int) -> Group:
        """The group under the labels that its content gives to its `twin`-th copy."""
        stem = f"_:b{self.key[:20]}" + (f"t{twin}" if twin else "")
        return self.renamed([f"{stem}n{index}" for index in range(len(self.nodes))])


def separate(triples: Iterable[Triple]) -> tuple[list[Triple], list[Group]]:
    """The triples without blank nodes, and the groups that the others form."""
    ground: list[Triple] = []
    blank: list[Triple] = []
    for triple in triples:
        (blank if triple[0][0] == "_" or triple[2][0] == "_" else ground).append(triple)
    return ground, [_group(part) for part in connected(dict.fromkeys(blank))]


def connected(triples: Iterable[Triple]) -> Iterator[list[Triple]]:
    """Triples with blank nodes, gathered by the group that they belong to."""
    owned: dict[Term, list[Triple]] = defaultdict(list)
    neighbours: dict[Term, list[Term]] = defaultdict(list)
    for triple in triples:
        subject, _, value = triple
        owned[subject if is_blank(subject) else value].append(triple)
        if is_blank(subject) and is_blank(value):
            neighbours[subject].append(value)
            neighbours[value].append(subject)
    seen: set[Term] = set()
    for start in owned:
        if start in seen:
            continue
        seen.add(start)
        nodes = [start]
        for node in nodes:
            for other in neighbours.get(node, ()):
                if other not in seen:
                    seen.add(other)
                    nodes.append(other)
        yield [triple for node in nodes for triple in owned.get(node, ())]


def match(
    groups: Iterable[Group], known: Iterable[Group] = (), reserved: Iterable[Term] = ()
) -> list[Group]:
    """`groups`, each under the labels of an equal known group, or else labelled by content.

    Labels in `reserved` stand for something else, and are not given to a new group.
    """
    waiting = defaultdict(list)
    for group in sorted(known, key=lambda group: group.nodes[0], reverse=True):
        waiting[group.key].append(group)
    result: list[Group] = []
    new: list[Group] = []
    for group in groups:
        if waiting.get(group.key):
            result.append(waiting[group.key].pop())
        else:
            new.append(group)
    taken = {node for group in result for node in group.nodes}.union(reserved)
    twins: dict[str, int] = defaultdict(int)
    for group in new:
        while True:
            named = group.named_by_content(twins[group.key])
            twins[group.key] += 1
            if taken.isdisjoint(named.nodes):
                break
        result.append(named)
    return result


def canonical(triples: Iterable[Triple]) -> list[Triple]:
    """The triples with labels that depend on content alone."""
    ground, groups = separate(triples)
    return ground + flatten(match(groups))


def flatten(groups: Iterable[Group]) -> list[Triple]:
    """The triples of all the groups."""
    return [triple for group in groups for triple in group.triples]


def _group(triples: list[Triple]) -> Group:
    nodes = list({term for s, _, o in triples for term in (s, o) if term[0] == "_"})
    if len(nodes) > 1:
        nodes = canonical_order(*_shape(nodes, triples))
    number = {node: f"_:{index}" for index, node in enumerate(nodes)}
    lines = sorted([f"{number.get(s, s)} {p} {number.get(o, o)}" for s, p, o in triples])
    return Group(triples, nodes, digest("\n".join(lines)))


def _shape(nodes: list[Term], triples: list[Triple]) -> tuple[dict[Term, str], Links]:
    facts: dict[Term, list[str]] = {node: [] for node in nodes}
    edges: dict[Term, dict[Term, list[str]]] = {node: {} for node in nodes}
    for subject, predicate, value in triples:
        if subject == value:
            facts[subject].append(f"={predicate}")
        elif not is_blank(value):
            facts[subject].append(f"+{predicate} {value}")
        elif not is_blank(subject):
            facts[value].append(f"-{predicate} {subject}")
        else:
            edges[subject].setdefault(value, []).append(f"+{predicate}")
            edges[value].setdefault(subject, []).append(f"-{predicate}")
    links = {
        node: {other: "".join(sorted(edge)) for other, edge in around.items()}
        for node, around in edges.items()
    }
    return {node: "\n".join(sorted(facts[node])) for node in nodes}, links
