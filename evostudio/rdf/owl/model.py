"""Axioms as trees, named as in the functional syntax. Every OWL reader and writer shares them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from evostudio.errors import InputError
from evostudio.rdf.terms import Term

DEPTH = 100
"""How deep expressions and annotations may nest."""


@dataclass(frozen=True, slots=True)
class Node:
    """An axiom, expression or annotation. A leaf is a term, or the digits of a cardinality."""

    name: str
    parts: tuple[Node | Term, ...]
    annotations: tuple[Node, ...] = ()
    line: int | None = field(default=None, compare=False)


Part = Node | Term


@dataclass
class Ontology:
    names: list[Term] = field(default_factory=list)
    """Its IRI and then its version IRI, as far as it has them."""
    content: list[Node] = field(default_factory=list)
    """Its imports, annotations and axioms."""
    prefixes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


CHARACTERISTICS = (
    *("Functional", "InverseFunctional", "Reflexive", "Irreflexive"),
    *("Symmetric", "Asymmetric", "Transitive"),
)
ENTITIES = {
    "class": "Class",
    "datatype": "Datatype",
    "range": "Datatype",
    "object": "ObjectProperty",
    "super": "ObjectProperty",
    "data": "DataProperty",
    "note": "AnnotationProperty",
    "individual": "NamedIndividual",
    "who": "NamedIndividual",
}
"""What an IRI names, by the role in which it stands."""

# For each role: how its leaves may start, the roles whose nodes it takes, and its name in errors.
_ROLES = {
    "class": ("<", "class", "a class"),
    "datatype": ("<", "", "a datatype"),
    "range": ("<", "range", "a data range"),
    "object": ("<", "object", "an object property"),
    "super": ("<", "object chain", "an object property or a chain"),
    "data": ("<", "", "a data property"),
    "note": ("<", "", "an annotation property"),
    "individual": ("<_", "", "an individual"),
    "who": ("<_", "variable", "an individual or a variable"),
    "what": ('"', "variable", "a literal or a variable"),
    "literal": ('"', "", "a literal"),
    "number": ("0123456789", "", "a whole number"),
    "iri": ("<", "", "an IRI"),
    "subject": ("<_", "", "an IRI or an anonymous individual"),
    "value": ('<_"', "", "an IRI or a literal"),
    "content": ("", "content annotation", "an axiom"),
    "annotation": ("", "annotation", "an annotation"),
    "entity": ("", "entity", "an entity such as Class(…)"),
    "facet": ("", "facet", "a facet and its value"),
    "objects": ("", "objects", "a list of object properties"),
    "datas": ("", "datas", "a list of data properties"),
    "body": ("", "body", "a rule's body"),
    "head": ("", "head", "a rule's head"),
    "atom": ("", "atom", "a rule's atom"),
}

# The last role may be optional (?), or repeat any number of times (*) or at least once (+).
_GRAMMAR = {
    "entity": dict.fromkeys(ENTITIES.values(), "iri"),
    "annotation": {"Annotation": "note value"},
    "object": {"ObjectInverseOf": "object"},
    "chain": {"ObjectPropertyChain": "object+"},
    "facet": {"FacetRestriction": "iri literal"},
    "objects": {"ObjectKeys": "object*"},
    "datas": {"DataKeys": "data*"},
    "variable": {"Variable": "iri"},
    "body": {"Body": "atom*"},
    "head": {"Head": "atom*"},
    "atom": {
        "ClassAtom": "class who",
        "DataRangeAtom": "range what",
        "ObjectPropertyAtom": "object who who",
        "DataPropertyAtom": "data who what",
        "BuiltInAtom": "iri what*",
        "SameIndividualAtom": "who who",
        "DifferentIndividualsAtom": "who who",
    },
    "range": {
        "DataIntersectionOf": "range+",
        "DataUnionOf": "range+",
        "DataComplementOf": "range",
        "DataOneOf": "literal+",
        "DatatypeRestriction": "datatype facet+",
    },
    "class": {
        "ObjectIntersectionOf": "class+",
        "ObjectUnionOf": "class+",
        "ObjectComplementOf": "class",
        "ObjectOneOf": "individual*",
        "ObjectSomeValuesFrom": "object class",
        "ObjectAllValuesFrom": "object class",
        "ObjectHasValue": "object individual",
        "ObjectHasSelf": "object",
        "DataSomeValuesFrom": "data range",
        "DataAllValuesFrom": "data range",
        "DataHasValue": "data literal",
        **{f"Object{n}Cardinality": "number object class?" for n in ("Min", "Max", "Exact")},
        **{f"Data{n}Cardinality": "number data range?" for n in ("Min", "Max", "Exact")},
    },
    "content": {
        "Import": "iri",
        "Declaration": "entity",
        "SubClassOf": "class class",
        "EquivalentClasses": "class class+",
        "DisjointClasses": "class class+",
        "DisjointUnion": "class class+",
        "HasKey": "class objects datas",
        "SubObjectPropertyOf": "super object",
        "EquivalentObjectProperties": "object object+",
        "DisjointObjectProperties": "object object+",
        "InverseObjectProperties": "object object",
        "ObjectPropertyDomain": "object class",
        "ObjectPropertyRange": "object class",
        **{f"{name}ObjectProperty": "object" for name in CHARACTERISTICS},
        "SubDataPropertyOf": "data data",
        "EquivalentDataProperties": "data data+",
        "DisjointDataProperties": "data data+",
        "DataPropertyDomain": "data class",
        "DataPropertyRange": "data range",
        "FunctionalDataProperty": "data",
        "DatatypeDefinition": "datatype range",
        "SameIndividual": "individual individual+",
        "DifferentIndividuals": "individual individual+",
        "ClassAssertion": "class individual",
        "ObjectPropertyAssertion": "object individual individual",
        "NegativeObjectPropertyAssertion": "object individual individual",
        "DataPropertyAssertion": "data individual literal",
        "NegativeDataPropertyAssertion": "data individual literal",
        "AnnotationAssertion": "note subject value",
        "SubAnnotationPropertyOf": "note note",
        "AnnotationPropertyDomain": "note iri",
        "AnnotationPropertyRange": "note iri",
        "DLSafeRule": "body head",
    },
}
SIGNATURES = {name: parts for group in _GRAMMAR.values() for name, parts in group.items()}
ROLE = {name: role for role, group in _GRAMMAR.items() for name in group}


def with_roles(node: Node) -> Iterator[tuple[Part, str]]:
    """Each part of a node, with the role that it plays there."""
    try:
        return zip(node.parts, _roles(node.name, len(node.parts)), strict=True)
    except InputError as error:
        raise InputError(error.cause, line=node.line) from error


def check(part: Part, role: str = "content", parent: Node | None = None) -> None:
    """Refuse a tree that OWL's grammar does not allow."""
    starts, takes, wanted = _ROLES[role]
    if isinstance(part, str):
        if part[0] not in starts:
            cause = f"expected {wanted}, not {part[:80]}"
            raise InputError(cause, line=parent.line if parent else None)
        return
    line = part.line or (parent.line if parent else None)
    if part.name not in ROLE:
        raise InputError(f"“{part.name or '('}” is not part of OWL 2 here", line=line)
    if ROLE[part.name] not in takes.split():
        raise InputError(f"expected {wanted}, not {part.name}", line=line)
    if part.annotations and (role not in ("content", "annotation") or part.name == "Import"):
        raise InputError(f"{part.name} cannot have annotations", line=line)
    for annotation in part.annotations:
        check(annotation, "annotation", part)
    for inner, inner_role in with_roles(part):
        check(inner, inner_role, part)


def within_depth(depth: int, line: int | None) -> None:
    if depth > DEPTH:
        raise InputError(f"this is nested more than {DEPTH} levels deep", line=line)


@cache
def _roles(name: str, count: int) -> tuple[str, ...]:
    *fixed, last = SIGNATURES[name].split()
    least, open_ended = len(fixed) + (last[-1] not in "?*"), last[-1] in "*+"
    if count < least or (count > len(fixed) + 1 and not open_ended):
        more = " or more" if open_ended else f" or {least + 1}" if last[-1] == "?" else ""
        parts = "part" if least == 1 and not more else "parts"
        raise InputError(f"{name} takes {least}{more} {parts}, not {count}")
    return (*fixed, *[last.rstrip("?*+")] * (count - len(fixed)))
