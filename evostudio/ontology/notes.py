"""Annotations on axioms: the `owl:Axiom` nodes that point at a triple."""

from __future__ import annotations

from evostudio.ontology.graphs import Readable
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank

POINTERS = (v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET)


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
    found = (note for node in note_nodes(graph, triple) for note in graph.triples(node))
    return sorted(filter(is_note, found), key=lambda note: note[1:])


def is_note(triple: Triple) -> bool:
    """Whether a triple of an annotating node says something, as opposed to pointing."""
    return triple[1] not in POINTERS and triple[1] != v.TYPE


def _content(graph: Readable, node: Term) -> list[str]:
    _, groups = blanks.separate([(v.THING, v.TYPE, node), *below(graph, node)])
    return [group.key for group in groups]
