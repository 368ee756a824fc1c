"""Small projects and random histories, for the tests of the store and of imports."""

from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import creating
from evostudio.time.element import Element, union


def ex(name):
    return f"<http://example.org/{name}>"


def fact(value):
    return ex("s"), ex("p"), f'"{value}"'


@contextmanager
def scratch_store(dimensions=()):
    """A project for one example of a property test, which need not wait for the disk."""
    with TemporaryDirectory() as folder, creating(Path(folder, "p.evo"), dimensions) as store:
        store.connection.run("pragma synchronous = off")
        yield store


def at(store, *point, commit=None):
    return Snapshot(store, Version(point, store.log.head() if commit is None else commit))


def random_boxes(rng, dimensions, size):
    """One or two boxes, whose cuts lie strictly inside `range(size)`."""

    def interval():
        start, end = sorted(rng.sample(range(size + 1), 2))
        return start or None, end if end < size else None

    return [[interval() for _ in range(dimensions)] for _ in range(rng.randint(1, 2))]


def region_of(boxes):
    return union(Element.box(*box) for box in boxes)


def dump(store):
    """Every row of every table."""
    rows = store.connection.rows
    tables = rows("select name from sqlite_master where type = 'table'")
    return {name: rows(f"select * from {name}") for (name,) in tables}
