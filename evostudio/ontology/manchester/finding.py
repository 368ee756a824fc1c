"""Find axioms among triples: those that mention an entity, stand alone, or equal a typed one."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

from evostudio.ontology.draft import Draft
from evostudio.ontology.graphs import MemoryGraph, Readable
from evostudio.ontology.manchester import words as w
from evostudio.ontology.manchester.parsing import Axiom
from evostudio.ontology.notes import POINTERS, states_axiom, structure
from evostudio.ontology.rendering import QUANTIFIERS, Renderer
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import swrl
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal, split_literal
from evostudio.store.snapshot import Snapshot

_COUNTS = {p for p, word in QUANTIFIERS.items() if word in ("min", "max", "exactly")}
_IMPLIED = (
    *v.terms("owl:Restriction owl:Class owl:DataRange rdfs:Class rdfs:Datatype rdf:List"),
    *map(swrl, ("AtomList", "ClassAtom", "DataRangeAtom", "BuiltinAtom")),
    *map(swrl, ("IndividualPropertyAtom", "DatavaluedPropertyAtom")),
)
"""The types that files differ on, and that a node's other triples tell anyway."""


def owners(graph: Readable, triple: Triple) -> list[Triple]:
    """The statements that a triple is a part of. The copy inside an annotation is part of none."""
    found, work, seen = [], [triple], set()
    for part in work:
        node = part[0]
        if not is_blank(node) or states_axiom(part):
            found.append(part)
        elif node not in seen and part[1] not in POINTERS:
            seen.add(node)
            above = list(graph.triples(o=node))
            work += above
            if all(link[1] in POINTERS for link in above):
                found += filter(states_axiom, graph.triples(node))
            if not above and not any(map(states_axiom, graph.triples(node))):
                found.append(part)
    return found


def standing_alone(triples: Iterable[Triple]) -> list[Triple]:
    """A triple for each axiom or other group of blank nodes that hangs from no entity."""
    triples = list(triples)
    graph = MemoryGraph(t for t in triples if is_blank(t[0]) or is_blank(t[2]))
    held, found = set(triples), []
    for node in sorted({s for s, _, _ in triples if is_blank(s)}):
        own = sorted(graph.triples(node))
        heads = [triple for triple in own if states_axiom(triple)]
        if heads or any(graph.triples(o=node)):
            found += heads
            continue
        parts = {p: o for _, p, o in own}
        source, predicate, target = (parts.get(pointer, "_") for pointer in POINTERS)
        annotates = (source, predicate, target) in held or (
            is_blank(target) and any(graph.triples(source, predicate))
        )
        found += [] if annotates else own[:1]
    return found


def equal_axioms(snapshot: Snapshot, axiom: Axiom) -> Iterator[Triple]:
    """The stored axioms of any date that say the same, whatever the order of their sets."""
    subject, predicate, value = axiom.head
    ends = [None if is_blank(end) else end for end in (subject, value)]
    candidates = dict(snapshot.timed(ends[0], predicate, ends[1]))
    if predicate in w.SYMMETRIC:
        candidates.update(snapshot.timed(ends[1], predicate, ends[0]))
    wanted = meaning(axiom.triples)
    for head, valid in candidates.items():
        if sum(map(is_blank, head)) == ends.count(None):
            graph = Draft(snapshot, valid.sample(len(snapshot.version.point)))
            if meaning(structure(graph, head)) == wanted:
                yield head


def meaning(triples: list[Triple]) -> Hashable:
    """What the spellings of one axiom have in common. Its head comes first in `triples`."""
    graph, (subject, predicate, value) = MemoryGraph(triples[1:]), triples[0]
    lists = Renderer(graph, str)

    def key(term: Term, link: Term, path: tuple[Term, ...]) -> Hashable:
        if is_literal(term) and link in _COUNTS:
            return split_literal(term).text
        if not is_blank(term) or term in path:
            return term
        if items := lists.items(term):
            keys = [key(item, "", (*path, term)) for item in items]
            return tuple(keys) if link in (w.CHAIN, swrl("arguments")) else frozenset(keys)
        return frozenset(
            (w.MEMBERS[0] if p in w.MEMBERS else p, key(o, p, (*path, term)))
            for _, p, o in graph.triples(term)
            if p != v.TYPE or o not in _IMPLIED
        )

    sides = key(subject, "", ()), key(value, predicate, ())
    return predicate, frozenset(sides) if predicate in w.SYMMETRIC else sides
