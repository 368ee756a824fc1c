"""Whole triples to and from rdflib."""

from __future__ import annotations

import re

from rdflib.term import Node

from evostudio.errors import InputError
from evostudio.rdf.labelling import digest
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri, is_literal
from evostudio.store.graph import to_node, to_term

NodeTriple = tuple[Node, Node, Node]


def to_nodes(triple: Triple) -> NodeTriple:
    return to_node(triple[0]), to_node(triple[1]), to_node(triple[2])


def to_triple(nodes: NodeTriple) -> Triple:
    subject, predicate, value = (_storable(to_term(node)) for node in nodes)
    if is_literal(subject) or not is_iri(predicate):
        raise InputError(f"{subject} {predicate} {value} is not an RDF triple")
    return subject, predicate, value


def _storable(term: Term) -> Term:
    """rdflib lets a blank node have any label, which N-Triples does not."""
    odd = is_blank(term) and not re.fullmatch(r"_:\w+", term, re.ASCII)
    return f"_:n{digest(term)}" if odd else term
