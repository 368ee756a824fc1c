"""Where an entity is mentioned, and how to put another in its place."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain

from evostudio.changes.evolution import RESERVED, is_reserved
from evostudio.changes.operations import Operation, over_regions
from evostudio.errors import InputError
from evostudio.ontology.extents import Extent
from evostudio.rdf.terms import Term, Triple, is_literal
from evostudio.refactoring.kinds import require_own
from evostudio.store.mentions import typed_with
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element, union


def uses(snapshot: Snapshot, terms: Iterable[Term], region: Element) -> Extent:
    """The ordinary triples that have one of the terms in any place, within `region`."""
    rows = chain.from_iterable(
        chain(snapshot.timed(term), snapshot.timed(p=term), snapshot.timed(o=term))
        for term in terms
    )
    return {t: held for t, valid in rows if (held := valid & region) and not is_reserved(t[1])}


def mentions(snapshot: Snapshot, entity: Term, region: Element) -> Extent:
    """Its uses, as a datatype too."""
    return uses(snapshot, [entity, *typed_with(snapshot.store, entity)], region)


def described(snapshot: Snapshot, entity: Term) -> Element:
    """When the entity is the subject of a statement."""
    return union({valid for _, valid in snapshot.timed(entity)})


def require_present(snapshot: Snapshot, entity: Term, region: Element) -> None:
    if not uses(snapshot, [entity], region) and not mentions(snapshot, entity, region):
        name = snapshot.prefixes.shorten(entity)
        raise InputError(f"nothing mentions {name} at that time; choose another time")


def require_free(snapshot: Snapshot, entity: Term, region: Element) -> None:
    name = snapshot.prefixes.shorten(entity)
    if entity.startswith(RESERVED):
        raise InputError(f"{name} is in the reserved evo: namespace; choose another IRI")
    require_own(snapshot, entity)
    if described(snapshot, entity) & region:
        raise InputError(f"{name} already exists; choose another IRI, or merge the two")


def iri_in(term: Term) -> Term:
    """A literal's datatype, or any other term itself."""
    return term.rpartition('"^^')[2] if is_literal(term) and term[-1] == ">" else term


def replaced(triple: Triple, new: Mapping[Term, Term]) -> Triple:
    subject, predicate, value = triple
    if (inner := iri_in(value)) in new:
        value = value.removesuffix(inner) + new[inner]
    return new.get(subject, subject), new.get(predicate, predicate), value


def substitution(extent: Extent, new: Mapping[Term, Term]) -> list[Operation]:
    """Change terms in place. Blank nodes stay, so restrictions and annotations stay attached."""
    return [
        *over_regions(False, extent),
        *(Operation(True, replaced(triple, new), time) for triple, time in extent.items()),
    ]
