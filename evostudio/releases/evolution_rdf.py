"""Evolution edges and lifespans as ordinary RDF, and back.

An edge is a plain triple; an `rdf:Statement` about it carries its date and weight. Each period
of a lifespan is a node with a start and an end.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from evostudio.changes import evolution
from evostudio.changes.evolution import LIFESPAN, Edge, is_reserved, lifespan_triple
from evostudio.changes.operations import Operation, additions
from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_iri, is_literal, literal, split_literal
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day, format_day, parse_day
from evostudio.time.element import ALWAYS, NEVER, Element

_DATE, _WEIGHT, _START, _END, _PERIOD = v.terms("evo:date evo:weight evo:start evo:end evo:Period")
_STATEMENT, _SUBJECT, _PREDICATE, _OBJECT = v.terms(
    "rdf:Statement rdf:subject rdf:predicate rdf:object"
)
_Facts = Mapping[Term, list[Term]]


@dataclass
class Lifted:
    """A file's evolution, apart from the `rest` of its triples."""

    rest: list[Triple]
    edges: list[Edge] = field(default_factory=list)
    lifespans: dict[Term, Element] = field(default_factory=dict)

    @property
    def is_only_evolution(self) -> bool:
        """Whether it has some, and nothing else but labels of the same concepts."""
        concepts = {end for e in self.edges for end in (e.source, e.target)}.union(self.lifespans)
        return bool(concepts) and all(p == v.LABEL and s in concepts for s, p, _ in self.rest)

    def operations(self) -> list[Operation]:
        """Edges hold at all times, and a lifespan stands as given."""
        found = additions(edge.triple for edge in self.edges)
        for concept, lifespan in self.lifespans.items():
            triple = lifespan_triple(concept)
            found += Operation(False, triple, ALWAYS - lifespan), Operation(True, triple, lifespan)
        return [operation for operation in found if operation.region]

    def labelling(self, snapshot: Snapshot) -> list[Operation]:
        """The labels that the project lacks, each over its concept's lifespan."""
        labels = (t for t in self.rest if t[1] == v.LABEL and not snapshot.validity(t))
        return [Operation(True, t, self.lifespans.get(t[0], ALWAYS)) for t in labels]


def describe(edges: list[Edge], lifespans: Mapping[Term, Element]) -> Iterator[Triple]:
    plain = [Edge(*edge[:3]).triple for edge in edges]
    parallel = Counter(plain)
    for number, (edge, triple) in enumerate(zip(edges, plain, strict=True)):
        yield triple
        if edge.triple != triple or parallel[triple] > 1:
            node = f"_:e{number}"
            yield node, v.TYPE, _STATEMENT
            yield from zip([node] * 3, (_SUBJECT, _PREDICATE, _OBJECT), triple, strict=True)
            yield from _dated(node, _DATE, edge.day)
            if edge.weight != 1:
                weight = evolution.spell_weight(edge.weight)
                yield node, _WEIGHT, literal(weight, datatype=v.term("xsd:double"))
    periods = ((concept, box[0]) for concept, time in lifespans.items() for box in time.boxes(1))
    for number, (concept, (start, end)) in enumerate(periods):
        node = f"_:p{number}"
        yield from ((concept, LIFESPAN, node), (node, v.TYPE, _PERIOD))
        yield from (*_dated(node, _START, start), *_dated(node, _END, end))


def lift(triples: list[Triple]) -> Lifted:
    """Undo `describe`."""
    reserved = set(filter(is_reserved, {triple[1] for triple in triples}))
    if not reserved:
        return Lifted(triples)
    periods = [(s, o) for s, p, o in triples if p == LIFESPAN]
    notes = [s for s, p, o in triples if p == _PREDICATE and evolution.is_edge(o)]
    nodes: dict[Term, dict[Term, list[Term]]] = {
        node: defaultdict(list) for node in (*notes, *(node for _, node in periods))
    }
    lifted, direct = Lifted([]), []
    for s, p, o in triples:
        if s in nodes:
            nodes[s][p].append(o)
        elif p not in reserved:
            lifted.rest.append((s, p, o))
        elif p != LIFESPAN:
            direct.append(_edge((s, p, o)))
    noted = [_noted_edge(nodes[node]) for node in notes]
    described = {Edge(*edge[:3]) for edge in noted}
    lifted.edges = noted + [edge for edge in direct if edge not in described]
    for concept, node in periods:
        period = _period(concept, node, nodes[node])
        lifted.lifespans[concept] = lifted.lifespans.get(concept, NEVER) | period
    return lifted


def _dated(node: Term, predicate: Term, day: Day | None) -> Iterable[Triple]:
    if day is None:
        return ()
    return [(node, predicate, literal(format_day(day), datatype=v.term("xsd:date")))]


def _edge(triple: Triple) -> Edge:
    try:
        evolution.validate(triple)
    except InputError as error:
        raise InputError(f"{' '.join(triple)}: {error.cause}") from error
    return evolution.edge_of(triple)


def _noted_edge(facts: _Facts) -> Edge:
    ends = [_single(facts, predicate) for predicate in (_SUBJECT, _PREDICATE, _OBJECT)]
    if not all(ends):
        raise InputError(f"the rdf:Statement about {' '.join(ends)} lacks its subject or object")
    edge = _edge((ends[0], ends[1], ends[2]))
    weight = evolution.parse_weight(_text(facts, _WEIGHT) or "1")
    return edge._replace(day=_day(facts, _DATE), weight=weight)


def _period(concept: Term, node: Term, facts: _Facts) -> Element:
    if is_literal(node) or not is_iri(concept):
        raise InputError(f"the evo:lifespan of {concept} must be [ evo:start … ; evo:end … ]")
    start, end = _day(facts, _START), _day(facts, _END)
    if start is not None and end is not None and end <= start:
        raise InputError(f"the lifespan of {concept} does not end after it starts")
    return Element.box((start, end))


def _single(facts: _Facts, predicate: Term) -> Term:
    values = facts.get(predicate) or [""]
    if values[1:]:
        raise InputError(f"one {predicate} is expected, not both {values[0]} and {values[1]}")
    return values[0]


def _text(facts: _Facts, predicate: Term) -> str:
    value = _single(facts, predicate)
    return split_literal(value).text if value and is_literal(value) else value


def _day(facts: _Facts, predicate: Term) -> Day | None:
    text = _text(facts, predicate)
    return parse_day(text) if text else None
