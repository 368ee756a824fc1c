"""The resource that stands for the ontology itself."""

from __future__ import annotations

from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, iri
from evostudio.store.overlay import WithImports
from evostudio.store.snapshot import Snapshot


def header_of(snapshot: Snapshot) -> Term:
    """Of several, as in a merged file, the best described. Of none, the project's base."""
    own = snapshot.own if isinstance(snapshot, WithImports) else snapshot
    found = sorted(subject for subject, _, _ in own.triples(None, v.TYPE, v.ONTOLOGY))
    default = iri(own.store.catalog.base().rstrip("#"))
    return max(found, key=lambda each: sum(1 for _ in own.triples(each)), default=default)


def declaration(header: Term) -> Triple:
    return header, v.TYPE, v.ONTOLOGY
