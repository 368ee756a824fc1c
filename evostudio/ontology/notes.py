"""The triples that make up an axiom, and the nodes that annotate it."""

from __future__ import annotations

from uuid import uuid4

from evostudio.ontology.graphs import Readable
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import swrl
from evostudio.rdf.terms import Term, Triple, is_blank

POINTERS = (v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET)
_NODE_AXIOMS = (
    *v.terms("owl:AllDisjointClasses owl:AllDisjointProperties owl:AllDifferent"),
    v.term("owl:NegativePropertyAssertion"),
    swrl("Imp"),
)
_NODE_PARTS = (
    *v.terms("owl:members owl:distinctMembers owl:sourceIndividual owl:assertionProperty"),
    *v.terms("owl:targetIndividual owl:targetValue"),
    *map(swrl, ("body", "head")),
)
_KINDS = (v.OBJECT_PROPERTY, v.DATA_PROPERTY, v.ANNOTATION_PROPERTY, v.term("rdf:Property"))
_STATING = v.terms(
    "rdfs:subClassOf owl:equivalentClass owl:disjointWith owl:hasKey rdfs:subPropertyOf "
    "owl:equivalentProperty owl:propertyDisjointWith owl:propertyChainAxiom rdfs:domain rdfs:range"
)


def new_node() -> Term:
    return f"_:e{uuid4().hex[:20]}"


def is_node_axiom(head: Triple) -> bool:
    """Whether the axiom is a node of its own, which then carries its annotations itself."""
    return is_blank(head[0]) and head[1] == v.TYPE and head[2] in _NODE_AXIOMS


def states_axiom(triple: Triple) -> bool:
    """Whether a triple of a blank node asserts something, as opposed to spelling the node out."""
    traits = triple[1] == v.TYPE and triple[2] in v.PROPERTY_TYPES and triple[2] not in _KINDS
    return traits or triple[1] in _STATING or is_node_axiom(triple)


def structure(graph: Readable, head: Triple) -> list[Triple]:
    """An axiom's head, then the triples of its expressions, without its annotations."""
    own = list(graph.triples(head[0])) if is_blank(head[0]) else []
    if is_node_axiom(head):
        own = [triple for triple in own if not is_note(triple)]
    top = [head, *(triple for triple in own if not states_axiom(triple))]
    return list(dict.fromkeys([*top, *(t for triple in top for t in below(graph, triple[2]))]))


def below(graph: Readable, term: Term) -> list[Triple]:
    """The triples that spell out a blank node, and those of the blank nodes inside it."""
    found: list[Triple] = []
    nodes = [term] if is_blank(term) else []
    seen = set(nodes)
    for node in nodes:
        for triple in graph.triples(node):
            found.append(triple)
            if is_blank(triple[2]) and triple[2] not in seen:
                seen.add(triple[2])
                nodes.append(triple[2])
    return found


def same_expression(graph: Readable, a: Term, b: Term) -> bool:
    """Tools write an annotated restriction once and share it, or write it twice."""
    if a == b or not (is_blank(a) and is_blank(b)):
        return a == b
    return _content(graph, a) == _content(graph, b)


def note_nodes(graph: Readable, triple: Triple) -> list[Term]:
    """The nodes that annotate a triple."""
    subject, predicate, value = triple
    nodes = [node for node, _, _ in graph.triples(None, v.ANNOTATED_SOURCE, subject)]
    pointers = graph.values(nodes, POINTERS[1:]) if nodes else []
    about = {node for node, p, o in pointers if (p, o) == (v.ANNOTATED_PROPERTY, predicate)}
    targets = [(node, o) for node, p, o in pointers if p == v.ANNOTATED_TARGET and node in about]
    return sorted({node for node, target in targets if same_expression(graph, target, value)})


def notes_on(graph: Readable, triple: Triple) -> list[Triple]:
    """The annotations of a triple, each with its node as subject."""
    nodes = [triple[0]] if is_node_axiom(triple) else note_nodes(graph, triple)
    found = (note for node in nodes for note in graph.triples(node))
    return sorted(filter(is_note, found), key=lambda note: note[1:])


def is_note(triple: Triple) -> bool:
    """Whether a triple of an annotating node says something, as opposed to pointing."""
    return triple[1] not in (*POINTERS, *_NODE_PARTS, v.TYPE)


def _content(graph: Readable, node: Term) -> list[str]:
    _, groups = blanks.separate([(v.THING, v.TYPE, node), *below(graph, node)])
    return [group.key for group in groups]
