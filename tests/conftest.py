import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["EVOSTUDIO_AUTHOR"] = "tester"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

TESTS = Path(__file__).parent


@pytest.fixture(scope="session")
def inputs():
    """Small files, each modelled on a fault reported against another tool."""
    return TESTS / "inputs"


@pytest.fixture(scope="session")
def data():
    """Public ontologies, which are too large to keep in the repository."""
    folder = Path(os.environ.get("EVOSTUDIO_DATA") or TESTS.parent.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("the public data is absent; set EVOSTUDIO_DATA to its folder")
    return folder
