"""A change as one SPARQL update, which does no more when it is applied a second time."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from math import prod

from evostudio.publishing.change import Change
from evostudio.publishing.contents import Contents
from evostudio.rdf.blanks import Group
from evostudio.rdf.terms import Term, Triple, is_blank

# A pattern is a join for each triple, and stores plan long joins slowly or run out of stack.
MAX_PATTERN = 120
_MAX_MATCHES = 50_000


class TooIntricate(Exception):
    """A blank node group that a server should not be asked to search for."""


def statements(triples: Iterable[Triple]) -> str:
    return "".join(f"{s} {p} {_shield(o)} .\n" for s, p, o in triples)


def _shield(term: Term) -> Term:
    """SPARQL lets a parser expand code points first, even one after an escaped backslash."""
    if "\\\\" not in term:
        return term
    return re.sub(r"\\\\([uU])|\\.", lambda m: rf"\\\u{ord(m[1]):04X}" if m[1] else m[0], term)


def replacement(graph: Term, triples: Iterable[Triple]) -> str:
    return f"DROP SILENT GRAPH {graph} ;\n{_data('INSERT', graph, triples)}"


def update(graph: Term, change: Change, served: Contents, wanted: Contents) -> str:
    patterns = _Patterns(graph, served, wanted)
    steps = [_data("DELETE", graph, sorted(change.deleted))] if change.deleted else []
    for group in {group.key: group for group in change.deleted_groups}.values():
        template = _within(graph, statements(_with_variables(group).triples))
        steps.append(f"DELETE {{ {template} }} WHERE {{ {patterns.exactly(group)} }}")
    if change.restored:
        steps.append(_data("INSERT", graph, change.restored))
    if change.new_groups:
        # One step inserts all that is new, so any part of that shows whether it has been taken.
        if change.new:
            witness = _within(graph, statements([min(change.new)]))
        else:
            witness = patterns.exactly(min(change.new_groups, key=lambda g: len(g.triples)))
        template = _within(graph, statements(change.inserted))
        steps.append(f"INSERT {{ {template} }} WHERE {{ FILTER NOT EXISTS {{ {witness} }} }}")
    elif change.new:
        steps.append(_data("INSERT", graph, change.new))
    return " ;\n".join(steps)


class _Patterns:
    """Patterns that match the copies of one group, and no part of another, old or new."""

    def __init__(self, graph: Term, served: Contents, wanted: Contents) -> None:
        self._graph = graph
        self._outlines: dict[str, set[Triple]] = {}
        self._sizes: dict[str, int] = {}
        self._holders: dict[Triple, set[str]] = defaultdict(set)
        for side in (served, wanted):
            for group in (group for same in side.groups.values() for group in same):
                self._outlines[group.key] = side.outline(group.triples)
                self._sizes[group.key] = len(group.nodes)
                for line in self._outlines[group.key]:
                    self._holders[line].add(group.key)

    def exactly(self, group: Group) -> str:
        if len(group.triples) > MAX_PATTERN or _matches(group) > _MAX_MATCHES:
            raise TooIntricate
        holders = sorted((self._holders[line] for line in self._outlines[group.key]), key=len)
        rivals = set.intersection(*holders) - {group.key}
        pattern = _with_variables(group)
        nodes = pattern.nodes
        filters = [f"FILTER(isBlank({node}))" for node in nodes]
        if rivals:
            filters += [_nothing_else(node, pattern, end) for node in nodes for end in (0, 2)]
        # With nothing else around its nodes, it can only match a smaller group by folding up.
        if any(self._sizes[rival] < len(nodes) for rival in rivals):
            others = ((node, ", ".join(nodes[:n])) for n, node in enumerate(nodes) if n)
            filters += [f"FILTER({node} NOT IN ({earlier}))" for node, earlier in others]
        return _within(self._graph, statements(pattern.triples) + "\n".join(filters))


def _nothing_else(node: Term, pattern: Group, end: int) -> str:
    """The node is the subject (`end` 0) or object (2) of the pattern's triples only."""
    own = (triple for triple in pattern.triples if triple[end] == node)
    known = " || ".join(f"(?p = {t[1]} && sameTerm(?x, {_shield(t[2 - end])}))" for t in own)
    other = f"?x ?p {node}" if end else f"{node} ?p ?x"
    return f"FILTER NOT EXISTS {{ {other} {f'FILTER(!({known})) ' if known else ''}}}"


def _matches(group: Group) -> int:
    """A bound on the ways to lay a group over itself, where its nodes look alike."""
    looks: dict[Term, set[tuple[Term, Term]]] = defaultdict(set)
    for s, p, o in group.triples:
        looks[s].add((p, "" if is_blank(o) else o))
    links = [(s, p, o) for s, p, o in group.triples if is_blank(o)]
    alike = Counter((s, p, frozenset(looks[o])) for s, p, o in links)
    alike_above = Counter((o, p, frozenset(looks[s])) for s, p, o in links if is_blank(s))
    return prod(count**count for count in (*alike.values(), *alike_above.values()))


def _with_variables(group: Group) -> Group:
    return group.renamed([f"?b{number}" for number in range(len(group.nodes))])


def _data(verb: str, graph: Term, triples: Iterable[Triple]) -> str:
    return f"{verb} DATA {{ {_within(graph, statements(triples))} }}"


def _within(graph: Term, text: str) -> str:
    return f"GRAPH {graph} {{\n{text}}}"
