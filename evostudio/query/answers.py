"""What every query language takes and gives."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from evostudio.changes.evolution import Edge
from evostudio.progress import Progress, silent
from evostudio.rdf.terms import Term, Triple
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element

Value = Term | tuple[Term, ...] | Element
"""A term; the sorted members of a coalesced concept; or a time, over the first dimension."""


@dataclass(frozen=True)
class Setting:
    snapshot: Snapshot
    """The commit, and the viewed date, which settles ambiguous names."""
    fixed: frozenset[int] = frozenset()
    """The dimensions that the user gave a date for. In the others, any date counts."""
    evolution: bool = True
    """Whether there are evolution edges. Without them, the answers are those to compare with."""
    progress: Progress = silent
    """To be called often during long work, since it is also how that is cancelled."""


@dataclass(frozen=True)
class Explanation:
    """Why a row is an answer."""

    edges: tuple[Edge, ...] = ()
    """The forest, or the evolution steps of a cheapest path."""
    facts: tuple[Triple, ...] = ()
    """The ordinary triples that it rests on."""
    groups: tuple[tuple[Term, ...], ...] = ()
    """The sets of phases that were coalesced into one concept."""


@dataclass(frozen=True)
class Answer:
    cost: float
    values: dict[str, Value]
    """By column. An unbound variable is left out."""
    time: Element | None = None
    """When it holds, for its bar. `None` if the language has no notion of that."""
    why: Explanation = field(default_factory=Explanation)


@dataclass(frozen=True)
class Answers:
    columns: list[str]
    rows: Iterator[Answer]
    """In rank order, each worked out no sooner than it has to be."""
