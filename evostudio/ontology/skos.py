"""Place a SKOS concept in its tree."""

from __future__ import annotations

from itertools import chain

from evostudio.changes.operations import Operation, additions
from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.indexing import Tree
from evostudio.store.outline import Outline
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element


def placing(snapshot: Snapshot, parent: Term) -> list[tuple[Term, Term]]:
    """What to say of a concept so that it shows under `parent`, a concept or a scheme."""
    is_scheme = any(
        chain(
            snapshot.triples(parent, v.TYPE, v.SCHEME), snapshot.triples(None, v.IN_SCHEME, parent)
        )
    )
    if is_scheme:
        return [(v.TOP_CONCEPT_OF, parent), (v.IN_SCHEME, parent)]
    schemes = {o for _, _, o in snapshot.values([parent], [v.IN_SCHEME, v.TOP_CONCEPT_OF])}
    return [(v.BROADER, parent), *((v.IN_SCHEME, scheme) for scheme in sorted(schemes))]


def move(
    snapshot: Snapshot, concept: Term, old: Term | None, new: Term | None, region: Element
) -> list[Operation]:
    """The old link goes in both directions. A new one is stated in both if the old one was."""
    above, outline = [new] if new else [], Outline(snapshot)
    for node in above:
        parents = [p for tree, p in outline.places(node) if tree is Tree.CONCEPTS and p]
        above += [parent for parent in parents if parent not in above]
    if concept in above:
        raise InputError("a concept cannot be moved under itself or one of its descendants")
    links = [(concept, p, old) for p in (v.BROADER, v.TOP_CONCEPT_OF) if old]
    inverses = [(old, p, concept) for p in (v.NARROWER, v.HAS_TOP_CONCEPT) if old]
    stated = [(concept, p, o) for p, o in placing(snapshot, new)] if new else []
    if new and any(triple in snapshot for triple in inverses):
        stated.append(
            (new, v.NARROWER if stated[0][1] == v.BROADER else v.HAS_TOP_CONCEPT, concept)
        )
    removals = [op for triple in links + inverses for op in edits.remove(snapshot, triple, region)]
    return removals + additions(stated, region)
