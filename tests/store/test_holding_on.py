import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="about Linux's locks")
def test_reading_an_open_projects_files_loses_no_commit(vehicles, tmp_path):
    def log():
        return subprocess.check_output([sys.executable, "-m", "evostudio", "log", vehicles.path])

    for path in tmp_path.iterdir():  # As a file dialog does, to tell their types.
        path.read_bytes()
    log()
    assert Path(f"{vehicles.path}-wal").exists()
    vehicles.undo()
    assert b"Undo" in log()
    vehicles.close()
    assert list(tmp_path.iterdir()) == [vehicles.path]
