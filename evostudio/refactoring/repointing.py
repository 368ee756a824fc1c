"""What must not be carried over when one entity takes the place of another that exists."""

from __future__ import annotations

from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent, unite
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.refactoring.lists import ALL_DIFFERENT, members, owners, spliced_out
from evostudio.refactoring.parents import child_of, parent_links, parent_of, relatives
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element

_SETS = (*ALL_DIFFERENT, *v.terms("owl:unionOf owl:intersectionOf owl:oneOf owl:disjointUnionOf"))


def circular(snapshot: Snapshot, old: Term, new: Term, region: Element) -> Extent:
    """The statements that would relate `new` to itself, or make it its own ancestor."""
    between = [*snapshot.timed(old, None, new), *snapshot.timed(new, None, old)]
    found = unite({}, {triple: valid & region for triple, valid in between})
    above = relatives(snapshot, new, region, upward=True)
    for triple, time in parent_links(snapshot, None, old, region).items():
        unite(found, {triple: time & above.get(child_of(triple), NEVER)})
    for triple, time in parent_links(snapshot, old, None, region).items():
        ancestors = relatives(snapshot, parent_of(triple), time, upward=True)
        unite(found, {triple: ancestors.get(new, NEVER)})
    return found


def drop_from_shared_lists(draft: Draft, old: Term, new: Term, region: Element) -> None:
    """Take `old` out of each set that lists `new` too, or `new` would be disjoint from itself."""
    for (cell, _, _), valid in list(draft.timed(None, v.FIRST, old)):
        for owner, time in owners(draft, cell, valid & region):
            listed = members(draft, owner[2], time) if owner[1] in _SETS else []
            for both in [during for member, during in listed if member == new]:
                if owner[1] in ALL_DIFFERENT and sum(bool(t & both) for _, t in listed) <= 2:
                    draft.apply(edits.remove(draft, owner, both))
                else:
                    draft.apply(spliced_out(draft, cell, both))
