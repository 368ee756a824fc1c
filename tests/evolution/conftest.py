import pytest

from evostudio import Project
from tests.turtle import EX


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p.evo") as made:
        made.run(f"PREFIX : <{EX}>")
        yield made
