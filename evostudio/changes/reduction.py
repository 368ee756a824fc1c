"""AD and REDUCE of Tzitzikas and Kotzinos, applied to each point of valid time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from evostudio.changes.operations import Operation, over_regions
from evostudio.progress import collector_paused
from evostudio.rdf.terms import Triple
from evostudio.time.element import ALWAYS, Element


@dataclass
class Effect:
    """Where a sequence leaves each triple added, and where deleted. The two never overlap."""

    added: dict[Triple, Element] = field(default_factory=dict)
    deleted: dict[Triple, Element] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Operation]:
        """Deletions, then additions."""
        return chain(over_regions(False, self.deleted), over_regions(True, self.added))

    def operations(self) -> list[Operation]:
        with collector_paused():
            return list(self)

    def then(self, later: Effect) -> Effect:
        """The effect of both in turn. It takes the place of the two, whose tables it reuses."""
        return _extended(self, later) if self.added or self.deleted else later


def effect_of(operations: Iterable[Operation]) -> Effect:
    """AD: at each point, the last operation on a triple decides."""
    return _extended(Effect(), operations)


def _extended(effect: Effect, operations: Iterable[Operation]) -> Effect:
    sides = (effect.deleted, effect.added), (effect.added, effect.deleted)
    for adds, triple, region in operations:
        same, other = sides[adds]
        if region is ALWAYS:
            same[triple] = region
            other.pop(triple, None)
        elif region:
            same[triple] = same[triple] | region if triple in same else region
            if triple in other and (rest := other.pop(triple) - region):
                other[triple] = rest
    return effect


def reduce(operations: Iterable[Operation]) -> list[Operation]:
    """REDUCE: the shortest sequence that does the same to every base."""
    return effect_of(operations).operations()
