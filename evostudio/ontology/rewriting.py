"""Exchange many timed triples at once, and leave no half of a blank node group behind."""

from __future__ import annotations

from evostudio.changes.operations import Operation, over_regions
from evostudio.ontology.draft import Draft, any_time
from evostudio.ontology.edits import remove
from evostudio.ontology.extents import Extent, group_extent, unite
from evostudio.ontology.notes import note_nodes
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element


def rewrite(snapshot: Snapshot, old: Extent, new: Extent) -> list[Operation]:
    """Remove `old` with its groups and annotations, except for what `new` goes on using."""
    old = unite({}, {triple: time - new.get(triple, NEVER) for triple, time in old.items()})
    # One by one, since a node that two subjects share goes only with the second of them.
    draft = Draft(snapshot)
    for triple, time in old.items():
        draft.apply(remove(draft, triple, time))
    kept = _still_used(snapshot, old, new) if old else {}
    lost = [op._replace(region=op.region - kept.get(op.triple, NEVER)) for op in draft.operations()]
    return [*lost, *over_regions(True, new)]


def _still_used(snapshot: Snapshot, old: Extent, new: Extent) -> Extent:
    """What stays joined to the blank nodes of `new` once the triples of `old` are cut."""
    used: dict[Term, Element] = {}
    for triple, time in new.items():
        for node in filter(is_blank, triple):
            used[node] = used.get(node, NEVER) | time
    if not used:
        return {}
    cut = Draft(snapshot)
    for triple, time in old.items():
        cut.apply([Operation(False, triple, time)])
        # An annotation is not saved by merely sharing its restriction with the new triple.
        for note in note_nodes(any_time(snapshot), triple) if is_blank(triple[2]) else ():
            pointer = note, v.ANNOTATED_TARGET, triple[2]
            cut.apply([Operation(False, pointer, time - used.get(note, NEVER))])
    kept: Extent = {}
    for node, time in used.items():
        unite(kept, group_extent(cut, node, time))
    return kept
