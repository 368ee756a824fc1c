"""Which entities are new or changed since the previous release."""

from __future__ import annotations

from enum import StrEnum

from evostudio.changes.evolution import is_reserved
from evostudio.ontology.notes import below
from evostudio.rdf import vocabulary as v
from evostudio.rdf.blanks import canonical
from evostudio.rdf.terms import Term, Triple
from evostudio.store.records import Release, Version
from evostudio.store.snapshot import Snapshot


class Mark(StrEnum):
    NONE = ""
    NEW = "new"
    CHANGED = "changed"


def other_scheme(entity: Term) -> Term:
    """The IRI under https instead of http, or the reverse. The view follows such a move."""
    if entity.startswith("<https:"):
        return f"<http:{entity[7:]}"
    return entity.replace("<http:", "<https:", 1)


class Marks:
    """`current` is the release in force, and `baseline` the one before it.

    The first release is its own baseline, so that only edits are marked in it.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        self._store, version = snapshot.store, snapshot.version
        releases = self._store.catalog.releases(version.commit)
        past = list({r.day: r for r in releases if r.day <= version.point[0]}.values())
        self.current: Release | None = past[-1] if past else None
        self.baseline: Release | None = past[-2:][0] if past else None
        self._now = (version.commit, *version.point)
        self._then: tuple[int, ...] = ()
        if self.baseline:
            self._then = (self.baseline.commit, self.baseline.day, *version.point[1:])
        self._known: dict[Term, Mark] = {}

    def __call__(self, entity: Term) -> Mark:
        if entity not in self._known:
            self._known[entity] = self._find(entity) if self._then else Mark.NONE
        return self._known[entity]

    def _find(self, entity: Term) -> Mark:
        own = {stamp for t, stamp in self._store.stamped(entity) if not is_reserved(t[1])}
        if not any(self._now in stamp for stamp in own):
            return Mark.NONE
        if not any(self._then in stamp for stamp in own):
            return self._arrived(entity)
        notes = {stamp for _, stamp in self._store.stamped(None, v.ANNOTATED_SOURCE, entity)}
        differs = any((self._now in stamp) != (self._then in stamp) for stamp in own | notes)
        return Mark.CHANGED if differs else Mark.NONE

    def _arrived(self, entity: Term) -> Mark:
        """An entity that moved between http and https is not new, nor changed by that alone."""
        twin = other_scheme(entity)
        before = self._description(twin, self._then)
        if not before or self._description(twin, self._now):
            return Mark.NEW
        return Mark.NONE if before == self._description(entity, self._now) else Mark.CHANGED

    def _description(self, entity: Term, when: tuple[int, ...]) -> set[Triple]:
        """With every address under http, those in texts too."""
        graph = Snapshot(self._store, Version(when[1:], when[0]))
        own = list(graph.triples(entity))
        notes = graph.triples(None, v.ANNOTATED_SOURCE, entity) if own else ()
        nodes = {o for _, _, o in own} | {node for node, _, _ in notes}
        triples = own + [triple for node in nodes for triple in below(graph, node)]
        return set(canonical((_plain(s), _plain(p), _plain(o)) for s, p, o in triples))


def _plain(term: Term) -> Term:
    return term.replace("https://", "http://")
