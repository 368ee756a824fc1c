import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from evostudio import Project
from tests.gui.conftest import newcomer, start, user  # noqa: F401


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """Releases, edits, an event, an undo and a tag."""
    path = tmp_path_factory.mktemp("sample") / "p.evo"
    with Project.create(path, example="vehicles") as project:
        project.run("split(<urn:a>, <urn:b>, <urn:c>, 1990)")
        project.run("INSERT DATA { <urn:s> <urn:p> <urn:o> } VALID FROM 2000")
        project.undo()
        project.add_tag("checked")
    return path


@pytest.fixture
def folder():
    """Unlike `tmp_path`, any account may enter it."""
    with TemporaryDirectory() as name:
        Path(name).chmod(0o777)
        yield Path(name).resolve()


@pytest.fixture
def path(sample, folder):
    """A closed project, alone in its folder."""
    return Path(shutil.copy(sample, folder))
