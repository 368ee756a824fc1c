"""The two kinds of axis in a timestamp drawing. Positions run from 0 to 1."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable

from evostudio.gui.axis import Axis
from evostudio.time.days import Day, format_day

_EVERY_COMMIT_UP_TO = 12
_SNAP = 0.008


class DayScale:
    """A valid-time dimension. `cuts` are the days on which the timestamp changes."""

    def __init__(self, name: str, cuts: Iterable[Day], shown: Iterable[Day]) -> None:
        self.title = f"{name[0].upper()}{name[1:]} time"
        self.cuts = sorted(set(cuts))
        days = [*self.cuts, *shown]
        margin = max((max(days) - min(days)) // 12, 90)
        self._axis = Axis(min(days) - margin, max(days) + margin, 0, 1)
        # The day before the first cut is the keyboard's way into the time before it.
        self.stops = sorted({*days, *(cut - 1 for cut in self.cuts[:1])})

    def edge(self, day: Day) -> float:
        return min(max(self._axis.x(day), 0), 1)

    middle = edge

    def value(self, position: float) -> Day:
        near = [cut for cut in self.cuts if 0 <= position - self.edge(cut) <= _SNAP]
        return near[-1] if near else self._axis.day(position)

    def labels(self, gap: float) -> list[tuple[float, str]]:
        return [(self.edge(day), text) for day, text in self._axis.labels(gap)]

    def describe(self, day: Day) -> str:
        return format_day(day)


class CommitScale:
    """Transaction time. Years or seconds may part two commits, so each cut gets an equal band."""

    title = "Transaction time"

    def __init__(self, head: int, cuts: Iterable[int], recorded: Callable[[int], str]) -> None:
        few = range(1, head + 1) if head <= _EVERY_COMMIT_UP_TO else ()
        self.stops = sorted({1, head, *cuts, *few})
        self._edges, self._recorded = [*self.stops, head + 1], recorded

    def edge(self, commit: float) -> float:
        band = min(max(bisect_right(self._edges, commit) - 1, 0), len(self.stops) - 1)
        start, end = self._edges[band : band + 2]
        return min(max((band + (commit - start) / (end - start)) / len(self.stops), 0), 1)

    def middle(self, commit: int) -> float:
        return self.edge(commit + 0.5)

    def value(self, position: float) -> int:
        band = min(int(position * len(self.stops)), len(self.stops) - 1)
        start, end = self._edges[band : band + 2]
        return min(start + int((position * len(self.stops) - band) * (end - start)), end - 1)

    def labels(self, gap: float) -> list[tuple[float, str]]:
        kept: list[int] = []
        for commit in reversed(self.stops):
            if not kept or self.middle(kept[-1]) - self.middle(commit) >= gap:
                kept.append(commit)
        return [(self.middle(commit), f"{commit} · {self._recorded(commit)}") for commit in kept]

    def describe(self, commit: int) -> str:
        return f"commit {commit}, recorded {self._recorded(commit)}" if commit else "no commit"


Scale = DayScale | CommitScale
