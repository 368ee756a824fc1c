"""How the number of triples changes with commits and dates, kept so that no reader walks stamps.

A row of `size_steps` adds its `triples` to every snapshot from its commit and its day on. A change
that days of one dimension cannot spell names a region, outside which it does not count.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from evostudio.store.connection import Connection
from evostudio.store.interning import Times
from evostudio.store.records import Version
from evostudio.time.days import Day
from evostudio.time.element import Element

FAR = 2**62
"""Days can outgrow SQLite's integers. Minus this stands for the beginning of time."""


def record(
    connection: Connection, times: Times, commit: int, effects: Iterable[tuple[Element, int]]
) -> None:
    """Note that `commit` added so many triples over each region; a negative number removes."""
    steps: Counter[tuple[int, Day]] = Counter()
    for region, size in effects:
        if region.dimensions > 1 or any(abs(cut) >= FAR for cut in region.cuts):
            steps[times.id(region), -FAR] += size
            continue
        for ((start, end),) in region.boxes(1):
            steps[0, -FAR if start is None else start] += size
            if end is not None:
                steps[0, end] -= size
    # A step of nothing stays, since something did change on that day.
    rows = [(region, day, commit, size) for (region, day), size in steps.items()]
    connection.run_many("insert into size_steps values (?, ?, ?, ?)", rows)


def size_at(connection: Connection, times: Times, version: Version) -> int:
    rows = connection.rows(
        "select region, sum(triples) from size_steps where day <= ? and commit_id <= ? group by 1",
        min(max(version.point[0], -FAR), FAR),
        version.commit,
    )
    return sum(size for region, size in rows if not region or version.point in times[region])


class ChangeDays:
    """For each dimension, the days on which anything was ever said to start or end."""

    def __init__(self, connection: Connection, times: Times) -> None:
        self._connection, self._times = connection, times
        self._days: dict[int, list[Day]] = defaultdict(list)
        self._read = 0

    def along(self, dimension: int) -> list[Day]:
        """In order. It is the same list for as long as no day is added."""
        head = self._connection.next_id("commits") - 1
        if head > self._read:
            self._catch_up(head)
        return self._days[dimension]

    def _catch_up(self, head: int) -> None:
        sql = "select distinct region, day from size_steps where commit_id > ?"
        found: dict[int, set[Day]] = defaultdict(set)
        for region, day in self._connection.rows(sql, self._read):
            if day != -FAR:
                found[0].add(day)
            for box in self._times[region].boxes() if region else ():
                for dimension, interval in enumerate(box):
                    found[dimension].update(end for end in interval if end is not None)
        for dimension, days in found.items():
            if new := days.difference(self._days[dimension]):
                self._days[dimension] = sorted([*self._days[dimension], *new])
        self._read = head
