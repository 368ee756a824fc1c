"""Keep blank node groups whole when a revert meets later changes to them."""

from __future__ import annotations

from collections import defaultdict
from itertools import chain

from evostudio.changes.operations import Operation, deletions
from evostudio.ontology.extents import notes_extent
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, has_blank, is_blank
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import Element, union


def keeping_groups_whole(store: Store, number: int, inverse: list[Operation]) -> list[Operation]:
    """Where a group has changed since, it stays as it is, or goes whole if the commit made it."""
    head = store.log.head()
    if number == head:
        return inverse
    found = [operation for operation in inverse if not has_blank(operation.triple)]
    on: dict[Triple, list[Operation]] = defaultdict(list)
    for operation in inverse:
        if has_blank(operation.triple):
            on[operation.triple].append(operation)
    for part in blanks.connected(on):
        stamps = _group(store, [end for end in part[0][::2] if is_blank(end)])
        drift = union(stamp.section(number) ^ stamp.section(head) for stamp in stamps.values())
        existed = union(stamp.section(number - 1) for stamp in stamps.values())
        own = [operation for triple in part for operation in on[triple]]
        found += [operation._replace(region=operation.region - drift) for operation in own]
        made = union(operation.region for operation in own if not operation.adds) - existed
        found += deletions(stamps, made & drift)
    return [
        operation for operation in found + _later_notes(store, number, found) if operation.region
    ]


def _group(store: Store, nodes: list[Term]) -> dict[Triple, Element]:
    """Every triple that was ever joined to the nodes, with its stamp."""
    stamps: dict[Triple, Element] = {}
    seen = set(nodes)
    for node in nodes:
        for triple, stamp in chain(store.stamped(node), store.stamped(o=node)):
            stamps[triple] = stamp
            fresh = {end for end in triple[::2] if is_blank(end)} - seen
            seen |= fresh
            nodes += fresh
    return stamps


def _later_notes(store: Store, number: int, operations: list[Operation]) -> list[Operation]:
    """Annotations that were added since to an axiom that now goes."""
    pointers = store.stamped(p=v.ANNOTATED_SOURCE)
    annotated = {triple[2] for triple, stamp in pointers if stamp.cuts and stamp.cuts[-1] > number}
    now = Snapshot(store)
    return [
        Operation(False, note, time)
        for adds, triple, region in operations
        if not adds and triple[0] in annotated
        for note, time in notes_extent(now, triple, region).items()
    ]
