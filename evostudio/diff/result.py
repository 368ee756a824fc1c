"""The difference between two versions or files, as scripts see it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from evostudio.diff import formats
from evostudio.diff.comparison import Comparison
from evostudio.diff.entries import as_text
from evostudio.rdf.terms import Triple

if TYPE_CHECKING:
    from rdflib import URIRef

    from evostudio.store.nodes import NodeTriple


@dataclass(frozen=True)
class Change:
    """One change in a curator's words. A general axiom has no entity and no label."""

    number: int
    kind: str
    entity: URIRef | None
    label: str | None
    text: str
    added: tuple[NodeTriple, ...] = field(repr=False)
    removed: tuple[NodeTriple, ...] = field(repr=False)


class Diff:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison

    @property
    def added(self) -> list[NodeTriple]:
        return _nodes(self._comparison.delta.added)

    @property
    def removed(self) -> list[NodeTriple]:
        return _nodes(self._comparison.delta.removed)

    @property
    def changes(self) -> list[Change]:
        """Every added or removed triple is in exactly one of them."""
        from rdflib import URIRef

        return [
            Change(
                number,
                entry.kind.value,
                URIRef(entry.entity[1:-1]) if entry.entity else None,
                self._comparison.names(entry.entity) if entry.entity else None,
                as_text(entry.headline),
                tuple(_nodes(entry.added)),
                tuple(_nodes(entry.removed)),
            )
            for entry, number in self._comparison.numbers.items()
        ]

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown`, `html`, `json`, `patch` or `triples`."""
        return formats.render(self._comparison, format)


def _nodes(triples: Iterable[Triple]) -> list[NodeTriple]:
    from evostudio.store.nodes import to_nodes  # rdflib is slow to load.

    return list(map(to_nodes, triples))
