"""The triples that one graph has and another lacks, whatever their blank nodes are called."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from evostudio.rdf import blanks
from evostudio.rdf.terms import Triple


@dataclass(frozen=True)
class Delta:
    """Two graphs in which equal blank node groups have equal labels."""

    old: set[Triple]
    new: set[Triple]

    @property
    def added(self) -> list[Triple]:
        return sorted(self.new - self.old)

    @property
    def removed(self) -> list[Triple]:
        return sorted(self.old - self.new)


def compare(old: Iterable[Triple], new: Iterable[Triple]) -> Delta:
    """A changed group of blank nodes counts as removed and added whole."""
    return Delta(set(blanks.canonical(old)), set(blanks.canonical(new)))
