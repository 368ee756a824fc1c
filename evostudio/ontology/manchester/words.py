"""Manchester's keywords, and the RDF terms that they stand for."""

from __future__ import annotations

from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import owl, swrl
from evostudio.store.naming import spaced

BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
CHAIN, NEGATIVE, RULE = owl("propertyChainAxiom"), owl("NegativePropertyAssertion"), swrl("Imp")
RELATIONS = {
    "SubClassOf": v.SUBCLASS_OF,
    "EquivalentTo": owl("equivalentClass"),
    "DisjointWith": owl("disjointWith"),
    "DisjointUnionOf": owl("disjointUnionOf"),
    "HasKey": owl("hasKey"),
    "SubPropertyOf": v.SUBPROPERTY_OF,
    "SubPropertyChain": CHAIN,
    "InverseOf": owl("inverseOf"),
    "Domain": v.DOMAIN,
    "Range": v.RANGE,
    "Type": v.TYPE,
    "SameAs": owl("sameAs"),
    "DifferentFrom": owl("differentFrom"),
}
OF_PROPERTIES = {
    "EquivalentTo": owl("equivalentProperty"),
    "DisjointWith": owl("propertyDisjointWith"),
}
KEYWORDS = {p: word for table in (RELATIONS, OF_PROPERTIES) for word, p in table.items()}
SYMMETRIC = (
    *(RELATIONS[w] for w in (*OF_PROPERTIES, "InverseOf", "SameAs", "DifferentFrom")),
    *OF_PROPERTIES.values(),
)
GROUPS = {
    "DisjointClasses": owl("AllDisjointClasses"),
    "DisjointProperties": owl("AllDisjointProperties"),
    "DifferentIndividuals": owl("AllDifferent"),
}
MEMBERS = (owl("members"), owl("distinctMembers"))
CHARACTERISTICS = {
    word: owl(f"{word}Property")
    for word in (
        *("Functional", "InverseFunctional", "Transitive", "Symmetric"),
        *("Asymmetric", "Reflexive", "Irreflexive"),
    )
}
TRAIT_NAMES = {kind: spaced(word).lower() for word, kind in CHARACTERISTICS.items()}
NAMED_FACETS = {
    name: v.term(f"xsd:{name}")
    for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")
} | {"langRange": v.term("rdf:langRange")}
SAMENESS = {"sameAs": swrl("SameIndividualAtom"), "differentFrom": swrl("DifferentIndividualsAtom")}
COMMON_DATATYPES = v.terms(
    "xsd:string xsd:integer xsd:decimal xsd:double xsd:boolean xsd:dateTime xsd:anyURI rdfs:Literal"
)
