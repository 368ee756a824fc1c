"""Names in an axiom: what a typed one means, and how to write one so that it means the same."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum
from functools import cache, cached_property

from evostudio.errors import InputError
from evostudio.ontology.draft import any_time
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.syntax import tokens
from evostudio.ontology.manchester.words import BUILT_INS
from evostudio.ontology.rendering import in_quotes
from evostudio.ontology.search import resolve
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.kinds import is_standard_datatype
from evostudio.rdf.owl.mapping import DATATYPE, owl, swrl
from evostudio.rdf.terms import Term, iri, is_iri, local_name
from evostudio.store.snapshot import Snapshot


class Kind(Enum):
    CLASS = "a class"
    DATATYPE = "a datatype"
    OBJECT_PROPERTY = "an object property"
    DATA_PROPERTY = "a data property"
    PROPERTY = "a property"
    INDIVIDUAL = "an individual"


PROPERTIES = frozenset((Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.PROPERTY))
_DECLARED = {
    **dict.fromkeys(v.CLASS_TYPES, Kind.CLASS),
    **dict.fromkeys(v.PROPERTY_TYPES, Kind.PROPERTY),
    v.OBJECT_PROPERTY: Kind.OBJECT_PROPERTY,
    v.DATA_PROPERTY: Kind.DATA_PROPERTY,
    DATATYPE: Kind.DATATYPE,
    v.INDIVIDUAL: Kind.INDIVIDUAL,
}
_STANDARD = tuple(f"<{space}" for space in (*v.PREFIXES.values(), BUILT_INS))


def kinds_of(snapshot: Snapshot, entity: Term) -> set[Kind]:
    """What an entity is declared as: several things if it is punned, none if it is undeclared."""
    if is_standard_datatype(entity):
        return {Kind.DATATYPE}
    if entity in (v.THING, owl("Nothing")):
        return {Kind.CLASS}
    return {_DECLARED[kind] for kind in snapshot.objects(entity, v.TYPE) if kind in _DECLARED}


class Names:
    """`nearby` are the terms of the axiom being edited, whose variables keep their IRIs."""

    def __init__(self, snapshot: Snapshot, labels: Labels, nearby: Iterable[Term] = ()) -> None:
        self.snapshot, self.labels, self._nearby = snapshot, labels, set(nearby)
        self.kinds = cache(lambda entity: kinds_of(snapshot, entity))
        self.meaning = cache(self._meaning)
        self.written = cache(self._written)

    def variable(self, text: str) -> Term:
        name = text.removeprefix("?")
        if name.startswith("<"):
            return iri(name[1:-1])
        return self._variables.get(name) or iri(f"urn:swrl:var#{name}")

    @cached_property
    def _variables(self) -> dict[str, Term]:
        found = [s for s, _, _ in self.snapshot.triples(None, v.TYPE, swrl("Variable"))]
        found.sort(key=lambda variable: (variable in self._nearby, variable))
        return {local_name(variable): variable for variable in filter(is_iri, found)}

    def _meaning(self, text: str) -> Term:
        if text.startswith("<"):
            return iri(text[1:-1])
        if text.startswith("_:"):
            example = "[rdf:type Person; age 42]"
            raise InputError(f"an anonymous individual has no name; describe it, as in {example}")
        if text.startswith("'"):
            text = re.sub(r"\\(.)", r"\1", text[1:-1])
        elif text.startswith("swrlb:"):
            return iri(BUILT_INS + text.removeprefix("swrlb:"))
        entity, ever = resolve(self.snapshot, text, deleted=False), any_time(self.snapshot)
        own = self.snapshot.triples(entity), ever.triples(entity)
        places = *own, ever.triples(o=entity), ever.triples(p=entity)
        # A slip in a prefixed name would otherwise make up an entity.
        if not entity.startswith(_STANDARD) and not any(map(any, places)):
            raise InputError(f"nothing is named “{text}”; create it, or write {entity} in full")
        return entity

    def _written(self, entity: Term) -> str:
        label, short = self.labels(entity), self.snapshot.prefixes.shorten(entity)
        if entity.startswith(BUILT_INS, 1):
            short = f"swrlb:{local_name(entity)}"
        options = [label if re.fullmatch(r"[\w-]+", label) else "", in_quotes(label), short]
        for text in [short] if entity.startswith(_STANDARD) else options:
            with suppress(InputError):
                whole = [(token.type, str(token)) for token in tokens(text)] == [("NAME", text)]
                if whole and self.meaning(text) == entity:
                    return text
        return entity
