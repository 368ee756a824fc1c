from contextlib import ExitStack
from itertools import count

import pytest

from evostudio import Project
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store


@pytest.fixture
def load(tmp_path):
    """The snapshot of a new project that has run a script."""
    paths = (tmp_path / f"{n}.evo" for n in count())
    with ExitStack() as stack:

        def make(script, dimensions=()):
            with Project.create(path := next(paths), dimensions=dimensions) as project:
                project.run(f"PREFIX ex: <http://example.org/> {script}")
            return Snapshot(stack.enter_context(Store(path)))

        yield make
