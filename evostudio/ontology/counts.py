"""How large an ontology is at each date."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate

from evostudio.store import survey
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day
from evostudio.time.element import Element, Point


@dataclass(frozen=True)
class Series:
    """A step function: `values[0]` holds before the first day, and each other one from its day."""

    days: list[Day]
    values: list[int]

    def at(self, day: Day) -> int:
        return self.values[bisect_right(self.days, day)]


def counts(snapshot: Snapshot) -> dict[str, Series]:
    """Triples, classes and so on along the first dimension, at the snapshot's other dates."""
    return {
        "triples" if tree is None else tree.name.lower(): _series(sizes, snapshot.version.point)
        for tree, sizes in survey.sizes(snapshot).items()
    }


def _series(sizes: Counter[Element], point: Point) -> Series:
    first, steps = 0, Counter[Day]()
    for valid, size in sizes.items():
        for ((start, end),) in valid.along([0], point).boxes(1):
            first += size if start is None else 0
            steps.update({} if start is None else {start: size})
            steps.update({} if end is None else {end: -size})
    days = sorted(day for day, step in steps.items() if step)
    return Series(days, list(accumulate((steps[day] for day in days), initial=first)))
