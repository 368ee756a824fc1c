import gc
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from evostudio import Project
from evostudio.cli import main
from tests.public_data import ABSENT, data_folder
from tests.turtle import PREFIXES

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["EVOSTUDIO_AUTHOR"] = "tester"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

TESTS = Path(__file__).parent


def pytest_collection_finish():
    gc.freeze()  # Each test of the window ends with a collection, which need not scan the modules.


@pytest.fixture(scope="session")
def inputs(tmp_path_factory):
    """Small files, each modelled on a fault reported against another tool.

    A copy, since the window proposes to keep a new project beside the file that it imports.
    """
    folder = tmp_path_factory.mktemp("files")
    shutil.copytree(TESTS / "cases", folder / "cases")
    return shutil.copytree(TESTS / "inputs", folder / "inputs")


@pytest.fixture(scope="session")
def data():
    """Public ontologies, which are too large to keep in the repository."""
    if not data_folder().is_dir():
        pytest.skip(ABSENT)
    return data_folder()


@pytest.fixture
def write(tmp_path):
    """Save Turtle under a name, with the usual prefixes before it."""

    def save(name, text):
        (tmp_path / name).write_text(PREFIXES + text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def vehicles(tmp_path):
    with Project.create(tmp_path / "vehicles.evo", example="vehicles") as project:
        yield project


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run a command in the temporary folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, input=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run
