"""What must not be carried over when one entity takes the place of another that exists."""

from __future__ import annotations

from evostudio.changes.operations import Operation
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent, unite
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.refactoring.mentions import parent_links, relatives
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element

_ALL_DIFFERENT = v.terms("owl:members owl:distinctMembers")
_SETS = (*_ALL_DIFFERENT, *v.terms("owl:unionOf owl:intersectionOf owl:oneOf owl:disjointUnionOf"))


def circular(snapshot: Snapshot, old: Term, new: Term, region: Element) -> Extent:
    """The statements that would relate `new` to itself, or make it its own ancestor."""
    between = [*snapshot.timed(old, None, new), *snapshot.timed(new, None, old)]
    found = unite({}, {triple: valid & region for triple, valid in between})
    above = relatives(snapshot, new, region, upward=True)
    for triple, time in parent_links(snapshot, None, old, region).items():
        unite(found, {triple: time & above.get(triple[0], NEVER)})
    for triple, time in parent_links(snapshot, old, None, region).items():
        ancestors = relatives(snapshot, triple[2], time, upward=True)
        unite(found, {triple: ancestors.get(new, NEVER)})
    return found


def drop_from_shared_lists(draft: Draft, old: Term, new: Term, region: Element) -> None:
    """Take `old` out of each set that lists `new` too, or `new` would be disjoint from itself."""
    for (cell, _, _), valid in list(draft.timed(None, v.FIRST, old)):
        for owner, time in _owners(draft, cell, valid & region):
            members = _members(draft, owner[2], time) if owner[1] in _SETS else []
            for both in [during for member, during in members if member == new]:
                if owner[1] in _ALL_DIFFERENT and sum(bool(t & both) for _, t in members) <= 2:
                    draft.apply(edits.remove(draft, owner, both))
                else:
                    draft.apply(_spliced_out(draft, cell, both))


def _owners(snapshot: Snapshot, cell: Term, time: Element) -> list[tuple[Triple, Element]]:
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


def _members(snapshot: Snapshot, head: Term, time: Element) -> list[tuple[Term, Element]]:
    work, seen, found = [(head, time)], {head}, []
    for node, during in work:
        for (_, predicate, value), valid in snapshot.timed(node):
            if predicate == v.FIRST and valid & during:
                found.append((value, valid & during))
            elif predicate == v.REST and is_blank(value) and value not in seen:
                seen.add(value)
                work.append((value, valid & during))
    return found


def _spliced_out(snapshot: Snapshot, cell: Term, time: Element) -> list[Operation]:
    before, own = list(snapshot.timed(o=cell)), list(snapshot.timed(cell))
    bridges = [
        Operation(True, (subject, predicate, rest[2]), time & valid & held)
        for (subject, predicate, _), valid in before
        for rest, held in own
        if rest[1] == v.REST
    ]
    return [Operation(False, triple, time) for triple, _ in before + own] + bridges
