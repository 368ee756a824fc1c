"""What is said about an entity, arranged as the entity page shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice

from evostudio.changes.evolution import is_reserved, lifespan_triple
from evostudio.ontology.draft import Draft
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester import words as w
from evostudio.ontology.manchester.finding import owners
from evostudio.ontology.manchester.frames import FACTS, GENERAL, INSTANCES, TRAITS, sections_of
from evostudio.ontology.manchester.spelling import AxiomSpeller
from evostudio.ontology.notes import POINTERS, is_node_axiom, notes_on, states_axiom, structure
from evostudio.ontology.rendering import Piece, Pieces, Renderer, join, keyword, plain
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import owl
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal
from evostudio.store.naming import fold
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
INHERITED = "inherited"
_GROUP_TITLES = dict(
    zip(w.GROUPS.values(), ("disjoint with", "disjoint with", "different from"), strict=True)
)
_DEFINING = (v.SUBCLASS_OF, w.RELATIONS["EquivalentTo"])
_FILLING = ("someValuesFrom", "allValuesFrom", "onClass", "complementOf")
_COUNTED = 200

Spell = Callable[[AxiomSpeller], Pieces]


@dataclass(frozen=True)
class Statement:
    triple: Triple
    title: str
    value: Pieces
    valid: Element
    holds: bool
    """Whether it is valid at the viewed date."""
    notes: tuple[Statement, ...] = ()
    source: Term = ""
    """The ancestor from which it is inherited."""


def spell_value(renderer: Renderer, triple: Triple) -> Pieces:
    return renderer.value(triple[2], " o " if triple[1] == CHAIN else ", ")


def graph_for(snapshot: Snapshot, valid: Element) -> Snapshot:
    """A statement's blank nodes can be read only at a date when it holds."""
    point = snapshot.version.point
    return snapshot if point in valid else Draft(snapshot, valid.sample(len(point)))


def is_erased(snapshot: Snapshot, entity: Term) -> bool:
    """Whether only the log still describes it. A declared lifespan keeps a concept alive."""
    if any(snapshot.timed(entity)) or snapshot.validity(lifespan_triple(entity)):
        return False
    logged = (stamp for t, stamp in snapshot.store.stamped(entity) if not is_reserved(t[1]))
    return any(cut <= snapshot.version.commit for stamp in logged for cut in stamp.cuts)


class Statements:
    """Makes the rows for triples."""

    def __init__(self, snapshot: Snapshot, labels: Labels) -> None:
        self._snapshot, self._labels = snapshot, labels
        self._annotated: dict[Term, bool] = {}

    def standing_alone(self, triple: Triple) -> Statement:
        """An axiom or another group of blank nodes that hangs from no entity."""
        if not states_axiom(triple):
            return self._row(triple, "other", lambda speller: speller.value(triple[0]))
        kinds = {w.RULE: "rule", w.NEGATIVE: "negative assertion"} | dict(
            zip(w.GROUPS.values(), ("disjointness", "disjointness", "difference"), strict=True)
        )
        title = kinds[triple[2]] if is_node_axiom(triple) else "general axiom"
        return self._row(triple, title, lambda speller: speller.axiom(triple))

    def _statement(self, triple: Triple, valid: Element | None = None) -> Statement:
        if triple[1] == v.TYPE and (name := w.TRAIT_NAMES.get(triple[2])):
            return self._row(triple, TRAITS.title, lambda _: [Piece(name)], valid)
        return self._row(triple, self._title(triple[1]), lambda s: spell_value(s, triple), valid)

    def _row(
        self,
        triple: Triple,
        title: str,
        spell: Spell,
        valid: Element | None = None,
        source: Term = "",
    ) -> Statement:
        snapshot, subject = self._snapshot, triple[0]
        valid = snapshot.validity(triple) if valid is None else valid
        graph = graph_for(snapshot, valid)
        if subject not in self._annotated:
            self._annotated[subject] = any(snapshot.timed(None, v.ANNOTATED_SOURCE, subject))
        annotated = not source and (self._annotated[subject] or is_node_axiom(triple))
        notes = tuple(map(self._statement, notes_on(graph, triple))) if annotated else ()
        value = spell(AxiomSpeller(graph, self._labels))
        return Statement(triple, title, value, valid, graph is snapshot, notes, source)

    def _title(self, predicate: Term) -> str:
        return AXIOM_TITLES.get(predicate) or self._labels(predicate)

    def _load(self, triples: Iterable[Triple]) -> None:
        self._labels.load(term for triple in triples for term in triple if term[0] == "<")


class Description(Statements):
    def __init__(self, snapshot: Snapshot, labels: Labels, entity: Term) -> None:
        super().__init__(snapshot, labels)
        self._entity = entity
        self._own = dict(snapshot.timed(entity))
        self._owners: dict[Triple, list[Triple]] = {}
        point = snapshot.version.point
        self.other_dates = sum(point not in valid for valid in self._own.values())
        self.exists = self.other_dates < len(self._own)
        self.sections = sections_of(snapshot, entity)

    def statements(self, annotations: bool, other_dates: bool, limit: int) -> list[Statement]:
        """The entity's annotations, or else its axioms and other statements, by section."""
        point = self._snapshot.version.point
        chosen = sorted(
            (t for t, valid in self._own.items() if other_dates or point in valid),
            key=lambda t: (_FIRST.index(t[1]) if t[1] in _FIRST else len(_FIRST), t),
        )
        chosen = [triple for triple in chosen if self._is_annotation(triple) == annotations][:limit]
        self._load(chosen)
        rows = [self._statement(triple, self._own[triple]) for triple in chosen]
        if not annotations:
            rows += islice(chain(self._mirrored(other_dates), self._shared()), limit)
        return sorted(rows, key=self._order)

    def instances(self, limit: int) -> list[Statement]:
        found = list(islice(self._snapshot.triples(None, v.TYPE, self._entity), limit))
        self._load(found)
        return sorted((self._reversed(t, INSTANCES.title) for t in found), key=self._order)

    def inherited(self, limit: int) -> list[Statement]:
        """The class expressions that its ancestors are under or equal to, nearest first."""
        rows = (
            self._row(t, INHERITED, partial(spell_value, triple=t), source=t[0])
            for t in self._of_ancestors()
        )
        return list(islice(rows, limit))

    def usage(self, limit: int) -> list[Statement]:
        """The statements of others that mention the entity, each spelled whole."""
        found = list(islice(self._uses(), limit))
        self._load(found)
        return sorted(map(self._use, found), key=lambda row: (row.title, fold(plain(row.value))))

    def usage_count(self, at_least: int) -> tuple[int, bool]:
        """How many uses there are, and whether counting stopped before the last."""
        limit = max(_COUNTED, at_least)
        count = sum(1 for _ in islice(self._uses(), limit + 1))
        return min(count, limit), count > limit

    @cached_property
    def _declared(self) -> set[tuple[Term, Term]]:
        found = self._snapshot.values({triple[1] for triple in self._own}, [v.TYPE])
        return {(predicate, kind) for predicate, _, kind in found}

    def _is_annotation(self, triple: Triple) -> bool:
        _, predicate, value = triple
        logical = {(predicate, v.OBJECT_PROPERTY), (predicate, v.DATA_PROPERTY)} & self._declared
        if predicate in AXIOM_TITLES or logical:
            return False
        noting = (predicate, v.ANNOTATION_PROPERTY) in self._declared
        return is_literal(value) or noting or predicate in _ANNOTATIONS

    def _mirrored(self, other_dates: bool) -> Iterator[Statement]:
        """Symmetric axioms that were stated from the other side."""
        snapshot, entity = self._snapshot, self._entity
        for predicate in w.SYMMETRIC:
            for triple, valid in snapshot.timed(None, predicate, entity):
                twin = self._own.get((entity, predicate, triple[0]))
                expression = is_blank(triple[0]) and not states_axiom(triple)
                here = snapshot.version.point
                shown = here in valid and not (twin and here in twin)
                if not expression and (shown or (other_dates and not twin)):
                    yield self._reversed(triple, self._title(predicate))

    def _reversed(self, triple: Triple, title: str) -> Statement:
        return self._row(triple, title, lambda speller: speller.value(triple[0]))

    def _shared(self) -> Iterator[Statement]:
        """The axioms with no named subject in which the entity has a leading part."""
        snapshot, entity = self._snapshot, self._entity
        links = [v.FIRST, owl("sourceIndividual")]
        if GENERAL in self.sections:
            links += map(owl, _FILLING)
        mentions = (t for link in links for t in snapshot.triples(None, link, entity))
        for head in dict.fromkeys(chain.from_iterable(map(self._owners_of, mentions))):
            if is_blank(head[0]) and states_axiom(head) and (row := self._shared_row(head)):
                yield row

    def _shared_row(self, head: Triple) -> Statement | None:
        snapshot, entity, (node, predicate, kind) = self._snapshot, self._entity, head
        if kind == w.NEGATIVE and (node, owl("sourceIndividual"), entity) in snapshot:
            return self._row(head, FACTS.title, lambda speller: speller.denial(node))
        if kind in _GROUP_TITLES:
            members = AxiomSpeller(snapshot, self._labels).members(node)
            if entity not in members:
                return None
            others = [member for member in members if member != entity]
            self._labels.load(others)
            title = _GROUP_TITLES[kind]
            return self._row(head, title, lambda s: join([*map(s.side, others)], Piece(", ")))
        subject = structure(snapshot, (node, predicate, v.THING))[1:]
        general = predicate != v.TYPE and GENERAL in self.sections
        if general and any(triple[2] == entity for triple in subject):
            return self._row(head, GENERAL.title, lambda speller: speller.axiom(head))
        return None

    def _of_ancestors(self) -> Iterator[Triple]:
        snapshot, seen, level = self._snapshot, {self._entity}, [self._entity]
        lists = Renderer(snapshot, self._labels)
        while level:
            above = []
            for triple in sorted(snapshot.values(level, _DEFINING)):
                above.append(triple[2])
                if is_blank(triple[2]):
                    yield from [triple] if triple[0] != self._entity else []
                    for members in snapshot.objects(triple[2], owl("intersectionOf")):
                        above += lists.items(members) or ()
            level = [parent for parent in above if parent[0] == "<" and parent not in seen]
            seen.update(level)

    def _uses(self) -> Iterator[Triple]:
        snapshot, entity, seen = self._snapshot, self._entity, set()
        for triple in chain(snapshot.triples(o=entity), snapshot.triples(p=entity)):
            for head in self._owners_of(triple):
                if head[0] != entity and head[1] not in POINTERS and head not in seen:
                    seen.add(head)
                    yield head

    def _owners_of(self, triple: Triple) -> list[Triple]:
        if triple not in self._owners:
            self._owners[triple] = owners(self._snapshot, triple)
        return self._owners[triple]

    def _use(self, triple: Triple) -> Statement:
        speller, (subject, predicate, value) = AxiomSpeller(self._snapshot, self._labels), triple
        name = self._title(predicate)
        if is_blank(subject) and states_axiom(triple):
            return replace(self.standing_alone(triple), notes=())
        if annotated := is_blank(subject) and self._snapshot.objects(subject, POINTERS[0]):
            title, pieces = "annotation of an axiom", speller.value(annotated[0])
        else:
            title = "as property" if predicate == self._entity else f"in {name}"
            pieces = speller.value(subject)
        if value == self._entity and not annotated:
            title = f"{name} this"
        else:
            pieces += [keyword(f" {name} "), *spell_value(speller, triple)]
        return Statement(triple, title, pieces, self._snapshot.validity(triple), True)

    def _order(self, row: Statement) -> tuple[object, ...]:
        _, predicate, value = row.triple
        titles = ["type", *(section.title for section in self.sections)]
        section = titles.index(row.title) if row.title in titles else len(titles)
        rank = (
            _FIRST.index(predicate)
            if predicate in _FIRST and row.title not in titles
            else len(_FIRST)
        )
        start = row.valid.sample(1)[0] if not row.holds else 0
        text = fold(plain(row.value))
        return section, rank, fold(row.title), not row.holds, start, is_blank(value), text
