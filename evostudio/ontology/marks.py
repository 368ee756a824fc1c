"""Which entities are new or changed since the previous release."""

from __future__ import annotations

from enum import StrEnum

from evostudio.changes.evolution import is_reserved
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.records import Release
from evostudio.store.snapshot import Snapshot


class Mark(StrEnum):
    NONE = ""
    NEW = "new"
    CHANGED = "changed"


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
            return Mark.NEW
        notes = {stamp for _, stamp in self._store.stamped(None, v.ANNOTATED_SOURCE, entity)}
        differs = any((self._now in stamp) != (self._then in stamp) for stamp in own | notes)
        return Mark.CHANGED if differs else Mark.NONE
