"""What can happen to a program and its files, on demand."""

import gc
import multiprocessing
import os
import sqlite3
import time
from contextlib import closing, contextmanager

import pytest

from evostudio import Project
from evostudio.store import schema

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX processes and limits")
_NOBODY = 65534


def execute(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def history(path):
    """The whole project as text, without the instants, once it has been found sound."""
    with Project(path) as project:
        assert project.verify().differences == ()
        rows = [row.split(" ") for row in project.dump().splitlines()]
    return [row[:2] + row[3:] if row[0] == "COMMIT" else row for row in rows]


def ontology(path, classes, start=0):
    rows = (
        f'<urn:c{n}> <http://www.w3.org/2000/01/rdf-schema#label> "class {n}" ; '
        f"<http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:c{n // 3}>, [ <urn:p> {n} ] .\n"
        for n in range(start, start + classes)
    )
    path.write_text("".join(rows))
    return path


def insert(project, name):
    return project.run(f"INSERT DATA {{ <urn:s> <urn:p> <urn:{name}>, [ <urn:q> <urn:{name}> ] }}")


def add_format_2(monkeypatch, migration):
    """Make this program a later EvoStudio, whose one further migration is given."""
    migrations = type(schema.migrations)("evostudio")
    migrations()(schema.format_1)

    @migrations()
    def format_2(db):
        migration(db)
        db.execute("pragma user_version = 2")

    monkeypatch.setattr(schema, "migrations", migrations)
    monkeypatch.setattr(schema, "FORMAT", 2)


class Child:
    """`work(say)` in a forked process. The parent must have no project open when it starts."""

    def __init__(self, work):
        context = multiprocessing.get_context("fork")
        self._heard, said = context.Pipe(duplex=False)

        def run():
            gc.freeze()  # What the parent left behind is not for the child to finalise.
            said.send("started")
            work(said.send)

        self._process = context.Process(target=run, daemon=True)
        self._process.start()
        said.close()
        self._heard.recv()
        self._start = time.perf_counter()

    def end(self, kill_after=None):
        """Wait for it or kill it. Returns all that it said."""
        self._process.join(120 if kill_after is None else kill_after)
        self.seconds = time.perf_counter() - self._start
        self._process.kill()
        self._process.join()
        self.killed = self._process.exitcode == -9
        assert self._process.exitcode == 0 or (self.killed and kill_after is not None)
        said = []
        with self._heard:
            while True:
                try:
                    said.append(self._heard.recv())
                except EOFError:
                    return said


@contextmanager
def size_limit(size):
    """No file may be written beyond `size` bytes."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@contextmanager
def unprivileged():
    """Permissions do not bind root, so be somebody else for a while."""
    if os.getuid():
        yield
        return
    os.setresuid(_NOBODY, _NOBODY, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)


def _foreign(path):
    path.unlink()
    execute(path, "pragma journal_mode = wal; create table commits (id)")


SPOILED = {
    "half": (lambda path: os.truncate(path, path.stat().st_size // 2), "is damaged or cut short"),
    "last byte": (lambda path: os.truncate(path, path.stat().st_size - 1), "is damaged or cut"),
    "header only": (lambda path: os.truncate(path, 100), "is damaged or cut short"),
    "foreign": (_foreign, "is not an EvoStudio project"),
    "newer": (lambda path: execute(path, "pragma user_version = 99"), "has format 99"),
}
"""Ways to spoil a project, with what is then said of it."""
