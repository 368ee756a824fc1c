"""What a statement or an entity is to a curator."""

from __future__ import annotations

from evostudio.diff.entries import Kind
from evostudio.ontology.description import AXIOM_TITLES
from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.labels import is_true
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri


def _schema(name: str) -> tuple[Term, Term]:
    return f"<http://schema.org/{name}>", f"<https://schema.org/{name}>"


REPLACED_BY = (*v.terms("obo:IAO_0100001 dct:isReplacedBy"), *_schema("supersededBy"))
_DEPRECATED_TYPES = v.terms("owl:DeprecatedClass owl:DeprecatedProperty")
_KINDS = {
    predicate: kind
    for kind, predicates in {
        Kind.RELABELLED: v.LABELS,
        Kind.DEFINITION: v.DEFINITIONS,
        Kind.SYNONYM: v.SYNONYMS,
        Kind.DOMAIN: (v.DOMAIN, *_schema("domainIncludes")),
        Kind.RANGE: (v.RANGE, *_schema("rangeIncludes")),
    }.items()
    for predicate in predicates
}
_PARENTS = (v.SUBCLASS_OF, v.SUBPROPERTY_OF, v.term("skos:broader"))
_NOUNS = (
    ("ontology", (v.ONTOLOGY,)),
    ("class", v.CLASS_TYPES),
    ("object property", (v.OBJECT_PROPERTY,)),
    ("data property", (v.DATA_PROPERTY,)),
    ("annotation property", (v.ANNOTATION_PROPERTY,)),
    ("property", v.PROPERTY_TYPES),
    ("datatype", v.terms("rdfs:Datatype")),
    ("rule variable", ("<http://www.w3.org/2003/11/swrl#Variable>",)),
)
DECLARATIONS = (v.INDIVIDUAL, v.term("rdf:Property"), *(t for _, ts in _NOUNS[:5] for t in ts))


class Roles:
    def __init__(self, *graphs: MemoryGraph) -> None:
        typed = [t for graph in graphs for t in graph.triples(p=v.TYPE)]
        self._logical = {s for s, _, o in typed if o in (v.OBJECT_PROPERTY, v.DATA_PROPERTY)}
        self._logical.update(AXIOM_TITLES, [""])
        used = [triple[1] for graph in graphs for triple in graph.triples()]
        # Outside OBO, the definition is usually the comment.
        comments_define = used.count(v.COMMENT) > 2 * sum(map(used.count, v.DEFINITIONS))
        self._kinds = _KINDS | ({v.COMMENT: Kind.DEFINITION} if comments_define else {})

    def kind(self, head: Triple) -> Kind:
        """The kind of change that adding the statement is."""
        subject, predicate, value = head
        if is_blank(subject):
            return Kind.AXIOM_ADDED
        if predicate in _PARENTS and is_iri(value):
            return Kind.MOVED
        usual = Kind.AXIOM_ADDED if predicate in self._logical else Kind.ANNOTATION
        return self._kinds.get(predicate, usual)


def retires(head: Triple) -> bool:
    _, predicate, value = head
    flagged = predicate == v.DEPRECATED and is_true(value)
    return (
        flagged or predicate in REPLACED_BY or (predicate == v.TYPE and value in _DEPRECATED_TYPES)
    )


def noun(graph: MemoryGraph, entity: Term) -> str:
    types = {o for _, _, o in graph.triples(entity, v.TYPE)}
    named = (name for name, kinds in _NOUNS if not types.isdisjoint(kinds))
    return next(named, "individual" if types else "entity")
