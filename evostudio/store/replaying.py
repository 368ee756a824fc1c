"""Rebuild every stamp from the log alone, and compare it with the stored one.

This shares no code with the writer but the algebra of elements, so it can catch the writer out.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial

from evostudio.progress import Progress
from evostudio.store.sizes import FAR
from evostudio.store.store import Store
from evostudio.time.days import Day
from evostudio.time.element import NEVER, Element
from evostudio.time.spelling import format_element

_REPORT_EVERY = 0xFFFF
_Step = Day | Element
"""Where a snapshot's size changes: from a day on, or within a region."""


def replay_faults(store: Store, reserved: set[int], progress: Progress) -> Iterator[str]:
    """`reserved` holds the numbers of the evolution triples, which no snapshot counts."""
    replay = _Replay(store, reserved)
    commits = store.connection.rows("select id, added, removed from commits order by id")
    for index, (number, added, removed) in enumerate(commits):
        step = f"Replaying commit {number:,} of {len(commits):,}"
        report = partial(progress, index / len(commits), step)
        yield from replay.commit(number, (added, removed), report)
    yield from replay.compare()


class _Replay:
    """Stamps are held by number, since a history has few distinct ones."""

    def __init__(self, store: Store, reserved: set[int]) -> None:
        self._store, self._reserved = store, reserved
        self._sizes: dict[int, Counter[_Step]] = defaultdict(Counter)
        sql = "select commit_id, region, day, triples from size_steps"
        for commit, region, day, triples in store.connection.rows(sql):
            self._sizes[commit][store.times[region] if region else day] += triples
        self._stamps, self._numbers = [NEVER], {NEVER: 0}
        self._held: dict[int, int] = {}

    def commit(
        self, number: int, stored: tuple[int, int], report: Callable[[], None]
    ) -> Iterator[str]:
        sql = "select position, adds, triple, region from operations where commit_id = ? order by 1"
        step = cache(lambda *operation: self._step(number, *operation))
        held, before, idle, gaps = self._held, dict[int, int](), 0, False
        for index, row in enumerate(self._store.connection.stream(sql, number)):
            if not index & _REPORT_EVERY:
                report()
            position, adds, triple, region = row
            old = held.get(triple, 0)
            before.setdefault(triple, old)
            held[triple], exact = step(old, adds, region)
            idle += not exact
            gaps |= position != index
        if gaps:
            yield f"Commit {number} lacks some of its operations."
        if idle:
            yield f"Commit {number} logs changes that had no effect, in {idle:,} of its operations."
        found = self._totals(number, Counter((old, held[t]) for t, old in before.items()))
        if found != stored:
            yield (
                f"Commit {number} is counted as +{stored[0]} -{stored[1]} triples, "
                f"but its operations give +{found[0]} -{found[1]}."
            )
        moves = Counter((old, held[t]) for t, old in before.items() if t not in self._reserved)
        if self._size_steps(number, moves) != self._sizes[number]:
            yield f"Commit {number} changes the sizes of snapshots otherwise than is recorded."

    def compare(self) -> Iterator[str]:
        times = self._store.times
        rebuilt_as = cache(lambda stamp: self._numbers.get(times[stamp]))
        for triple, stamp in self._store.connection.stream("select id, stamp from triples"):
            if (rebuilt := self._held.get(triple, 0)) != rebuilt_as(stamp):
                yield f"{self._spelled(triple)}: {_contrast(times[stamp], self._stamps[rebuilt])}"

    def _step(self, commit: int, old: int, adds: int, time: int) -> tuple[int, bool]:
        """The stamp after an operation, and whether the operation changed all of its region."""
        stamp, region = self._stamps[old], self._store.times[time]
        valid = stamp.section(commit)
        result = valid | region if adds else valid - region
        new = stamp.continued(commit, result)
        if new not in self._numbers:
            self._numbers[new] = len(self._stamps)
            self._stamps.append(new)
        return self._numbers[new], result ^ valid == region

    def _totals(self, commit: int, moves: Counter[tuple[int, int]]) -> tuple[int, int]:
        added = removed = 0
        for move, count in moves.items():
            old, new = (self._stamps[stamp].section(commit) for stamp in move)
            added += count * bool(new - old)
            removed += count * bool(old - new)
        return added, removed

    def _size_steps(self, commit: int, moves: Counter[tuple[int, int]]) -> Counter[_Step]:
        steps: Counter[_Step] = Counter()
        for move, count in moves.items():
            old, new = (self._stamps[stamp].section(commit) for stamp in move)
            for region, size in ((new - old, count), (old - new, -count)):
                if region.dimensions > 1 or any(abs(cut) >= FAR for cut in region.cuts):
                    steps[region] += size
                    continue
                for day in (-FAR, *region.cuts):
                    held_before = day != -FAR and (day - 1,) in region
                    steps[day] += size * (((day,) in region) - held_before)
        return steps

    def _spelled(self, triple: int) -> str:
        sql = """select s.text || ' ' || p.text || ' ' || o.text from triples t
                 join terms s on s.id = t.s join terms p on p.id = t.p join terms o on o.id = t.o
                 where t.id = ?"""
        return str(self._store.connection.value(sql, triple) or f"Triple {triple}")[:300]


def _contrast(stored: Element, rebuilt: Element) -> str:
    commit = next(iter((stored ^ rebuilt).cuts), 0)
    ours, theirs = (stamp.section(commit) for stamp in (stored, rebuilt))
    spelled = [format_element(valid) if valid else "never" for valid in (ours, theirs)]
    return f"as of commit {commit} it is stored as {spelled[0]}, but the log gives {spelled[1]}."
