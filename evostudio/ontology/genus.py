"""The named classes in a definition such as `Pizza and hasTopping some Cheese`."""

from __future__ import annotations

from evostudio.ontology.graphs import Readable
from evostudio.ontology.rendering import Renderer
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank, is_iri

_EQUIVALENT, _AND = v.terms("owl:equivalentClass owl:intersectionOf")


def genera(graph: Readable, classes: list[Term]) -> list[tuple[Term, Term]]:
    """Each of the classes that is defined so, with each class that it is thereby a kind of."""
    items = Renderer(graph, str).items
    return sorted(
        (defined, member)
        for defined, _, node in graph.values(classes, [_EQUIVALENT])
        if is_blank(node)
        for _, _, head in graph.triples(node, _AND)
        for member in items(head) or ()
        if is_iri(member) and member != v.THING
    )
