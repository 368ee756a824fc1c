import pytest

from evostudio.changes.operations import additions
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import create_store
from evostudio.store.versions import select
from tests.turtle import EX, shape, when


class Ontology:
    """A store that is filled with Turtle and changed by edit functions."""

    def __init__(self, store):
        self.store = store
        store.catalog.add_prefixes({"": EX})

    def add(self, graph, valid="ALWAYS"):
        self.store.commit(additions(sorted(shape(graph)), when(valid)), "Add")
        return self.at()

    def at(self, date=None):
        return Snapshot(self.store, select(self.store, date))

    def apply(self, edit, *arguments, valid="ALWAYS"):
        return self.store.edit(edit(self.at(), *arguments, when(valid)), "Edit")

    def shape(self, date=None):
        return shape(self.at(date).triples())


@pytest.fixture
def ontology(tmp_path):
    with create_store(tmp_path / "test.evo") as store:
        yield Ontology(store)
