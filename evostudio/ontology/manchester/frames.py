"""The sections in which Protégé lists the axioms about an entity."""

from __future__ import annotations

from dataclasses import dataclass

from evostudio.ontology.manchester.names import PROPERTIES, Kind, kinds_of
from evostudio.ontology.manchester.words import TRAIT_NAMES
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot


@dataclass(frozen=True)
class Section:
    caption: str
    """With `&` before the letter that picks it from a menu."""
    keyword: str
    example: str

    @property
    def title(self) -> str:
        return self.caption.replace("&", "")

    def around(self, entity: Term) -> tuple[str, str]:
        """The text before and after what a user types, which makes it a whole axiom."""
        if self is INSTANCES:
            return "", f"Type {entity}"
        return f"{entity} {self.keyword}" if self.keyword else "", ""


GENERAL = Section("&general axioms", "", "hasPart some Wheel SubClassOf Vehicle")
INSTANCES = Section("&instances", "Type", "An individual")
FACTS = Section("&property assertions", "Facts", "hasAge 42, or: not hasParent Mary")
TRAITS = Section("&characteristics", "Characteristics", "Transitive")
_EXPRESSION = "Pizza and hasTopping some (Cheese or Tomato)"
_CLASS = (
    Section("&equivalent to", "EquivalentTo", _EXPRESSION),
    Section("&subclass of", "SubClassOf", _EXPRESSION),
    GENERAL,
    INSTANCES,
    Section("&key", "HasKey", "Properties, separated by commas"),
    Section("&disjoint with", "DisjointWith", "Classes, separated by commas"),
    Section("disjoint &union of", "DisjointUnionOf", "Classes, separated by commas"),
)
_DATATYPE = (Section("&equivalent to", "EquivalentTo", "xsd:integer[>= 0, < 150]"),)
_PROPERTY = (
    TRAITS,
    Section("&equivalent to", "EquivalentTo", "A property"),
    Section("&subproperty of", "SubPropertyOf", "A property"),
    Section("&inverse of", "InverseOf", "A property"),
    Section("&domain", "Domain", "A class expression"),
    Section("&range", "Range", "A class expression, or a datatype"),
    Section("dis&joint with", "DisjointWith", "Properties, separated by commas"),
    Section("&property chain", "SubPropertyChain", "hasParent o hasBrother"),
)
_INDIVIDUAL = (
    Section("&type", "Type", _EXPRESSION),
    FACTS,
    Section("&same as", "SameAs", "An individual"),
    Section("&different from", "DifferentFrom", "Individuals, separated by commas"),
)


def sections_of(snapshot: Snapshot, entity: Term) -> list[Section]:
    """A punned entity has the sections of each of its kinds."""
    kinds, found = kinds_of(snapshot, entity), list[Section]()
    if Kind.CLASS in kinds or (not kinds and snapshot.objects(entity, v.SUBCLASS_OF)):
        found += _CLASS
    if Kind.DATATYPE in kinds:
        found += _DATATYPE
    if kinds & PROPERTIES:
        lacking = ["InverseOf", "SubPropertyChain"] if Kind.DATA_PROPERTY in kinds else []
        if kinds == {Kind.PROPERTY} and (entity, v.TYPE, v.ANNOTATION_PROPERTY) in snapshot:
            lacking = ["Characteristics", "EquivalentTo", "InverseOf", "DisjointWith"]
            lacking.append("SubPropertyChain")
        found += [section for section in _PROPERTY if section.keyword not in lacking]
    if Kind.INDIVIDUAL in kinds or not found:
        found += _INDIVIDUAL
    return list({section.title: section for section in found}.values())


def value_of(predicate: Term, title: str) -> Section:
    """Where an anonymous individual is typed, as the value of one property."""
    return Section(title, f"Facts {predicate}", '[rdf:type Person; name "Ada"]')


def characteristics(snapshot: Snapshot, entity: Term) -> list[tuple[str, Term, bool]]:
    """The name and type of each that a property can have, and whether it has it."""
    types = snapshot.objects(entity, v.TYPE)
    return [
        (name, kind, kind in types)
        for kind, name in TRAIT_NAMES.items()
        if name == "functional" or v.DATA_PROPERTY not in types
    ]
