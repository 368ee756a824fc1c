"""The tables of the OWL 2 mapping to RDF, which serve both directions."""

from __future__ import annotations

from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.model import CHARACTERISTICS
from evostudio.rdf.terms import Term, literal


def owl(name: str) -> Term:
    return f"<http://www.w3.org/2002/07/owl#{name}>"


def swrl(name: str) -> Term:
    return f"<http://www.w3.org/2003/11/swrl#{name}>"


DATATYPE = v.term("rdfs:Datatype")
TRUE = literal("true", "", v.term("xsd:boolean"))
POINTERS = (v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET)

DECLARATIONS = {
    "Class": v.CLASS,
    "Datatype": DATATYPE,
    "ObjectProperty": v.OBJECT_PROPERTY,
    "DataProperty": v.DATA_PROPERTY,
    "AnnotationProperty": v.ANNOTATION_PROPERTY,
    "NamedIndividual": v.INDIVIDUAL,
}
TYPINGS = {f"{name}ObjectProperty": owl(f"{name}Property") for name in CHARACTERISTICS} | {
    "FunctionalDataProperty": owl("FunctionalProperty")
}
LINKS = {
    "SubClassOf": v.SUBCLASS_OF,
    "EquivalentClasses": owl("equivalentClass"),
    "DatatypeDefinition": owl("equivalentClass"),
    "DisjointClasses": owl("disjointWith"),
    "InverseObjectProperties": owl("inverseOf"),
    "SameIndividual": owl("sameAs"),
    "DifferentIndividuals": owl("differentFrom"),
    **{f"Equivalent{k}Properties": owl("equivalentProperty") for k in ("Object", "Data")},
    **{f"Disjoint{k}Properties": owl("propertyDisjointWith") for k in ("Object", "Data")},
    **{f"Sub{k}PropertyOf": v.SUBPROPERTY_OF for k in ("Object", "Data", "Annotation")},
    **{f"{k}PropertyDomain": v.DOMAIN for k in ("Object", "Data", "Annotation")},
    **{f"{k}PropertyRange": v.RANGE for k in ("Object", "Data", "Annotation")},
}
"""The axioms that are one triple from their first part to their second."""
SETS = {
    "DisjointClasses": (owl("AllDisjointClasses"), owl("members")),
    "DisjointObjectProperties": (owl("AllDisjointProperties"), owl("members")),
    "DisjointDataProperties": (owl("AllDisjointProperties"), owl("members")),
    # The standard allows owl:members too, but this is what Protégé saves.
    "DifferentIndividuals": (owl("AllDifferent"), owl("distinctMembers")),
}
"""The type and the list property of the axioms that need a node once they have three parts."""
COLLECTIONS = {
    "IntersectionOf": owl("intersectionOf"),
    "UnionOf": owl("unionOf"),
    "OneOf": owl("oneOf"),
}
COMPLEMENTS = {"Object": owl("complementOf"), "Data": owl("datatypeComplementOf")}
FILLERS = {
    "SomeValuesFrom": owl("someValuesFrom"),
    "AllValuesFrom": owl("allValuesFrom"),
    "HasValue": owl("hasValue"),
}
CARDINALITIES = {
    "MinCardinality": (owl("minCardinality"), owl("minQualifiedCardinality")),
    "MaxCardinality": (owl("maxCardinality"), owl("maxQualifiedCardinality")),
    "ExactCardinality": (owl("cardinality"), owl("qualifiedCardinality")),
}
QUALIFIERS = {"Object": owl("onClass"), "Data": owl("onDataRange")}
_BOTH = (swrl("argument1"), swrl("argument2"))
ATOMS = {
    "ClassAtom": (swrl("ClassAtom"), (swrl("classPredicate"), _BOTH[0])),
    "DataRangeAtom": (swrl("DataRangeAtom"), (swrl("dataRange"), _BOTH[0])),
    "ObjectPropertyAtom": (swrl("IndividualPropertyAtom"), (swrl("propertyPredicate"), *_BOTH)),
    "DataPropertyAtom": (swrl("DatavaluedPropertyAtom"), (swrl("propertyPredicate"), *_BOTH)),
    "SameIndividualAtom": (swrl("SameIndividualAtom"), _BOTH),
    "DifferentIndividualsAtom": (swrl("DifferentIndividualsAtom"), _BOTH),
}
"""The type of each SWRL atom, and the properties that hold its parts."""
