"""Axioms as lines of text that can be typed back."""

from __future__ import annotations

import sys

from evostudio.errors import InputError
from evostudio.ontology.description import Description
from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.finding import standing_alone
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.parsing import parse_axioms
from evostudio.ontology.manchester.spelling import AxiomSpeller
from evostudio.ontology.notes import POINTERS, same_expression, states_axiom, structure
from evostudio.ontology.rendering import plain
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.store.snapshot import Snapshot


def can_be_retyped(snapshot: Snapshot, labels: Labels, head: Triple) -> bool:
    """Whether a statement's blank value is all its own, and is what its text would make."""
    old, names = structure(snapshot, head), Names(snapshot, labels)
    uses = (t for _, _, node in old if is_blank(node) for t in snapshot.triples(o=node))
    if any(use not in old and use[1] not in POINTERS for use in uses):
        return False
    try:
        new = parse_axioms(names, plain(AxiomSpeller(snapshot, labels, names).axiom(head)))[0]
    except InputError:
        return False
    return same_expression(MemoryGraph(old + new.triples), head[2], new.head[2])


def spelled_axioms(snapshot: Snapshot, entity: Term | None) -> list[str]:
    """Those about an entity, in the order of its page, or else those that hang from none."""
    labels = Labels(snapshot)
    speller = AxiomSpeller(snapshot, labels, Names(snapshot, labels))
    if entity is None:
        heads = filter(states_axiom, standing_alone(snapshot.triples()))
        return sorted(plain(speller.axiom(head)) for head in heads)
    rows = Description(snapshot, labels, entity).statements(False, False, sys.maxsize)
    return [plain(speller.axiom(row.triple)) for row in rows]
