"""The difference between two versions or files, as scripts see it."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

from evostudio.diff.triples import Delta
from evostudio.errors import InputError
from evostudio.rdf.prefixes import Prefixes

if TYPE_CHECKING:
    from evostudio.store.nodes import NodeTriple


class Diff:
    def __init__(self, delta: Delta, prefixes: Prefixes) -> None:
        self._delta, self._prefixes = delta, prefixes

    @property
    def added(self) -> list[NodeTriple]:
        from evostudio.store.nodes import to_nodes

        return list(map(to_nodes, self._delta.added))

    @property
    def removed(self) -> list[NodeTriple]:
        from evostudio.store.nodes import to_nodes

        return list(map(to_nodes, self._delta.removed))

    def render(self, format: str = "text") -> str:
        added, removed = self._delta.added, self._delta.removed
        if format == "json":
            return json.dumps({"added": len(added), "removed": len(removed)}) + "\n"
        if format != "text":
            raise InputError(f"“{format}” is not a format; choose from text, json")
        lines = [f"- {self._prefixes.show(triple)}" for triple in removed]
        lines += [f"+ {self._prefixes.show(triple)}" for triple in added]
        return "\n".join([f"{len(added):,} triples added, {len(removed):,} removed", *lines, ""])
