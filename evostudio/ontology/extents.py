"""Everything that stands or falls with a statement, at each point of time."""

from __future__ import annotations

from itertools import chain

from evostudio.ontology.draft import any_time
from evostudio.ontology.notes import note_nodes
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element, union

Extent = dict[Triple, Element]


def statement_extent(snapshot: Snapshot, triple: Triple, region: Element) -> Extent:
    """A triple where it holds in `region`, with its blank nodes and its annotations."""
    held = snapshot.validity(triple) & region
    if not held:
        return {}
    extent = {triple: held}
    if is_blank(triple[0]):
        group = group_extent(snapshot, triple[0], held)
        owners = [(t, time) for t, time in group.items() if not is_blank(t[0])]
        for owner, time in owners:
            unite(extent, notes_extent(snapshot, owner, time))
        return unite(extent, group)
    if is_blank(triple[2]):
        group = group_extent(snapshot, triple[2], held)
        # A node that another named subject also uses stays, and loses only this link.
        shared = union(time for t, time in group.items() if t != triple and not is_blank(t[0]))
        unite(extent, {t: time - shared for t, time in group.items()})
    return unite(extent, notes_extent(snapshot, triple, held))


def notes_extent(snapshot: Snapshot, triple: Triple, region: Element) -> Extent:
    """The nodes that annotate a triple, for as long as they point at it."""
    extent: Extent = {}
    for node in note_nodes(any_time(snapshot), triple):
        targets = snapshot.timed(node, v.ANNOTATED_TARGET)
        pointing = region & snapshot.validity((node, v.ANNOTATED_PROPERTY, triple[1]))
        pointing &= snapshot.validity((node, v.ANNOTATED_SOURCE, triple[0]))
        pointing &= union(time for t, time in targets if t[2] == triple[2] or is_blank(t[2]))
        unite(extent, group_extent(snapshot, node, pointing, stop=triple[2]))
    return extent


def group_extent(
    snapshot: Snapshot, node: Term, region: Element, stop: Term = "", keep: Term = ""
) -> Extent:
    """The triples joined to `node` through blank nodes, but not `stop` or `keep`, and when."""
    extent: Extent = {}
    reached: dict[Term, Element] = {}
    work = [(node, region)]
    while work:
        node, during = work.pop()
        during -= reached.get(node, NEVER)
        if not during:
            continue
        reached[node] = reached.get(node, NEVER) | during
        for triple, valid in chain(snapshot.timed(node), snapshot.timed(o=node)):
            unite(extent, {triple: valid & during})
            ends = (end for end in triple[::2] if is_blank(end) and end not in (node, stop, keep))
            work += [(end, valid & during) for end in ends]
    return extent


def unite(extent: Extent, more: Extent) -> Extent:
    """Add `more` to `extent`, and return that."""
    for triple, time in more.items():
        if time:
            extent[triple] = extent.get(triple, NEVER) | time
    return extent
