import pytest

from evostudio import Project
from tests.turtle import shape


class Yard:
    """A project that holds one file, at all dates."""

    def __init__(self, project):
        self.project = project

    def shape(self, date=None):
        return shape(self.project.export(format="ttl", at=date))

    def edges(self):
        found = self.project.evolution_graph().edges(data=True)
        name = lambda node: node.replace("#", "/").rpartition("/")[2]  # noqa: E731
        return {(name(a), edge["term"], name(b), edge["date"]) for a, b, edge in found}


@pytest.fixture
def load(tmp_path, write):
    with Project.create(tmp_path / "yard.evo") as project:

        def fill(source):
            project.import_file(write("yard.ttl", source) if isinstance(source, str) else source)
            return Yard(project)

        yield fill
