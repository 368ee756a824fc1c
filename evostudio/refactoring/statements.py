"""Whole statements that mention an entity, with their expressions and annotations."""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.changes.operations import Operation
from evostudio.ontology.extents import Extent, group_extent, notes_extent, unite
from evostudio.ontology.notes import POINTERS
from evostudio.rdf import vocabulary as v
from evostudio.rdf.labelling import digest
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.refactoring.mentions import mentions, replaced
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element


def statements(snapshot: Snapshot, entity: Term, region: Element) -> Extent:
    """The top triple of each statement that mentions the entity, however deep inside."""
    return heads(snapshot, mentions(snapshot, entity, region))


def heads(snapshot: Snapshot, extent: Extent) -> Extent:
    """The top triple of each statement that these triples belong to."""
    found: Extent = {}
    for triple, time in extent.items():
        for head, during in _heads(snapshot, triple, time):
            unite(found, {head: during})
    return found


def whole(snapshot: Snapshot, head: Triple, region: Element) -> Extent:
    """The triples that spell out and annotate a statement."""
    if is_blank(head[0]):
        return group_extent(snapshot, head[0], region)
    extent: Extent = {}
    work = [(head, region)]
    while work:
        triple, during = work.pop()
        if during := during - extent.get(triple, NEVER):
            unite(extent, {triple: during})
            inner = snapshot.timed(triple[2]) if is_blank(triple[2]) else ()
            work += [(each, valid & during) for each, valid in inner]
    return unite(extent, notes_extent(snapshot, head, region))


def copy(extent: Extent, old: Term, new: Term) -> list[Operation]:
    """A statement said of another entity, on blank nodes of its own."""
    nodes = {term for triple in extent for term in triple if is_blank(term)}
    names = {node: f"_:b{digest(f'{node} {old} {new}')[:20]}n0" for node in nodes} | {old: new}
    return [Operation(True, replaced(triple, names), time) for triple, time in extent.items()]


def _heads(snapshot: Snapshot, triple: Triple, time: Element) -> Iterator[tuple[Triple, Element]]:
    """An annotation's pointers have no head: they go with the statement that they point at."""
    work, seen = [(triple, time)], {triple}
    for triple, time in work:
        if not is_blank(triple[0]):
            yield triple, time
        elif triple[1] not in POINTERS:
            above = unite({}, {t: valid & time for t, valid in snapshot.timed(o=triple[0])})
            owners = [row for row in above.items() if row[0][1] != v.ANNOTATED_SOURCE]
            work += [row for row in owners if row[0] not in seen]
            seen.update(above)
            if not owners:
                yield _top(snapshot, triple[0], time), time


def _top(snapshot: Snapshot, node: Term, time: Element) -> Triple:
    """The triple that stands for a statement with no named subject, such as a general axiom."""
    own = (triple for triple, valid in snapshot.timed(node) if valid & time)
    return min(own, key=lambda t: (t[1] != v.SUBCLASS_OF, t[1] == v.TYPE, t))
