"""The resource that stands for the ontology itself."""

from __future__ import annotations

from evostudio.changes.operations import Operation, additions
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, iri
from evostudio.store.overlay import WithImports
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element

VERSION_IRI = v.term("owl:versionIRI")


def header_of(snapshot: Snapshot) -> Term:
    """Of several, as in a merged file, the best described. Of none, the project's base."""
    own = snapshot.own if isinstance(snapshot, WithImports) else snapshot
    found = sorted(subject for subject, _, _ in own.triples(None, v.TYPE, v.ONTOLOGY))
    default = iri(own.store.catalog.base().rstrip("#"))
    return max(found, key=lambda each: sum(1 for _ in own.triples(each)), default=default)


def declaration(header: Term) -> Triple:
    return header, v.TYPE, v.ONTOLOGY


def declared_in(snapshot: Snapshot, entity: Term) -> str:
    """The imported ontology that declares an entity, unless the project does too."""
    if not isinstance(snapshot, WithImports) or snapshot.own.objects(entity, v.TYPE):
        return ""
    return next(map(snapshot.source, snapshot.imported.triples(entity, v.TYPE)), "")


def founding(snapshot: Snapshot, region: Element) -> list[Operation]:
    """With the first entity of an empty project, the ontology's IRI is declared."""
    return [] if any(snapshot.timed()) else additions([declaration(header_of(snapshot))], region)


def identify(
    snapshot: Snapshot, header: Term, version: Term | None, region: Element
) -> list[Operation]:
    """Give the ontology an IRI and a version IRI. Its annotations and imports stay with it."""
    old, draft = header_of(snapshot), Draft(snapshot)
    for triple, _ in list(snapshot.timed(old, VERSION_IRI)):
        if triple[2] != version:
            draft.apply(edits.remove(draft, triple, region))
    for triple, _ in list(draft.timed(old)):
        draft.apply(edits.replace(draft, triple, (header, *triple[1:]), region))
    draft.apply(additions([declaration(header)], region))
    draft.apply(additions([(header, VERSION_IRI, version)] if version else [], region))
    return draft.operations()
