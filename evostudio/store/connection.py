"""One connection to a project file, with its transactions and its errors in plain words."""

from __future__ import annotations

import json
import logging
import sqlite3
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from evostudio.errors import InputError, ProjectError
from evostudio.store import holding_on, opening, schema
from evostudio.store.backup import keep_format

_BUSY_SECONDS = 30
_BATCH = 400


def array(values: Iterable[Any]) -> str:
    """A parameter for `json_each`, which takes any number of values in one go."""
    return json.dumps(list(values), ensure_ascii=False)


class Connection:
    """For use by one thread at a time."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self.closed = False
        self.on_rollback: list[Callable[[], None]] = []
        if not create and not path.is_file():
            raise ProjectError(f"{path}: no such project")
        with self._explained():
            self._raw = opening.connect(path, _BUSY_SECONDS, create)
        try:
            with self._explained():
                self.db = Database(self._raw, execute_plugins=False)
                self._prepare(create)
        except BaseException:
            self._raw.close()
            raise
        holding_on.hold(path.resolve())
        self._let_go = weakref.finalize(self, holding_on.let_go, path.resolve())

    def close(self) -> None:
        self.closed = True
        self._let_go()
        self._raw.close()

    def damaged(self) -> ProjectError:
        """The error for tables that contradict each other."""
        return opening.DamageError(self.path)

    def wait_at_most(self, seconds: float) -> None:
        """How long a write waits for another program's before it gives up."""
        self.run(f"pragma busy_timeout = {round(seconds * 1000)}")

    def run(self, sql: str, *parameters: Any) -> sqlite3.Cursor:
        """Execute a statement. A write belongs inside `transaction`."""
        with self._explained():
            return self._raw.execute(sql, parameters)

    def rows(self, sql: str, *parameters: Any) -> list[Any]:
        with self._explained():
            return self._raw.execute(sql, parameters).fetchall()

    def stream(self, sql: str, *parameters: Any) -> Iterator[Any]:
        """Rows on demand, for a reader that may stop early."""
        with self._explained():
            for row in self._raw.execute(sql, parameters):  # noqa: UP028
                yield row  # `yield from` would close the cursor, maybe after the connection.

    def value(self, sql: str, *parameters: Any) -> Any:
        """The first column of the first row, or `None`."""
        found = self.rows(sql, *parameters)
        return found[0][0] if found else None

    def run_many(self, sql: str, rows: Iterable[Sequence[Any]]) -> None:
        with self._explained():
            self._raw.executemany(sql, rows)

    def insert(self, table: str, width: int, values: Sequence[Any]) -> None:
        """Insert whole rows from their values laid end to end, many rows to a statement."""
        for start in range(0, len(values), width * _BATCH):
            batch = values[start : start + width * _BATCH]
            self.run(f"insert into {table} values {_slots(width, len(batch) // width)}", *batch)

    def lookup(self, sql: str, wanted: Sequence[Sequence[Any]]) -> Iterator[Any]:
        """The rows of a query that joins the table `wanted`, with columns `column1` and so on."""
        for start in range(0, len(wanted), _BATCH):
            batch = wanted[start : start + _BATCH]
            table = f"with wanted as (values {_slots(len(batch[0]), len(batch))})"
            yield from self.rows(f"{table} {sql}", *chain.from_iterable(batch))

    def outside_version(self) -> int:
        """A number that changes whenever another connection has written anything."""
        return int(self.value("pragma data_version"))

    def next_id(self, table: str) -> int:
        return int(self.value(f"select coalesce(max(id), 0) + 1 from {table}"))

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. The write lock is taken first, so what is read inside stays true."""
        if self._raw.in_transaction:
            yield
            return
        self.run("begin immediate")
        try:
            self._format()  # A newer EvoStudio may have migrated the file since it was opened.
            with self._explained():  # For the writes that go through sqlite-utils.
                yield
            self.run("commit")
        except BaseException:
            self._raw.rollback()
            self._forget()
            raise

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Several reads that see the same state, whatever other programs commit meanwhile."""
        self.run("savepoint reading")
        try:
            yield
        finally:
            if self.closed or self._raw.in_transaction:  # A disk error ends it by itself.
                self.run("release reading")

    def roll_back_to(self, savepoint: str) -> None:
        self.run(f"rollback to {savepoint}")
        self._forget()

    def _forget(self) -> None:
        for forget in self.on_rollback:
            forget()

    @contextmanager
    def loading(self, table: str, count: int) -> Iterator[None]:
        """Around a large insert: building an index afterwards beats updating it row by row."""
        indexes = []
        if count > 5000 and not self.rows(f"select 1 from {table} limit 1"):
            indexes = self.rows(
                "select name, sql from sqlite_master where type = 'index' and tbl_name = ?", table
            )
        for name, _ in indexes:
            self.run(f"drop index {name}")
        yield
        for _, sql in indexes:
            self.run(sql)

    def _prepare(self, create: bool) -> None:
        if not create and self.value("pragma application_id") != schema.APPLICATION_ID:
            raise ProjectError(f"{self.path} {opening.NOT_A_PROJECT}")
        found = self._format()
        if not create and (found < 1 or self._ends_within_a_page()):
            raise self.damaged()
        for setting in (
            "synchronous = full",
            "fullfsync = on",
            "cache_size = -131072",
            "threads = 2",
        ):
            self.run(f"pragma {setting}")
        if found < schema.FORMAT:
            self._migrate()

    def _format(self) -> int:
        found: int = self.value("pragma user_version")
        if found > schema.FORMAT:
            raise ProjectError(
                f"{self.path} has format {found}, but this EvoStudio reads up to format "
                f"{schema.FORMAT}; upgrade EvoStudio to open it"
            )
        return found

    def _ends_within_a_page(self) -> bool:
        """SQLite would read the rest as zeros. A write-ahead log may still hold that page."""
        with suppress(OSError):
            if opening.side_files(self.path)[0].stat().st_size:
                return False
        return bool(self.path.stat().st_size % self.value("pragma page_size"))

    def _migrate(self) -> None:
        """All the steps in one transaction, whose lock also keeps the backup up to date."""
        if not opening.is_writable(self.path):
            raise ProjectError(
                f"{self.path} has an older format and is read-only; open a copy that can be written"
            )
        with self.transaction():
            found = self._format()  # Another program may have been first.
            kept = keep_format(self.path, found) if 0 < found < schema.FORMAT else None
            schema.migrations.apply(self.db)
        if kept:
            note = "%s now has format %d. It is kept as it was in %s."
            logging.getLogger("evostudio").warning(note, self.path, schema.FORMAT, kept)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if self.closed:
                raise ProjectError(f"{self.path} has been closed") from error
            if told := opening.explanation(error, self.path):
                raise told from error
            raise
        except UnicodeEncodeError as error:  # Arguments in a legacy encoding have surrogates.
            near = error.object[max(error.start - 20, 0) : error.end + 20]
            shown = near.encode(errors="replace").decode()
            raise InputError(f"“{shown}” has a byte that is not UTF-8") from error


def _slots(width: int, rows: int) -> str:
    return ",".join([f"({','.join('?' * width)})"] * rows)
