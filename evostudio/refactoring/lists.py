"""Read and shorten the RDF lists inside axioms, at each point of time."""

from __future__ import annotations

from evostudio.changes.operations import Operation
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element

ALL_DIFFERENT = v.terms("owl:members owl:distinctMembers")
"""They hold the members of an axiom that makes classes, properties or individuals differ."""


def owners(snapshot: Snapshot, cell: Term, time: Element) -> list[tuple[Triple, Element]]:
    """The triples whose object is the list that holds a cell."""
    work, seen, found = [(cell, time)], {cell}, []
    for node, during in work:
        for triple, valid in snapshot.timed(o=node):
            if triple[1] != v.REST:
                found.append((triple, valid & during))
            elif triple[0] not in seen:
                seen.add(triple[0])
                work.append((triple[0], valid & during))
    return found


def members(snapshot: Snapshot, head: Term, time: Element) -> list[tuple[Term, Element]]:
    work, seen, found = [(head, time)], {head}, []
    for node, during in work:
        for (_, predicate, value), valid in snapshot.timed(node):
            if predicate == v.FIRST and valid & during:
                found.append((value, valid & during))
            elif predicate == v.REST and is_blank(value) and value not in seen:
                seen.add(value)
                work.append((value, valid & during))
    return found


def spliced_out(snapshot: Snapshot, cell: Term, time: Element) -> list[Operation]:
    before, own = list(snapshot.timed(o=cell)), list(snapshot.timed(cell))
    bridges = [
        Operation(True, (subject, predicate, rest[2]), time & valid & held)
        for (subject, predicate, _), valid in before
        for rest, held in own
        if rest[1] == v.REST
    ]
    return [Operation(False, triple, time) for triple, _ in before + own] + bridges
