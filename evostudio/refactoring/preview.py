"""A plan's changes as whole statements, with no blank node in sight."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from evostudio.changes.evolution import LIFESPAN, is_reserved
from evostudio.changes.operations import Operation
from evostudio.ontology.description import AXIOM_TITLES, spell_value
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.finding import owners
from evostudio.ontology.manchester.spelling import AxiomSpeller
from evostudio.ontology.notes import is_note, states_axiom
from evostudio.ontology.rendering import Piece, Pieces, keyword
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal, split_literal
from evostudio.refactoring.plan import Plan
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element

_LONGEST = 160
_Index = dict[Term, list[Operation]]


class Changes:
    """They are worked out as they are read, since a plan may touch a whole ontology."""

    def __init__(self, snapshot: Snapshot, labels: Labels, plan: Plan) -> None:
        self._snapshot, self._labels = snapshot, labels
        self._operations = sorted(plan.operations, key=_order)
        self._former = {new: old for old, new in plan.successors.items()}
        self._index: _Index = defaultdict(list)
        for operation in plan.operations:
            subject, _, value = operation.triple
            for term in {subject, value} if is_blank(value) else [subject]:
                self._index[term].append(operation)

    def __iter__(self) -> Iterator[Operation]:
        """Each has the head of a statement for its triple. One that is altered goes, then comes."""
        seen: set[Operation] = set()
        for operation in self._operations:
            for change in self._changes(operation):
                if change not in seen:
                    seen.add(change)
                    yield change

    def spell(self, change: Operation) -> Pieces:
        graph, (subject, predicate, value) = self._state(change.adds, change.region), change.triple
        speller = AxiomSpeller(graph, self._name)
        verb = keyword(f" {AXIOM_TITLES.get(predicate) or self._name(predicate)} ")
        said = [_excerpt(value)] if is_literal(value) else spell_value(speller, change.triple)
        if not is_blank(subject):
            return [*speller.value(subject), verb, *([] if predicate == LIFESPAN else said)]
        for _, _, source in graph.triples(subject, v.ANNOTATED_SOURCE):
            return [Piece("@ an axiom of "), *speller.value(source), Piece(":"), verb, *said]
        if states_axiom(change.triple):
            return speller.axiom(change.triple)
        return speller.value(subject)

    def _changes(self, operation: Operation) -> Iterator[Operation]:
        adds, triple, region = operation
        graph = self._state(adds, region)
        if not is_blank(triple[0]):
            yield operation
        elif any(graph.triples(triple[0], v.ANNOTATED_SOURCE)):
            yield from [operation] if is_note(triple) else []
        else:
            for head in owners(graph, triple):
                yield from self._altered(head, region)

    def _altered(self, head: Triple, region: Element) -> Iterator[Operation]:
        for adds in (False, True):
            graph = self._state(adds, region)
            if not is_blank(head[0]) or states_axiom(head):
                held = graph.validity(head) & region
                yield from [Operation(adds, head, held)] if any(graph.triples(*head)) else []
            elif own := sorted(graph.triples(head[0])):
                yield Operation(adds, own[0], region)

    def _state(self, after: bool, region: Element) -> _State:
        return _State(self._snapshot, self._index if after else {}, region)

    def _name(self, entity: Term) -> str:
        """A new entity has the label that it is to get, or its IRI if that is all that is new."""
        labels, former = self._labels, self._former.get(entity)
        given = (op.triple for op in self._index.get(entity, ()) if op.adds)
        texts = [split_literal(o).text for _, p, o in given if p in v.LABELS and is_literal(o)]
        if any(self._snapshot.timed(entity)) or not (texts or former):
            return labels(entity)
        if former and (not texts or labels(former) in texts):
            name = labels(entity)
            return self._snapshot.prefixes.shorten(entity) if name == labels(former) else name
        return texts[0]


class _State:
    """The graph at a point of `region`, once the operations of `index` are applied."""

    def __init__(self, snapshot: Snapshot, index: _Index, region: Element) -> None:
        self._snapshot, self._index = snapshot, index
        here = snapshot.version.point
        self._point = here if here in region else region.sample(len(here))

    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]:
        return (triple for triple, valid in self._timed(s, p, o).items() if self._point in valid)

    def values(self, subjects: Iterable[Term], predicates: Iterable[Term]) -> list[Triple]:
        wanted = set(predicates)
        return [triple for s in subjects for triple in self.triples(s) if triple[1] in wanted]

    def validity(self, triple: Triple) -> Element:
        return self._timed(*triple).get(triple, NEVER)

    def _timed(self, s: Term | None, p: Term | None, o: Term | None) -> dict[Triple, Element]:
        found = dict(self._snapshot.timed(s, p, o))
        for adds, triple, region in self._index.get(s or o or "", ()):
            if all(term in (None, own) for term, own in zip((s, p, o), triple, strict=True)):
                valid = found.get(triple, NEVER)
                found[triple] = valid | region if adds else valid - region
        return found


def _order(operation: Operation) -> tuple[object, ...]:
    """Events first and texts last, with each addition next to the deletion it replaces."""
    subject, predicate, value = operation.triple
    rank = not is_reserved(predicate), is_blank(subject), is_literal(value)
    return *rank, predicate, is_blank(value), subject if is_blank(value) else value, operation.adds


def _excerpt(value: Term) -> Piece:
    text = " ".join(split_literal(value).text.split())
    return Piece(f"“{text[:_LONGEST]}{'…' * (len(text) > _LONGEST)}”")
