"""Edits, each a pure function from a snapshot to operations."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from evostudio.changes.evolution import lifespan_triple
from evostudio.changes.operations import Operation, additions, over_regions
from evostudio.changes.reduction import reduce
from evostudio.errors import InputError
from evostudio.ontology.draft import any_time
from evostudio.ontology.extents import Extent, group_extent, notes_extent, statement_extent, unite
from evostudio.ontology.notes import (
    POINTERS,
    below,
    is_node_axiom,
    is_note,
    new_node,
    note_nodes,
    states_axiom,
)
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.store.indexing import PARENT_PREDICATE, Tree
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element, union


def remove(snapshot: Snapshot, triple: Triple, region: Element) -> list[Operation]:
    """End a statement, with its restriction or list and its annotations."""
    return list(over_regions(False, _removal(snapshot, triple, region)))


def replace(snapshot: Snapshot, old: Triple, new: Triple, region: Element) -> list[Operation]:
    """Put `new` where `old` holds in `region`. The annotations of `old` go with it."""
    held = snapshot.validity(old) & region
    if old == new or not held:
        return []
    # One triple of a blank node changes alone, and leaves the rest of its group as it is.
    alone = old[2] == new[2] or (is_blank(old[0]) and old[0] == new[0] and not is_blank(old[2]))
    gone = {old: held} if alone else statement_extent(snapshot, old, held)
    notes, anytime = notes_extent(snapshot, old, held), any_time(snapshot)
    nodes = note_nodes(anytime, old)
    targets = [o for s, p, o in notes if s in nodes and p == v.ANNOTATED_TARGET]
    copies = {triple for target in targets for triple in below(anytime, target)}
    pointed = dict(zip(POINTERS, new, strict=True))
    moved = [
        Operation(True, (s, p, pointed.get(p, o) if s in nodes else o), time)
        for (s, p, o), time in notes.items()
        if (s, p, o) not in copies
    ]
    return reduce([*over_regions(False, unite(gone, notes)), Operation(True, new, held), *moved])


def annotate(
    snapshot: Snapshot, head: Triple, predicate: Term, value: Term, region: Element
) -> list[Operation]:
    """Annotate a statement where it holds in `region`, on the node that it has there, if any."""
    left = snapshot.validity(head) & region
    if is_node_axiom(head):
        return additions([(head[0], predicate, value)], left)
    operations, pointing = [], notes_extent(snapshot, head, left)
    for node in note_nodes(any_time(snapshot), head):
        if during := left & pointing.get((node, v.ANNOTATED_SOURCE, head[0]), NEVER):
            operations.append(Operation(True, (node, predicate, value), during))
            left -= during
    node = new_node()
    return operations + additions(
        [*pointers(node, head), (node, predicate, value)] * bool(left), left
    )


def pointers(node: Term, head: Triple) -> list[Triple]:
    """The triples that make `node` stand for a statement."""
    pairs = [(v.TYPE, v.term("owl:Axiom")), *zip(POINTERS, head, strict=True)]
    return [(node, predicate, value) for predicate, value in pairs]


def exchange(
    snapshot: Snapshot, old: Iterable[Triple], new: Iterable[Triple], region: Element
) -> list[Operation]:
    """Remove some statements and add others."""
    removals = [operation for triple in old for operation in remove(snapshot, triple, region)]
    return reduce(removals + additions(new, region))


def create(
    snapshot: Snapshot, entity: Term, facts: list[tuple[Term, Term]], region: Element
) -> list[Operation]:
    if any(snapshot.triples(entity)):
        raise InputError(f"{snapshot.prefixes.shorten(entity)} already exists; choose another IRI")
    return additions([(entity, predicate, value) for predicate, value in facts], region)


def delete(snapshot: Snapshot, entity: Term, region: Element) -> list[Operation]:
    """End every statement that mentions an entity."""
    extent: Extent = {}
    mentions = chain(snapshot.timed(entity), snapshot.timed(p=entity), snapshot.timed(o=entity))
    for triple, valid in list(mentions):
        # A pointer falls with the triple that it points at, which mentions the entity too.
        if triple[1] not in POINTERS or triple not in extent:
            unite(extent, _removal(snapshot, triple, valid & region))
    if (lived := snapshot.validity(lifespan_triple(entity)) & region).dimensions <= 1:
        unite(extent, {lifespan_triple(entity): lived})
    return list(over_regions(False, extent))


def move(
    snapshot: Snapshot,
    tree: Tree,
    entity: Term,
    old: Term | None,
    new: Term | None,
    region: Element,
) -> list[Operation]:
    """Take an entity from under one parent to another. `None` is the top of the tree."""
    predicate = PARENT_PREDICATE[tree]
    if new and tree is not Tree.INDIVIDUALS and entity in ancestors(snapshot, new, predicate):
        raise InputError("an entity cannot be moved under itself or one of its descendants")
    if old and new:
        return replace(snapshot, (entity, predicate, old), (entity, predicate, new), region)
    if new:
        exists = union(valid for _, valid in snapshot.timed(entity))
        top = remove(snapshot, (entity, predicate, v.THING), region)
        return top + additions([(entity, predicate, new)], region & exists if exists else region)
    return remove(snapshot, (entity, predicate, old), region) if old else []


def ancestors(snapshot: Snapshot, entity: Term, predicate: Term) -> list[Term]:
    """The entity and all that it reaches by `predicate`, nearest first."""
    found = [entity]
    for node in found:
        found += [o for o in snapshot.objects(node, predicate) if o not in found and o[0] == "<"]
    return found


def _removal(snapshot: Snapshot, triple: Triple, region: Element) -> Extent:
    """One annotation of an axiom goes alone, and takes its node along only if it is the last."""
    node = triple[0]
    if not _is_axiom_note(snapshot, triple):
        return statement_extent(snapshot, triple, region)
    held = snapshot.validity(triple) & region
    others = union(valid for t, valid in snapshot.timed(node) if t != triple and is_note(t))
    extent = unite({}, {triple: held})
    for (_, _, target), valid in snapshot.timed(node, v.ANNOTATED_TARGET):
        unite(extent, _node_alone(snapshot, node, target, (held & valid) - others))
    return extent


def _is_axiom_note(snapshot: Snapshot, triple: Triple) -> bool:
    own = (t for t, _ in snapshot.timed(triple[0])) if is_blank(triple[0]) else ()
    return is_note(triple) and any(t[1] == v.ANNOTATED_SOURCE or is_node_axiom(t) for t in own)


def _node_alone(snapshot: Snapshot, node: Term, target: Term, region: Element) -> Extent:
    shared = is_blank(target) and any(t[0] != node for t, _ in snapshot.timed(o=target))
    extent: Extent = {}
    for (_, _, source), valid in snapshot.timed(node, v.ANNOTATED_SOURCE):
        # The subject of a general axiom is a blank node too, and must stay.
        keep = source if any(states_axiom(t) for t, _ in snapshot.timed(source)) else ""
        unite(extent, group_extent(snapshot, node, region & valid, target if shared else "", keep))
    return extent
