"""Where tests and benchmarks find the public ontologies."""

import os
from pathlib import Path

ABSENT = "the public data is absent; set EVOSTUDIO_DATA to its folder"


def data_folder():
    return Path(os.environ.get("EVOSTUDIO_DATA") or Path(__file__).parents[2] / "shared" / "data")
