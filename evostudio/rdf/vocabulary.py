"""The standard terms that EvoStudio gives a meaning to."""

from __future__ import annotations

from evostudio.rdf.terms import Term

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dct": "http://purl.org/dc/terms/",
    "evo": "urn:evostudio:",
}
_KNOWN = PREFIXES | {
    "dc": "http://purl.org/dc/elements/1.1/",
    "obo": "http://purl.obolibrary.org/obo/",
    "oio": "http://www.geneontology.org/formats/oboInOwl#",
}

DEFAULT_BASE = "http://example.org/ontology"


def term(name: str) -> Term:
    """The term for a prefixed name in a well-known namespace."""
    prefix, _, local = name.partition(":")
    return f"<{_KNOWN[prefix]}{local}>"


def terms(names: str) -> tuple[Term, ...]:
    """The terms for several prefixed names, separated by spaces."""
    return tuple(map(term, names.split()))


TYPE, FIRST, REST, NIL = terms("rdf:type rdf:first rdf:rest rdf:nil")
LABEL, COMMENT, DOMAIN, RANGE = terms("rdfs:label rdfs:comment rdfs:domain rdfs:range")
SUBCLASS_OF, SUBPROPERTY_OF = terms("rdfs:subClassOf rdfs:subPropertyOf")
THING, CLASS, INDIVIDUAL, ONTOLOGY = terms("owl:Thing owl:Class owl:NamedIndividual owl:Ontology")
OBJECT_PROPERTY, DATA_PROPERTY, ANNOTATION_PROPERTY = terms(
    "owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty"
)
ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET = terms(
    "owl:annotatedSource owl:annotatedProperty owl:annotatedTarget"
)
DEPRECATED = term("owl:deprecated")
CONCEPT, SCHEME, BROADER, NARROWER = terms(
    "skos:Concept skos:ConceptScheme skos:broader skos:narrower"
)
IN_SCHEME, TOP_CONCEPT_OF, HAS_TOP_CONCEPT = terms(
    "skos:inScheme skos:topConceptOf skos:hasTopConcept"
)
IMPORTS = term("owl:imports")

CLASS_TYPES = terms("owl:Class rdfs:Class owl:DeprecatedClass")
PROPERTY_TYPES = terms(
    "owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty rdf:Property "
    "owl:FunctionalProperty owl:InverseFunctionalProperty owl:TransitiveProperty "
    "owl:SymmetricProperty owl:AsymmetricProperty owl:ReflexiveProperty "
    "owl:IrreflexiveProperty owl:OntologyProperty owl:DeprecatedProperty"
)
LABELS = terms("rdfs:label skos:prefLabel")
"""In order of preference."""
SYNONYMS = terms(
    "skos:altLabel skos:hiddenLabel obo:IAO_0000118 oio:hasExactSynonym "
    "oio:hasRelatedSynonym oio:hasBroadSynonym oio:hasNarrowSynonym"
)
DEFINITIONS = terms("obo:IAO_0000115 skos:definition dct:description dc:description")
_BUILT_IN = tuple(f"<{PREFIXES[name]}" for name in ("rdf", "rdfs", "owl", "xsd"))


def is_built_in(entity: Term) -> bool:
    return entity.startswith(_BUILT_IN)
