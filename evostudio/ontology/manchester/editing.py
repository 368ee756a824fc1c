"""Add, replace and remove whole axioms."""

from __future__ import annotations

from collections.abc import Iterable

from evostudio.changes.operations import Operation, additions
from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft, any_time
from evostudio.ontology.extents import Extent, statement_extent
from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.manchester.finding import equal_axioms
from evostudio.ontology.manchester.parsing import Axiom
from evostudio.ontology.manchester.words import RELATIONS
from evostudio.ontology.notes import (
    POINTERS,
    below,
    is_node_axiom,
    is_note,
    new_node,
    note_nodes,
    states_axiom,
    structure,
)
from evostudio.ontology.rendering import Renderer
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import owl
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element, union


def add_axioms(snapshot: Snapshot, axioms: Iterable[Axiom], region: Element) -> list[Operation]:
    """State each axiom wherever in `region` it is not stated yet."""
    draft = Draft(snapshot)
    for axiom in axioms:
        stated = union(map(draft.validity, equal_axioms(draft, axiom)))
        draft.apply(additions(axiom.triples + axiom.declarations, region - stated))
    return draft.operations()


def remove_axioms(snapshot: Snapshot, axioms: Iterable[Axiom], region: Element) -> list[Operation]:
    draft = Draft(snapshot)
    for axiom in axioms:
        heads = [head for head in equal_axioms(snapshot, axiom) if snapshot.validity(head) & region]
        if not heads:
            raise InputError("the project does not state that axiom at any part of that time")
        for head in heads:
            draft.apply(remove_statement(draft, head, region))
    return draft.operations()


def remove_statement(snapshot: Snapshot, triple: Triple, region: Element) -> list[Operation]:
    """Like `edits.remove`, but an expression stays if it is the subject of another axiom too."""
    draft, node = Draft(snapshot), triple[0]
    draft.apply(edits.remove(snapshot, triple, region))
    if is_blank(node) and states_axiom(triple):
        ever = any_time(snapshot)
        others = [t for t in ever.triples(node) if t != triple and states_axiom(t)]
        for other in others + [t for t in ever.triples(o=node) if not is_blank(t[0])]:
            held = snapshot.validity(other) & region
            kept = structure(ever, other)
            kept += [t for note in note_nodes(ever, other) for t in ever.triples(note)]
            draft.apply(
                Operation(True, t, snapshot.validity(t) & held) for t in kept if t != triple
            )
    return draft.operations()


def replace_axiom(
    snapshot: Snapshot, old: Triple, axioms: list[Axiom], region: Element
) -> list[Operation]:
    """Put `axioms` where `old` holds in `region`. Its annotations go to the first of them."""
    held, (new, *others) = snapshot.validity(old) & region, axioms
    if not held:
        raise InputError("the axiom does not hold at any time when this edit applies")
    draft = Draft(snapshot)
    if old not in equal_axioms(snapshot, new):
        draft.apply(remove_statement(snapshot, old, held))
        draft.apply(additions(new.triples + new.declarations, held))
        draft.apply(_carried(snapshot, old, new.head, held))
    draft.apply(add_axioms(draft, others, held))
    return draft.operations()


def closure(snapshot: Snapshot, head: Triple) -> Axiom | None:
    """For `C SubClassOf p some D`: that C has `p` only to the fillers that it has it to."""
    owner, role = head[0], _existential(snapshot, head[2])[0]
    if not role or is_blank(role) or head[1] != v.SUBCLASS_OF or is_blank(owner):
        return None
    parents = snapshot.objects(owner, v.SUBCLASS_OF)
    parents += snapshot.objects(owner, RELATIONS["EquivalentTo"])
    for parent in parents:
        lists = snapshot.objects(parent, owl("intersectionOf")) if is_blank(parent) else []
        members = (item for each in lists for item in Renderer(snapshot, str).items(each) or ())
        parents += [item for item in members if item not in parents]
    found = (_existential(snapshot, parent) for parent in parents)
    fillers = sorted({filler for used, filler in found if used == role})
    node, joined, cells = new_node(), new_node(), [*(new_node() for _ in fillers), v.NIL]
    triples = [(node, v.TYPE, owl("Restriction")), (node, owl("onProperty"), role)]
    triples.append((node, owl("allValuesFrom"), joined if fillers[1:] else fillers[0]))
    data = (role, v.TYPE, v.DATA_PROPERTY) in snapshot
    triples.append((joined, v.TYPE, v.term("rdfs:Datatype") if data else v.CLASS))
    triples.append((joined, owl("unionOf"), cells[0]))
    for cell, filler, rest in zip(cells, fillers, cells[1:], strict=False):
        triples += [(cell, v.FIRST, filler), (cell, v.REST, rest), *below(snapshot, filler)]
    # An expression among the fillers is copied, so that the two axioms share no node.
    fresh = {s: new_node() for s, _, _ in triples}
    graph = MemoryGraph((fresh[s], p, fresh.get(o, o)) for s, p, o in triples)
    closed = owner, v.SUBCLASS_OF, fresh[node]
    return Axiom(closed, structure(graph, closed), [])


def _existential(snapshot: Snapshot, node: Term) -> tuple[Term, Term]:
    parts = {p: o for _, p, o in snapshot.triples(node)} if is_blank(node) else {}
    filler = parts.get(owl("someValuesFrom"), "")
    return parts.get(owl("onProperty"), "") if filler else "", filler


def _carried(snapshot: Snapshot, old: Triple, new: Triple, held: Element) -> list[Operation]:
    """The annotations of `old`, and any on those, said of `new` instead."""
    extent, operations = statement_extent(snapshot, old, held), []
    for node in [old[0]] if is_node_axiom(old) else note_nodes(any_time(snapshot), old):
        notes = {t: time for t, time in extent.items() if t[0] == node and is_note(t)}
        carrier = new[0] if is_node_axiom(new) else node
        if not is_node_axiom(new):
            operations += additions(edits.pointers(node, new), union(notes.values()))
        operations += [
            Operation(True, (carrier if s == node else s, p, carrier if o == node else o), time)
            for (s, p, o), time in _hanging(extent, notes, node).items()
        ]
    return operations


def _hanging(extent: Extent, notes: Extent, node: Term) -> Extent:
    """`notes`, with their blank values and the nodes that annotate them in turn."""
    found, nodes = dict(notes), [node]
    for each in nodes:
        if each != node:
            found |= {t: time for t, time in extent.items() if t[0] == each}
        linked = [s for s, p, o in extent if (p, o) == (POINTERS[0], each)]
        linked += [o for s, _, o in found if s == each and is_blank(o)]
        nodes += [other for other in linked if other not in nodes]
    return found
