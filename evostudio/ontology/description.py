"""What is said about an entity, arranged as the entity page shows it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from evostudio.ontology.labels import Labels
from evostudio.ontology.notes import POINTERS, notes_on
from evostudio.ontology.rendering import Piece, Pieces, Renderer, plain
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal
from evostudio.store.naming import fold
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element

AXIOM_TITLES = {
    v.term(name): title
    for name, title in {
        "rdf:type": "type",
        "owl:equivalentClass": "equivalent to",
        "owl:equivalentProperty": "equivalent to",
        "rdfs:subClassOf": "subclass of",
        "rdfs:subPropertyOf": "subproperty of",
        "owl:inverseOf": "inverse of",
        "rdfs:domain": "domain",
        "rdfs:range": "range",
        "owl:propertyChainAxiom": "property chain",
        "owl:disjointWith": "disjoint with",
        "owl:propertyDisjointWith": "disjoint with",
        "owl:disjointUnionOf": "disjoint union of",
        "owl:hasKey": "key",
        "owl:sameAs": "same as",
        "owl:differentFrom": "different from",
    }.items()
}
CHAIN = v.term("owl:propertyChainAxiom")
_FIRST = (*v.LABELS, *v.DEFINITIONS, v.COMMENT, *AXIOM_TITLES)
_ANNOTATIONS = v.terms("rdfs:seeAlso rdfs:isDefinedBy dct:source dct:creator dct:contributor")


@dataclass(frozen=True)
class Statement:
    triple: Triple
    title: str
    value: Pieces
    valid: Element
    holds: bool
    """Whether it is valid at the viewed date."""
    notes: tuple[Statement, ...] = ()


def spell_value(renderer: Renderer, triple: Triple) -> Pieces:
    return renderer.value(triple[2], " o " if triple[1] == CHAIN else ", ")


class Description:
    def __init__(self, snapshot: Snapshot, labels: Labels, entity: Term) -> None:
        self._snapshot, self._labels, self._entity = snapshot, labels, entity
        self._own = dict(snapshot.timed(entity))
        self._annotated = any(snapshot.timed(None, v.ANNOTATED_SOURCE, entity))
        point = snapshot.version.point
        self.other_dates = sum(point not in valid for valid in self._own.values())
        self.exists = self.other_dates < len(self._own)

    def statements(self, annotations: bool, other_dates: bool, limit: int) -> list[Statement]:
        """The entity's annotations, or else its other statements."""
        point, predicates = self._snapshot.version.point, {t[1] for t in self._own}
        declared = self._snapshot.values(predicates, [v.TYPE])
        logical = {p for p, _, kind in declared if kind in (v.OBJECT_PROPERTY, v.DATA_PROPERTY)}
        noting = {p for p, _, kind in declared if kind == v.ANNOTATION_PROPERTY}
        noting.update(_ANNOTATIONS)

        def is_annotation(predicate: Term, value: Term) -> bool:
            if predicate in AXIOM_TITLES or predicate in logical:
                return False
            return is_literal(value) or predicate in noting

        chosen = sorted(
            (t for t, valid in self._own.items() if other_dates or point in valid),
            key=lambda t: (_FIRST.index(t[1]) if t[1] in _FIRST else len(_FIRST), t),
        )
        chosen = [triple for triple in chosen if is_annotation(*triple[1:]) == annotations][:limit]
        self._labels.load(term for triple in chosen for term in triple[1:] if term[0] == "<")
        return sorted((self._statement(triple, self._own[triple]) for triple in chosen), key=_order)

    def usage(self, limit: int) -> list[Statement]:
        """The statements of others that mention the entity."""
        found = dict.fromkeys(islice(self._mentions(), limit))
        self._labels.load(term for triple in found for term in triple if term[0] == "<")
        renderer, rows = Renderer(self._snapshot, self._labels), []
        for triple in found:
            value = renderer.value(triple[0])
            if not is_blank(triple[0]) and triple[2] != self._entity:
                value += [Piece(f" {self._title(triple[1])} ", keyword=True)]
                value += spell_value(renderer, triple)
            valid = self._snapshot.validity(triple)
            direct = triple[2] == self._entity
            title = f"{self._title(triple[1])} this" if direct else "mentioned in"
            rows.append(Statement(triple, title, value, valid, True))
        return sorted(rows, key=lambda row: (row.title, fold(plain(row.value))))

    def _mentions(self) -> Iterator[Triple]:
        snapshot, entity = self._snapshot, self._entity
        for triple in chain(snapshot.triples(o=entity), snapshot.triples(p=entity)):
            owner = self._owner(triple)
            if owner[0] != entity and owner[1] not in POINTERS:
                yield owner

    def _owner(self, triple: Triple) -> Triple:
        """The outermost statement that a triple is a part of."""
        seen = set()
        while is_blank(triple[0]) and triple[0] not in seen:
            seen.add(triple[0])
            triple = min(self._snapshot.triples(o=triple[0]), default=triple)
        return triple

    def _statement(self, triple: Triple, valid: Element) -> Statement:
        version, graph = self._snapshot.version, self._snapshot
        if version.point not in valid:  # Its blank nodes can be read only where it holds.
            point = valid.sample(len(version.point))
            graph = Snapshot(graph.store, Version(point, version.commit))
        annotated = self._annotated and triple[0] == self._entity
        notes = notes_on(graph, triple) if annotated else []
        return Statement(
            triple,
            self._title(triple[1]),
            spell_value(Renderer(graph, self._labels), triple),
            valid,
            version.point in valid,
            tuple(self._statement(note, graph.validity(note)) for note in notes),
        )

    def _title(self, predicate: Term) -> str:
        return AXIOM_TITLES.get(predicate) or self._labels(predicate)


def _order(row: Statement) -> tuple[object, ...]:
    _, predicate, value = row.triple
    rank = _FIRST.index(predicate) if predicate in _FIRST else len(_FIRST)
    start = row.valid.sample(1)[0] if not row.holds else 0
    return rank, fold(row.title), not row.holds, start, is_blank(value), fold(plain(row.value))
