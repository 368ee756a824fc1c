"""Read the log: commits, their operations, and what undo and redo would act on."""

from __future__ import annotations

from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any

from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.store.connection import Connection, array
from evostudio.store.interning import Terms, Times
from evostudio.store.records import Commit, Kind

_COMMITS = "select id, recorded, author, message, kind, target, added, removed from commits"


def spell_instant(instant: datetime) -> str:
    """A fixed-width UTC spelling, which sorts as text."""
    return instant.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


class Log:
    def __init__(self, connection: Connection, terms: Terms, times: Times) -> None:
        self._connection, self._terms, self._times = connection, terms, times

    def head(self) -> int:
        """The number of the latest commit; 0 if there is none."""
        return self._connection.next_id("commits") - 1

    def get(self, number: int) -> Commit:
        head = self.head()
        if not 1 <= number <= head:
            raise InputError(f"there is no commit {number}; the latest is {head}")
        return _commit(self._connection.rows(f"{_COMMITS} where id = ?", number)[0])

    def commits(self, limit: int = -1) -> list[Commit]:
        """Commits, newest first."""
        rows = self._connection.rows(f"{_COMMITS} order by id desc limit ?", limit)
        return [_commit(row) for row in rows]

    def last_until(self, instant: datetime) -> int:
        """The last commit recorded at or before `instant`; 0 if there is none."""
        sql = "select id from commits where recorded <= ? order by recorded desc, id desc limit 1"
        return self._connection.value(sql, spell_instant(instant)) or 0

    def operations(self, number: int) -> list[Operation]:
        rows = self._connection.stream(
            """select adds, s.text, p.text, o.text, region from operations
               join triples t on t.id = triple
               join terms s on s.id = t.s join terms p on p.id = t.p join terms o on o.id = t.o
               where commit_id = ? order by position""",
            number,
        )
        return [Operation(bool(adds), (s, p, o), self._times[time]) for adds, s, p, o, time in rows]

    def taken_back(self, as_of: int) -> set[int]:
        """The commits that are undone or reverted, and not restored again, as of a commit."""
        sql = "select id, target from commits where target is not null and +id <= ?"
        return _targets_in_force(self._connection.rows(sql, as_of))

    def taken_back_among(self, numbers: Collection[int], as_of: int) -> set[int]:
        """Those of `numbers` that are taken back. It reads only the commits that bear on them."""
        rows = self._connection.rows(
            """with recursive family(id, target) as (
                   select value, null from json_each(?)
                   union select commits.id, commits.target from family
                   cross join commits on commits.target = family.id where +commits.id <= ?
               ) select id, target from family where target is not null""",
            array(numbers),
            as_of,
        )
        return _targets_in_force(rows).intersection(numbers)

    def origin(self, commit: Commit) -> Commit:
        """The commit that began a chain of undo and redo."""
        while commit.kind in (Kind.UNDO, Kind.REDO) and commit.target:
            commit = self.get(commit.target)
        return commit

    # The undo and redo stacks are read from the log, which is why they survive a restart:
    # after taking back commit n, the stack is as it was just before n.

    def undoable(self) -> Commit | None:
        return self._skipping(Kind.UNDO)

    def redoable(self) -> Commit | None:
        commit = self._skipping(Kind.REDO)
        return commit if commit and commit.kind is Kind.UNDO else None

    def _skipping(self, kind: Kind) -> Commit | None:
        number = self.head()
        while number:
            commit = self.get(number)
            if commit.kind is not kind or not commit.target:
                return commit
            number = commit.target - 1
        return None


def _targets_in_force(links: list[tuple[int, int]]) -> set[int]:
    """Given commits with their targets, the targets of those not taken back themselves."""
    found: set[int] = set()
    for number, target in sorted(links, reverse=True):
        if number not in found:
            found.add(target)
    return found


def _commit(row: tuple[Any, ...]) -> Commit:
    number, recorded, author, message, kind, *rest = row
    return Commit(number, datetime.fromisoformat(recorded), author, message, Kind(kind), *rest)
