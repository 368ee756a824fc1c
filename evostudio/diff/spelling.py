"""Names and axioms in words, for the two graphs of a comparison."""

from __future__ import annotations

import re
from collections.abc import Iterable

from evostudio.diff.entries import Line, Span, as_text, joined
from evostudio.ontology.description import AXIOM_TITLES, spell_value
from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.labels import Labels
from evostudio.ontology.rendering import Piece, Renderer
from evostudio.rdf import vocabulary as v
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import (
    Term,
    Triple,
    is_blank,
    is_iri,
    is_literal,
    local_name,
    split_iri,
    split_literal,
)
from evostudio.store.anytime import AnyTime
from evostudio.store.naming import spaced
from evostudio.store.snapshot import Snapshot

_OBO_ID = re.compile(r"<http://purl\.obolibrary\.org/obo/([A-Za-z]+)_(\d+)>")
_SWRL = "<http://www.w3.org/2003/11/swrl#{}>".format
_ATOM_NAMES = tuple(map(_SWRL, ("classPredicate", "propertyPredicate", "builtin", "dataRange")))
_ARGUMENTS = tuple(map(_SWRL, ("argument1", "argument2", "arguments")))
_MEMBERS = v.terms("owl:members owl:distinctMembers")
_ALL_DIFFERENT = v.term("owl:AllDifferent")
_OBO_TITLES = {
    v.term(f"oio:{name}"): title
    for name, title in {
        "hasDbXref": "cross-reference",
        "hasExactSynonym": "exact synonym",
        "hasRelatedSynonym": "related synonym",
        "hasBroadSynonym": "broad synonym",
        "hasNarrowSynonym": "narrow synonym",
        "inSubset": "subset",
    }.items()
}
_TITLES = AXIOM_TITLES | _OBO_TITLES | {v.LABEL: "label", v.COMMENT: "comment"}
_TITLES |= {v.term("dct:created"): "creation date", v.term("owl:versionIRI"): "version IRI"}
# Older OBO files use these without giving their labels.
_TITLES |= {
    v.term(f"obo:IAO_0000{number}"): title
    for number, title in {
        112: "example of usage",
        116: "editor note",
        117: "term editor",
        119: "definition source",
    }.items()
}
_CHARACTERISTIC = re.compile(
    r"<http://www\.w3\.org/2002/07/owl#(\w*(?:[Ff]unctional|Transitive|ymmetric|eflexive))Property>"
)
_DOCUMENT_TITLES = v.terms("dct:title dc:title")


class Names:
    """What to call an entity: as the newer graph does, or else as the older one did."""

    def __init__(
        self,
        old: MemoryGraph,
        new: MemoryGraph,
        prefixes: Prefixes,
        language: str,
        project: Snapshot | None = None,
    ) -> None:
        self._graphs, self._prefixes = (new, old), prefixes
        self._found: dict[Term, str] = {}
        self._titles: dict[Term, str] = {}
        self._labels = Labels(new, language, Labels(old, language))
        self._other_dates = None if project is None else Labels(AnyTime(project), language)

    def __call__(self, entity: Term) -> str:
        if entity not in self._found:
            self._found[entity] = self._of_other_dates(entity) or self._name(entity)
        return self._found[entity]

    def _of_other_dates(self, entity: Term) -> str:
        labels = self._other_dates
        if not labels or any(any(graph.triples(entity)) for graph in self._graphs):
            return ""
        return labels(entity) if labels.literal(entity) else ""

    def _name(self, entity: Term) -> str:
        label = self._labels(entity)
        if not is_iri(entity) or self._labels.literal(entity) or label != local_name(entity):
            return label
        titles = (t[2] for graph in self._graphs for t in graph.values([entity], _DOCUMENT_TITLES))
        if title := next(filter(is_literal, titles), ""):
            return " ".join(split_literal(title).text.split()) or label
        return self.identifier(entity) if _OBO_ID.fullmatch(entity) else label

    def described(self, entity: Term) -> bool:
        return any(any(graph.triples(entity)) for graph in self._graphs)

    def labelled(self, entity: Term) -> bool:
        return self(entity) != local_name(entity) or self._labels.literal(entity) is not None

    def identifier(self, entity: Term) -> str:
        if found := _OBO_ID.fullmatch(entity):
            return f"{found[1]}:{found[2]}"
        return self._prefixes.shorten(entity).removeprefix("<").removesuffix(">")

    def title(self, predicate: Term) -> str:
        if predicate not in self._titles:
            self._titles[predicate] = self._title(predicate)
        return self._titles[predicate]

    def _title(self, predicate: Term) -> str:
        name = _TITLES.get(predicate) or self(predicate).replace("_", " ").removeprefix("has ")
        return spaced(name).lower() if re.fullmatch(r"[a-z]+(?:[A-Z][a-z]+)+", name) else name


def family(entity: Term) -> str:
    """The namespace of an entity, which in OBO is the start of its identifier."""
    found = _OBO_ID.fullmatch(entity)
    return found[1] if found else split_iri(entity)[0]


class Speller:
    """Spells the statements of one graph."""

    def __init__(self, graph: MemoryGraph, names: Names) -> None:
        self.graph, self._names = graph, names
        self._renderer = Renderer(graph, names)

    def value(self, triple: Triple) -> Line:
        value = triple[2]
        if is_literal(value):
            text, language, _ = split_literal(value)
            foreign = language and language.partition("-")[0] != "en"
            return [Span(f"“{text}”"), *([Span(f" ({language})", style="aside")] * bool(foreign))]
        # The last part of a web address says nothing on its own.
        if is_iri(value) and triple[1] not in AXIOM_TITLES:
            names = self._names
            if not names.described(value):
                return [Span(names.identifier(value))]
            if not names.labelled(value) and names.identifier(value) == value[1:-1]:
                return [Span(value[1:-1], value)]
        elif is_iri(value) and self._is_foreign(value, triple[0]):
            return [Span(self._names.identifier(value), value)]
        return _spans(spell_value(self._renderer, triple))

    def _is_foreign(self, value: Term, subject: Term) -> bool:
        """Another vocabulary's term, whose bare name would pass for one of ours."""
        names = self._names
        if is_blank(subject) or v.is_built_in(value) or family(value) == family(subject):
            return False
        return not names.labelled(value) or names(value) == names(subject)

    def statement(self, head: Triple) -> Line:
        subject, predicate, _ = head
        if not predicate:
            return self._standalone(subject)
        if predicate == v.TYPE and (found := _CHARACTERISTIC.fullmatch(head[2])):
            return [Span(f"characteristic: {spaced(found[1]).lower()}")]
        title = self._names.title(predicate)
        if not is_blank(subject):
            return [Span(f"{title}: "), *self.value(head)]
        left = _spans(self._renderer.value(subject))
        return [*left, Span(f" {title} ", style="keyword"), *self.value(head)]

    def is_rule(self, node: Term) -> bool:
        return all(any(self.graph.triples(node, _SWRL(part))) for part in ("body", "head"))

    def notes(self, notes: Iterable[Triple]) -> Line:
        spelled = {as_text(line): line for line in map(self._note, notes)}
        return joined((spelled[text] for text in sorted(spelled)), "; ")

    def _note(self, note: Triple) -> Line:
        return [Span(f"{self._names.title(note[1])}: "), *self.value(note)]

    def _standalone(self, node: Term) -> Line:
        parts = {p: o for _, p, o in self.graph.triples(node)}
        if self.is_rule(node):
            body, head = (self._atoms(parts[_SWRL(part)]) for part in ("body", "head"))
            name = f" “{self._names(node)}”" if self._names(node) != node else ""
            return [Span(f"rule{name}: "), *body, Span(" → ", style="keyword"), *head]
        for members in filter(parts.__contains__, _MEMBERS):
            word = "different" if parts.get(v.TYPE) == _ALL_DIFFERENT else "disjoint"
            return [Span(f"all {word}: "), *_spans(self._renderer.value(parts[members]))]
        return _spans(self._renderer.value(node))

    def _atoms(self, head: Term) -> Line:
        return joined(sorted(map(self._atom, self._renderer.items(head) or ()), key=as_text))

    def _atom(self, node: Term) -> Line:
        parts = {p: o for _, p, o in self.graph.triples(node)}
        name = next((parts[p] for p in (*_ATOM_NAMES, v.TYPE) if p in parts), node)
        given = [parts[p] for p in _ARGUMENTS if p in parts]
        arguments = [item for term in given for item in self._renderer.items(term) or [term]]
        return [*self._operand(name), Span("("), *joined(map(self._operand, arguments)), Span(")")]

    def _operand(self, term: Term) -> Line:
        if is_iri(term) and any(self.graph.triples(term, v.TYPE, _SWRL("Variable"))):
            return [Span(f"?{self._names(term)}")]
        return _spans(self._renderer.value(term))


def _spans(pieces: Iterable[Piece]) -> Line:
    return [Span(text, entity, "keyword" if keyword else "") for text, entity, keyword in pieces]
