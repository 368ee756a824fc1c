"""A finding, and the fixes that it offers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from evostudio.changes.evolution import Edge
from evostudio.changes.operations import Operation
from evostudio.evolution.terms import declare
from evostudio.rdf.terms import Term, Triple
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element
from evostudio.time.wording import in_words


@dataclass(frozen=True)
class Fix:
    title: str
    edit: Callable[[Snapshot], list[Operation]] = field(compare=False)


@dataclass(frozen=True)
class Problem:
    """One offending triple or edge. It is looked at again when any of `concepts` changes."""

    kind: str
    message: str
    concepts: tuple[Term, ...]
    triple: Triple | None = None
    edge: Edge | None = None
    fixes: tuple[Fix, ...] = ()

    @property
    def key(self) -> tuple[object, ...]:
        return self.kind, self.triple, self.edge


def when(element: Element) -> str:
    return " and ".join(in_words(element, ["valid"]))


def redeclare(title: str, concept: Term, lifespan: Element) -> tuple[Fix, ...]:
    """The fix that gives a concept another lifespan, unless that would be empty."""
    return (Fix(title, lambda _: declare(concept, lifespan)),) if lifespan else ()
