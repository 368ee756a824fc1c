"""Choose the runs of commits that compaction turns into one commit each."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from evostudio.errors import InputError
from evostudio.store.entries import Entry, read_entries, read_extras
from evostudio.store.store import Store

PERIODS: dict[str, Callable[[datetime], Hashable]] = {
    "day": datetime.date,
    "week": lambda instant: instant.isocalendar()[:2],
    "month": lambda instant: (instant.year, instant.month),
}


@dataclass(frozen=True)
class Rule:
    """Merge commits `first` to `last` by period (in UTC), or with no period as far as possible."""

    by: str | None = None
    first: int | None = None
    last: int | None = None

    def __post_init__(self) -> None:
        if self.by is not None and self.by not in PERIODS:
            raise InputError(f"commits are compacted by day, week or month, not by “{self.by}”")
        if (self.by, self.first, self.last) == (None, None, None):
            raise InputError("choose a period, or a range of commits, to compact")
        if self.first is not None and self.last is not None and self.first > self.last:
            raise InputError(f"the range starts at commit {self.first}, after its end, {self.last}")

    def joins(self, one: Entry, following: Entry) -> bool:
        a, b = one.commit, following.commit
        if a.number < (self.first or 0) or (self.last is not None and b.number > self.last):
            return False
        return self.by is None or PERIODS[self.by](a.recorded) == PERIODS[self.by](b.recorded)


class Runs:
    """`kept` lists the last commit of each run. Its place in that list is its new number."""

    def __init__(self, store: Store, rule: Rule) -> None:
        self.entries = read_entries(store)
        self.taken_back = store.log.taken_back(len(self.entries))
        self._families = _families(self.entries)
        ends = {a.commit.number for a, b in pairwise(self.entries) if not rule.joins(a, b)}
        ends |= {0, len(self.entries)} | {tag.commit for tag in read_extras(store).tags.values()}
        self.kept = sorted(ends)
        # Setting one family apart may cut through another.
        while apart := {n for family in self._apart() for n in family if not self._is_alone(n)}:
            ends |= apart | {number - 1 for number in apart}
            self.kept = sorted(ends)

    def __iter__(self) -> pairwise[tuple[int, int]]:
        """For each run, the commit before it and its own last commit."""
        return pairwise(self.kept)

    def renumbered(self, number: int) -> int:
        return bisect_left(self.kept, number)

    def linked(self) -> set[int]:
        """The commits whose chain of undo, redo and revert comes through whole."""
        whole = (family for family in self._families if all(map(self._is_alone, family)))
        return {number for family in whole for number in family}

    def _is_alone(self, number: int) -> bool:
        run = self.renumbered(number)
        return self.kept[run] - self.kept[run - 1] == 1

    def _apart(self) -> list[list[int]]:
        """Families that must stay as they are, since the catalogue depends on their links.

        Imports also tell a release's changes from edits by their commit, so the two never merge.
        """
        found = []
        for family in self._families:
            entry = self.entries[family[0] - 1]
            spread = self.renumbered(family[0]) != self.renumbered(family[-1])
            in_force = entry.release and family[0] not in self.taken_back
            if in_force or (spread and (entry.release or entry.prefixes)):
                found.append(family)
        return found


def _families(entries: list[Entry]) -> list[list[int]]:
    """Each original commit, followed by those that take it back or restore it."""
    roots: dict[int, int] = {}
    families = defaultdict(list)
    for commit in (entry.commit for entry in entries):
        roots[commit.number] = roots[commit.target] if commit.target else commit.number
        families[roots[commit.number]].append(commit.number)
    return list(families.values())
