"""Axioms as lines of text that can be typed back."""

from __future__ import annotations

import sys

from evostudio.ontology.description import Description
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.finding import standing_alone
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.spelling import AxiomSpeller
from evostudio.ontology.notes import states_axiom
from evostudio.ontology.rendering import plain
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot


def spelled_axioms(snapshot: Snapshot, entity: Term | None) -> list[str]:
    """Those about an entity, in the order of its page, or else those that hang from none."""
    labels = Labels(snapshot)
    speller = AxiomSpeller(snapshot, labels, Names(snapshot, labels))
    if entity is None:
        heads = filter(states_axiom, standing_alone(snapshot.triples()))
        return sorted(plain(speller.axiom(head)) for head in heads)
    rows = Description(snapshot, labels, entity).statements(False, False, sys.maxsize)
    return [plain(speller.axiom(row.triple)) for row in rows]
