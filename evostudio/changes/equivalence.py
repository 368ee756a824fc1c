"""Equivalence and reduction of logs: universal, conditional, over a base, and semantic.

All of it holds for each point of valid time. A condition holds at every point.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from evostudio.changes.entailment import Premises
from evostudio.changes.reduction import Effect
from evostudio.errors import InputError
from evostudio.rdf.terms import Triple
from evostudio.time.element import ALWAYS, NEVER, Element

_Regions = dict[Triple, Element]
_Holds = Callable[[Triple, Element], Element]


@dataclass(frozen=True)
class Condition:
    """What is known of the base. If it is `closed`, all that is not present is absent."""

    present: frozenset[Triple] = frozenset()
    absent: frozenset[Triple] = frozenset()
    closed: bool = False

    def __post_init__(self) -> None:
        if both := self.present & self.absent:
            raise InputError(f"no base has {' '.join(min(both))} both present and absent")

    def excludes(self, triple: Triple) -> bool:
        return triple not in self.present if self.closed else triple in self.absent


class Difference(NamedTuple):
    """A triple that only one of two logs leaves in `region`.

    The base that shows it holds what is known present, and the triple too if `in_base`.
    """

    triple: Triple
    region: Element
    left_by_first: bool
    in_base: bool


def difference(
    first: Effect, second: Effect, condition: Condition, semantic: bool = False
) -> Difference | None:
    """What tells two logs apart, or `None` if they are equivalent. Of several, the least."""
    if first == second:
        return None
    sure = _certain(first, condition), _certain(second, condition)
    holds = [_holding(triples, semantic) for triples in sure]

    def results() -> Iterator[Difference]:
        for side in (0, 1):
            for triple, region in sure[side].items():
                if alone := region - holds[1 - side](triple, region):
                    yield Difference(triple, alone, side == 0, triple in condition.present)

    def survivors() -> Iterator[Difference]:
        for side, (one, other) in enumerate(((first, second), (second, first))):
            for triple, region in one.deleted.items():
                alone = region - other.deleted.get(triple, NEVER)
                if not alone or condition.excludes(triple):
                    continue
                if alone := alone - holds[side](triple, alone):
                    yield Difference(triple, alone, side == 1, True)

    return min(results(), key=_rank, default=None) or min(survivors(), key=_rank, default=None)


def reduced(effect: Effect, condition: Condition, semantic: bool = False) -> Effect:
    """The effect without all that makes no difference on any base that meets the condition."""
    if condition == Condition() and not semantic:
        return effect
    added = {t: region for t, region in effect.added.items() if t not in condition.present}
    deleted = {t: region for t, region in effect.deleted.items() if not condition.excludes(t)}
    if not semantic:
        return Effect(added, deleted)
    implied = Premises(_certain(effect, condition)).implied
    deleted = {t: rest for t, region in deleted.items() if (rest := region - implied(t, region))}
    # A present triple whose deletion was just dropped is one more premise.
    premises = Premises(_certain(Effect(added, deleted), condition))
    kept = {triple: premises.thin(triple) for triple in sorted(added)}
    return Effect({triple: kept[triple] for triple in added if kept[triple]}, deleted)


def _certain(effect: Effect, condition: Condition) -> _Regions:
    """Where each triple is in the result, whichever base it was."""
    left = {t: ALWAYS - effect.deleted.get(t, NEVER) for t in condition.present}
    return effect.added | left


def _holding(triples: _Regions, semantic: bool) -> _Holds:
    if semantic:
        return Premises(triples).implied
    return lambda triple, within: triples.get(triple, NEVER) & within


def _rank(found: Difference) -> tuple[Triple, bool]:
    return found.triple, not found.left_by_first
