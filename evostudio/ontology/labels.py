"""The name under which an entity is shown."""

from __future__ import annotations

import re
from collections.abc import Iterable

from evostudio.changes import evolution
from evostudio.ontology.graphs import Readable
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, is_literal, local_name, split_literal
from evostudio.store.naming import fold

# Files use these properties without declaring them.
_WELL_KNOWN = {
    evolution.PART_OF: "part of",
    v.term("obo:IAO_0000115"): "definition",
    v.term("obo:IAO_0000118"): "alternative term",
    v.term("obo:IAO_0100001"): "term replaced by",
}


def is_true(term: Term) -> bool:
    return is_literal(term) and split_literal(term).text.lower() in ("true", "1")


def _unlabelled(entity: Term) -> str:
    """The local name, unless that is a mere version number, as at the end of a licence's IRI."""
    name = local_name(entity)
    return entity[1:-1] if re.fullmatch(r"\d+\.[\d.]+", name) else name


class Labels:
    """`rdfs:label`, then `skos:prefLabel`, then the local name, in the preferred language.

    An entity that `graph` says nothing about takes its name from `elsewhere`.
    """

    def __init__(
        self, graph: Readable, language: str = "en", elsewhere: Labels | None = None
    ) -> None:
        self._graph, self.elsewhere = graph, elsewhere
        self.language = language.lower()
        self._literals: dict[Term, Term | None] = {}
        self._texts: dict[Term, str] = {}
        self._deprecated: set[Term] = set()

    def __call__(self, entity: Term) -> str:
        if entity not in self._texts:
            self._texts[entity] = self._text(entity)
        return self._texts[entity]

    def literal(self, entity: Term) -> Term | None:
        """The label that is shown, if the entity has one."""
        if entity not in self._literals:
            self.load([entity])
        return self._literals[entity]

    def is_deprecated(self, entity: Term) -> bool:
        self.literal(entity)
        return entity in self._deprecated

    def sorted(self, entities: Iterable[Term]) -> list[Term]:
        found = list(entities)
        self.load(found)
        return sorted(found, key=lambda entity: (fold(self(entity)), entity))

    def load(self, entities: Iterable[Term]) -> None:
        """Read many labels in one go."""
        missing = [entity for entity in entities if entity not in self._literals]
        if not missing:
            return
        candidates = []
        for entity, predicate, value in self._graph.values(missing, (*v.LABELS, v.DEPRECATED)):
            if predicate == v.DEPRECATED:
                self._deprecated.update([entity] if is_true(value) else ())
            elif is_literal(value) and split_literal(value).text.strip():
                candidates.append((self._rank(value), v.LABELS.index(predicate), value, entity))
        self._literals |= dict.fromkeys(missing)
        self._literals |= {entity: value for *_, value, entity in sorted(candidates, reverse=True)}
        if self.elsewhere:
            self.elsewhere.load(entity for entity in missing if not self._literals[entity])

    def _text(self, entity: Term) -> str:
        if evolution.is_reserved(entity):
            return evolution.in_words(entity)
        if found := self.literal(entity):
            return " ".join(split_literal(found).text.split())
        if (
            self.elsewhere
            and self.elsewhere.literal(entity)
            and not any(self._graph.triples(entity))
        ):
            return self.elsewhere(entity)
        return _WELL_KNOWN.get(entity) or (_unlabelled(entity) if is_iri(entity) else entity)

    def _rank(self, value: Term) -> int:
        language = split_literal(value).language.lower()
        main = language.partition("-")[0]
        tests = (language == self.language, main == self.language.partition("-")[0], not language)
        return [*tests, main == "en", True].index(True)
