"""Gather changed triples into axioms, so that a restriction or an annotated text is one thing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.notes import POINTERS, below, is_note
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, has_blank, is_blank, is_iri, is_literal

Key = tuple[str, ...]
_GENERAL = v.terms("rdfs:subClassOf owl:equivalentClass owl:disjointWith rdfs:subPropertyOf")


@dataclass(frozen=True)
class Unit:
    """What changes as a whole: a triple without blank nodes, or a group of blank nodes."""

    stored: list[Triple]
    read: list[Triple]
    """The same triples, under the IRIs of the newer graph."""


@dataclass
class Axiom:
    """A statement with its annotations, as far as one side of a difference has them."""

    head: Triple
    """With no predicate, the subject is a blank node that stands alone, such as a rule."""
    triples: list[Triple] = field(default_factory=list)
    notes: list[Triple] = field(default_factory=list)
    stated: bool = False
    """Whether the statement itself is among the triples, and not just its annotations."""

    @property
    def entity(self) -> Term:
        return self.head[0] if is_iri(self.head[0]) else ""


def units(triples: Iterable[Triple]) -> list[list[Triple]]:
    listed = list(triples)
    ground = [[triple] for triple in listed if not has_blank(triple)]
    return ground + list(blanks.connected(filter(has_blank, listed)))


def content(triples: list[Triple]) -> Key:
    """What equal units have in common, whatever their blank nodes are called."""
    if not has_blank(triples[0]):
        return triples[0]
    return tuple(group.key for group in blanks.separate(triples)[1])


def gather(changed: Iterable[Unit]) -> dict[Key, Axiom]:
    """The axioms of the units, by a key that leaves their annotations out."""
    found: dict[Key, Axiom] = {}
    for unit in changed:
        if has_blank(unit.read[0]):
            key, head, notes, stated = _read_group(unit.read)
        else:
            key, head, notes, stated = unit.read[0], unit.read[0], [], True
        axiom = found.setdefault(key, Axiom(head))
        axiom.triples += unit.stored
        axiom.notes += notes
        axiom.stated |= stated
    return found


def _read_group(triples: list[Triple]) -> tuple[Key, Triple, list[Triple], bool]:
    graph = MemoryGraph(triples)
    pointed = {}
    for node, _, _ in graph.triples(p=v.ANNOTATED_SOURCE):
        parts = {p: o for _, p, o in graph.triples(node)}
        s, p, o = (parts.get(pointer, "") for pointer in POINTERS)
        if is_blank(node) and p and o and is_iri(p) and not is_literal(s):
            pointed[node] = s, p, o
    notes = [note for node in pointed for note in graph.triples(node) if is_note(note)]
    rest = [triple for triple in triples if triple[0] not in pointed]
    heads = [t for t in rest if is_iri(t[0])] or [t for t in rest if t[1] in _GENERAL]
    targets = [target for target in pointed.values() if target[0] not in pointed]
    if not heads and not targets:
        inner = {triple[2] for triple in triples}
        root = min((triple[0] in inner, triple[0]) for triple in triples)[1]
        return content(triples), (root, "", ""), [], True
    head = min(heads or targets)
    spelled = [head, *below(graph, head[0]), *below(graph, head[2])]
    return content(triples if heads[1:] else spelled), head, notes, bool(heads)
