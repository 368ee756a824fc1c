"""An open project, and the one path by which it changes."""

from __future__ import annotations

import getpass
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Protocol
from weakref import WeakSet

from evostudio.changes.operations import Operation
from evostudio.errors import InputError, ProjectError
from evostudio.files.atomic import replacing
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple, local_name
from evostudio.store.catalog import Catalog
from evostudio.store.connection import Connection
from evostudio.store.guarding import Guard
from evostudio.store.indexing import Indexer
from evostudio.store.interning import Terms, Times
from evostudio.store.log import Log, spell_instant
from evostudio.store.records import Commit, Kind, Version
from evostudio.store.writing import Writer, Written
from evostudio.time.element import Element


def default_author() -> str:
    """`EVOSTUDIO_AUTHOR`, or else the name of the account."""
    try:
        return os.environ.get("EVOSTUDIO_AUTHOR") or getpass.getuser()
    except (OSError, KeyError, ImportError):  # Windows has no pwd module to fall back on.
        return "unknown"


class Follower(Protocol):
    """Something in memory that each commit of a transaction must keep up to date."""

    def follow(self, written: Written) -> None: ...


class Store:
    """Use one store in one thread; another thread opens its own on the same path."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self.connection = Connection(path, create=create)
        self.terms, self.times = Terms(self.connection), Times(self.connection)
        self.log = Log(self.connection, self.terms, self.times)
        self.catalog = Catalog(self.connection, self.log)
        self.transaction = self.connection.transaction
        self.author = default_author()
        self.followers: WeakSet[Follower] = WeakSet()

    def __enter__(self) -> Store:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self.connection.close()

    def latest(self) -> Version:
        """Today, as of the latest commit."""
        return Version(self.catalog.completed(()), self.log.head())

    def commit(
        self,
        operations: Sequence[Operation],
        message: str,
        *,
        kind: Kind = Kind.EDIT,
        target: int | None = None,
        recorded: datetime | None = None,
        progress: Progress = silent,
    ) -> Commit:
        """Append the operations to the log, atomically, even if they change nothing."""
        with self.transaction(), collector_paused():
            number = self.log.head() + 1
            instant = self._instant(number, recorded)
            parts = self.connection, self.terms, self.times, number
            written = Writer(*parts).write(operations, portion(progress, 0, 0.7))
            Guard(*parts).check(written, self._short_name)
            progress(0.7, "Indexing")
            Indexer(*parts).update(written)
            row = [number, spell_instant(instant), _text(self.author), _text(message), kind.value]
            self.connection.insert("commits", 8, [*row, target, written.added, written.removed])
            progress(1, "Saving")
            for follower in self.followers:
                follower.follow(written)
            return self.log.get(number)

    def edit(
        self, operations: Sequence[Operation], message: str, recorded: datetime | None = None
    ) -> Commit | None:
        """Commit the operations, unless they would leave every triple as it is."""
        with self.transaction():
            self.connection.run("savepoint edit")
            commit = self.commit(operations, message, recorded=recorded)
            if commit.added or commit.removed:
                return commit
            self.connection.roll_back_to("edit")
            return None

    def stamped(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[tuple[Triple, Element]]:
        """Every triple ever stored that matches the pattern, with its stamp."""
        bound = {name: term for name, term in zip("spo", (s, p, o), strict=True) if term}
        where = " and ".join(f"t.{name} = ?" for name in bound) or "true"
        rows = self.connection.stream(
            f"{TRIPLES} where {where}", *map(self.terms.id, bound.values())
        )
        return (((s, p, o), self.times[stamp]) for s, p, o, stamp in rows)

    def _short_name(self, term: Term) -> str:
        short = Prefixes(self.catalog.prefixes(self.latest())).shorten(term)
        return local_name(term) if short == term else short

    def _instant(self, number: int, recorded: datetime | None) -> datetime:
        now = datetime.now(UTC)
        last = self.log.get(number - 1).recorded if number > 1 else None
        if recorded is None:
            return max(now, last or now)
        if last and recorded < last:
            raise InputError(f"a commit cannot be recorded before the last, of {last:%Y-%m-%d %T}")
        if recorded > max(now, last or now):
            raise InputError("a commit cannot be recorded in the future")
        return recorded


TRIPLES = """select s.text, p.text, o.text, stamp from triples t cross join terms s on s.id = t.s
             cross join terms p on p.id = t.p cross join terms o on o.id = t.o"""


def create_store(path: Path, dimensions: Sequence[str] = (), base: str | None = None) -> Store:
    """A new, empty project. It appears at `path` whole or not at all."""
    with creating(path, dimensions, base):
        pass
    return Store(path)


@contextmanager
def creating(
    path: Path, dimensions: Sequence[str] = (), base: str | None = None
) -> Iterator[Store]:
    """A new project to fill, which appears at `path` only if the block succeeds."""
    if path.exists():
        raise ProjectError(f"{path} already exists; choose another name")
    if not path.resolve().parent.is_dir():
        raise ProjectError(f"{path} cannot be created: its folder does not exist")
    with replacing(path) as scratch:
        scratch.touch()
        with Store(scratch, create=True) as store:
            store.connection.path = path  # Errors name the file that the user chose.
            with store.transaction():
                for name in ("valid", *dimensions):
                    store.catalog.add_dimension(name)
                store.catalog.adopt_base(base)
            yield store
            store.connection.run("pragma journal_mode = wal")
        if path.exists():
            raise ProjectError(f"{path} was created by another program meanwhile")
        # A log left by a deleted project of this name would be replayed into the new one.
        for suffix in ("-wal", "-shm"):
            Path(f"{path}{suffix}").unlink(missing_ok=True)


def _text(text: str) -> str:
    """Arguments in a legacy encoding arrive with surrogates, which SQLite cannot store."""
    return text.encode(errors="replace").decode()
