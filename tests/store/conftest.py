import pytest

from evostudio.store.store import create_store


@pytest.fixture
def store(tmp_path):
    with create_store(tmp_path / "project.evo") as made:
        yield made
