"""`Project`: edits."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from evostudio.api.core import Core
from evostudio.ontology import edits as editing
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot

if TYPE_CHECKING:
    from evostudio.store.nodes import NodeTriple


class Editing(Core):
    def edit(
        self,
        *,
        add: Iterable[NodeTriple] = (),
        remove: Iterable[NodeTriple] = (),
        valid: str = "ALWAYS",
        message: str = "Edit",
    ) -> Commit | None:
        """Remove, then add, rdflib triples over a typed time. `None` if nothing changes."""
        from evostudio.store.nodes import to_triple
        from evostudio.time.parsing import parse_element

        region = parse_element(valid, len(self.dimensions))
        with self._store.transaction():
            operations = editing.exchange(
                Snapshot(self._store), map(to_triple, remove), map(to_triple, add), region
            )
            return self._store.edit(operations, message)
