"""Propose the IRI and first statements of a new entity, in the manner of its neighbours."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from enum import StrEnum
from itertools import islice
from uuid import uuid4

from evostudio.changes.evolution import is_edge
from evostudio.ontology import skos
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, literal, split_iri, split_literal
from evostudio.store.indexing import PARENT_PREDICATE, Tree
from evostudio.store.outline import outline_of
from evostudio.store.overlay import WithImports
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store

KINDS = {
    Tree.CLASSES: (v.CLASS, v.term("rdfs:Class")),
    Tree.PROPERTIES: (
        v.OBJECT_PROPERTY,
        v.DATA_PROPERTY,
        v.ANNOTATION_PROPERTY,
        v.term("rdf:Property"),
    ),
    Tree.INDIVIDUALS: (v.INDIVIDUAL,),
    Tree.CONCEPTS: (v.CONCEPT, v.SCHEME),
}
_STANDARD = tuple(v.PREFIXES.values())


_SETTINGS = "new-iris"
_NUMBERED = re.compile(r"<(.*[A-Za-z][_:/#]?)(\d{4,12})>")


class Style(StrEnum):
    NAME = "name"
    COUNTER = "counter"
    UUID = "uuid"


def remember_style(store: Store, style: Style, made: Term) -> None:
    """Make the next IRIs like this one."""
    store.catalog.set(_SETTINGS, "style", style.value)
    if style is Style.COUNTER and _NUMBERED.fullmatch(made):
        store.catalog.set(_SETTINGS, "example", made)


LastNumber = Callable[[str], int]
"""The highest number that imported ontologies put after the stem of an IRI."""


def last_imported(snapshot: Snapshot) -> LastNumber:
    if isinstance(snapshot, WithImports):
        return snapshot.imported.store.terms.last_numbered
    return lambda _: 0


class Manner:
    """How a parent, or failing that the top of its tree, is named and declared."""

    def __init__(
        self,
        snapshot: Snapshot,
        labels: Labels,
        tree: Tree,
        parent: Term | None,
        imported: LastNumber | None = None,
    ) -> None:
        self._snapshot, self._tree = snapshot, tree
        self._imported = imported or last_imported(snapshot)
        outline = outline_of(snapshot)
        models = [parent] if parent else outline.children(tree, None, 20)
        models = models or list(islice(outline.starting_with(""), 20))
        self.namespace = self._namespace(models)
        named = [found for model in models if (found := labels.literal(model))]
        self.language = split_literal(named[0]).language if named else labels.language
        types = {o for _, _, o in snapshot.values(models, [v.TYPE])}
        self.kind = next((kind for kind in KINDS[tree] if kind in types), KINDS[tree][0])
        if tree is Tree.CONCEPTS:
            self.kind = v.CONCEPT if parent else v.SCHEME
        settings = snapshot.store.catalog.section(_SETTINGS)
        self._numbered = _NUMBERED.fullmatch(
            self._now(settings.get("example", "")) or self._usual(models)
        )
        self.style = Style(
            settings.get("style") or (Style.COUNTER if self._numbered else Style.NAME)
        )

    def address(self, name: str, style: Style = Style.NAME, skip: int = 0) -> str:
        """By name, `tug boat` is `…TugBoat`, or for a property `…tugBoat`.

        A counter goes on from the highest number of any date or import, so none is used twice.
        It leaves out `skip` numbers, for entities that are made in the same commit.
        """
        if style is Style.UUID:
            return f"{self.namespace}{uuid4()}"
        if style is Style.COUNTER:
            stem, digits = (
                self._numbered.groups() if self._numbered else (f"{self.namespace}ID_", "0" * 7)
            )
            last = max(self._snapshot.store.terms.last_numbered(stem), self._imported(stem))
            return f"{stem}{last + 1 + skip:0{len(digits)}}"
        joined = "".join(word[0].upper() + word[1:] for word in re.findall(r"[\w-]+", name))
        lower = self._tree is Tree.PROPERTIES
        return self.namespace + (joined[:1].lower() + joined[1:] if lower else joined)

    def facts(self, name: str, kind: Term, parent: Term | None) -> list[tuple[Term, Term]]:
        if self._tree is Tree.CONCEPTS:
            placed = skos.placing(self._snapshot, parent) if parent else []
            return [(v.TYPE, kind), (v.LABELS[1], literal(name, self.language)), *placed]
        facts = [(v.TYPE, kind), (v.LABEL, literal(name, self.language))]
        return facts + ([(PARENT_PREDICATE[self._tree], parent)] if parent else [])

    def _now(self, example: Term) -> Term:
        """The series goes where its example has gone, as in the move of a namespace."""
        snapshot = self._snapshot
        while (match := _NUMBERED.fullmatch(example)) and not any(snapshot.triples(example)):
            later = [o for (_, p, o), _ in snapshot.recorded(example) if is_edge(p)]
            if not (moved := [each for each in later if each.endswith(f"{match[2]}>")]):
                break
            example = moved[0]
        return example

    def _usual(self, models: list[Term]) -> Term:
        """If the models are numbered, an IRI of the series that the ontology has most of."""
        if 2 * sum(bool(_NUMBERED.fullmatch(model)) for model in models) <= len(models):
            return ""
        sample = islice(outline_of(self._snapshot).starting_with(""), 1000)
        found = [match for entity in sample if (match := _NUMBERED.fullmatch(entity))]
        stems = Counter(match[1] for match in found).most_common(1)
        return next((match[0] for match in found if match[1] == stems[0][0]), "")

    def _namespace(self, models: list[Term]) -> str:
        own = self._snapshot.prefixes.declared.get("")
        used = Counter(split_iri(model)[0] for model in models if is_iri(model))
        common = [space for space, _ in used.most_common() if space not in _STANDARD]
        if common and own not in common:
            return common[0]
        base = self._snapshot.store.catalog.base()
        return own or (base if base[-1] in "#/:" else f"{base}#")
