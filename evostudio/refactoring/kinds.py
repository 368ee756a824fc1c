"""What sort of entity an IRI names, and which may take the place of which."""

from __future__ import annotations

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.indexing import Tree
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element

_CLASS, _PROPERTY, _INDIVIDUAL = "a class", "a property", "an individual"
DATATYPE = "a datatype"
_PROPERTIES = {
    v.OBJECT_PROPERTY: "an object property",
    v.DATA_PROPERTY: "a data property",
    v.ANNOTATION_PROPERTY: "an annotation property",
}
_DECLARED = {
    **dict.fromkeys(v.CLASS_TYPES, _CLASS),
    **dict.fromkeys(v.PROPERTY_TYPES, _PROPERTY),
    **_PROPERTIES,
    v.term("rdfs:Datatype"): DATATYPE,
    v.ONTOLOGY: "an ontology",
}
_USES = {
    _CLASS: [(0, v.SUBCLASS_OF), (2, v.SUBCLASS_OF), (2, v.TYPE), (2, v.DOMAIN)],
    _PROPERTY: [(0, v.SUBPROPERTY_OF), (2, v.SUBPROPERTY_OF), (0, v.DOMAIN), (0, v.RANGE)],
}


def kinds(snapshot: Snapshot, entity: Term, region: Element) -> set[str]:
    """As declared, or else as used. A pun has several, and an entity may have none."""

    def holds(s: Term | None, p: Term, o: Term | None) -> bool:
        return any(valid & region for _, valid in snapshot.timed(s, p, o))

    types = [t[2] for t, valid in snapshot.timed(entity, v.TYPE) if valid & region]
    found = {_DECLARED.get(each, _INDIVIDUAL) for each in types}
    if found - {_INDIVIDUAL}:
        return found - {_PROPERTY} if found.intersection(_PROPERTIES.values()) else found
    for kind, uses in _USES.items():
        if any(holds(None, p, entity) if at else holds(entity, p, None) for at, p in uses):
            found.add(kind)
    return found | {_PROPERTY} if holds(None, entity, None) else found


def tree_of(snapshot: Snapshot, entity: Term, region: Element) -> Tree:
    found = kinds(snapshot, entity, region)
    if found & {_PROPERTY, *_PROPERTIES.values()}:
        return Tree.PROPERTIES
    return Tree.INDIVIDUALS if found == {_INDIVIDUAL} else Tree.CLASSES


def require_alike(snapshot: Snapshot, old: Term, new: Term, region: Element) -> None:
    """Refuse to put `new` where only an entity of the kind of `old` can stand."""
    first, second = (kinds(snapshot, each, region) for each in (old, new))
    if first and second and not _widened(first) & _widened(second):
        a, b = map(snapshot.prefixes.shorten, (old, new))
        raise InputError(
            f"{a} is {min(first)} and {b} is {min(second)}, so one cannot take the other's place; "
            f"choose {min(first)}"
        )


def require_own(snapshot: Snapshot, entity: Term) -> None:
    if v.is_built_in(entity):
        name = snapshot.prefixes.shorten(entity)
        raise InputError(f"{name} is built-in vocabulary, with a fixed meaning; choose another IRI")


def _widened(found: set[str]) -> set[str]:
    return found.union(_PROPERTIES.values()) if _PROPERTY in found else found
