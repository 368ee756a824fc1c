"""`Project`: the log, and taking changes back."""

from __future__ import annotations

from evostudio.api.core import Core
from evostudio.store import undo
from evostudio.store.records import Commit


class History(Core):
    def log(self, entity: str | None = None) -> list[Commit]:
        """Commits, newest first. `entity` is an IRI, a prefixed name or a label."""
        return self._store.log.commits(None if entity is None else self._named(entity))

    def undo(self) -> Commit:
        return undo.undo(self._store)

    def redo(self) -> Commit:
        return undo.redo(self._store)
