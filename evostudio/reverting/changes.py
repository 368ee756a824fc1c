"""Revert one change of a commit, with whatever would otherwise be left in halves."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from evostudio.changes.operations import Operation
from evostudio.changes.reduction import reduce
from evostudio.errors import InputError
from evostudio.ontology.notes import POINTERS, same_expression
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.reverting.commits import refuse_if_built_on
from evostudio.reverting.groups import keeping_groups_whole
from evostudio.store.anytime import AnyTime
from evostudio.store.commits import changes_at
from evostudio.store.records import Commit, Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store


def revert_change(store: Store, number: int, triple: Triple, force: bool = False) -> Commit | None:
    with store.transaction():
        now = Snapshot(store)
        unit = _Unit(store, store.log.get(number).number).around(triple)
        if not unit:
            raise InputError(f"commit {number} did not change {now.prefixes.show(triple)}")
        if not force:
            refuse_if_built_on(store, number, unit)
        operations = keeping_groups_whole(store, number, [each.inverse() for each in unit])
        return store.edit(reduce(operations), f"Revert one change of commit {number}")


class _Unit:
    """The changes of one commit that are joined by blank nodes or by an annotation."""

    def __init__(self, store: Store, number: int) -> None:
        self._store, self._number = store, number
        point = store.latest().point
        self._sides = [AnyTime(Snapshot(store, Version(point, n))) for n in (number - 1, number)]

    def around(self, start: Triple) -> list[Operation]:
        found = {start: self._changes(start)}
        work = [start] if found[start] else []
        visited: set[Term] = set()
        for triple in work:
            nodes = {end for end in triple[::2] if is_blank(end)} - visited
            visited |= nodes
            nearby = chain(*map(self._mentions, nodes), self._linked(triple))
            for other in nearby:
                if other not in found:
                    found[other] = self._changes(other)
                    work += [other] if found[other] else []
        return [operation for changes in found.values() for operation in changes]

    def _changes(self, triple: Triple) -> list[Operation]:
        stamps = [stamp for _, stamp in self._store.stamped(*triple)]
        return changes_at(triple, stamps[0], self._number) if stamps else []

    def _mentions(self, node: Term) -> list[Triple]:
        return [t for t, _ in chain(self._store.stamped(node), self._store.stamped(o=node))]

    def _linked(self, triple: Triple) -> Iterator[Triple]:
        """From an annotated triple to its pointers, and from a pointer to the triple."""
        subject, predicate, value = triple
        for graph in self._sides:
            if predicate in POINTERS:
                parts = [graph.objects(subject, pointer) for pointer in POINTERS]
                for s, p, o in zip(*parts, strict=False):
                    yield from (t for t in graph.triples(s, p) if same_expression(graph, t[2], o))
            for node, _, _ in graph.triples(None, v.ANNOTATED_SOURCE, subject):
                targets = graph.objects(node, v.ANNOTATED_TARGET)
                about = (node, v.ANNOTATED_PROPERTY, predicate) in graph
                if about and any(same_expression(graph, target, value) for target in targets):
                    yield from (t for t in graph.triples(node) if t[1] in POINTERS)
