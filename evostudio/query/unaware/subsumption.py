"""The answers given so far, which make those with more members and no lower cost redundant."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from evostudio.rdf.terms import Term

Row = Sequence[Term | frozenset[Term]]
"""For each of the head's variables, a literal, an attribute name or the members of a concept."""


@dataclass(slots=True)
class Given:
    """A trie with a level for each column, in which a concept is filed under one of its members."""

    below: dict[Term, Given] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)

    def add(self, row: Row) -> None:
        node = self
        for value in row:
            node = node.below.setdefault(value if isinstance(value, str) else min(value), Given())
        node.rows.append(row)

    def subsumes(self, row: Row) -> bool:
        nodes = [self]
        for value in row:
            keys = (value,) if isinstance(value, str) else value
            nodes = [node.below[key] for node in nodes for key in keys if key in node.below]
        return any(all(map(_within, given, row)) for node in nodes for given in node.rows)


def _within(given: Term | frozenset[Term], value: Term | frozenset[Term]) -> bool:
    return given == value if isinstance(given, str) or isinstance(value, str) else given <= value
