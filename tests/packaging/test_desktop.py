"""The desktop files, as the desktop's own tools read them."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from evostudio import Project

SCRIPT = Path(__file__).parents[2] / "packaging" / "desktop.py"
TOOLS = ("gio", "desktop-file-validate", "update-mime-database", "update-desktop-database")
TYPE = "application/x-evostudio"

pytestmark = pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason=f"needs {TOOLS}")


@pytest.fixture
def run(tmp_path):
    def run(*command, status=0):
        own = {"XDG_DATA_HOME": str(tmp_path / "data"), "XDG_CONFIG_HOME": str(tmp_path / "config")}
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | own, capture_output=True, text=True
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


def test_a_project_is_known_by_name_and_by_content_until_removed(run, tmp_path):
    def kind(name):
        return run("gio", "info", "-a", "standard::content-type", name).split()[-1]

    Project.create(tmp_path / "unnamed").close()
    (tmp_path / "named.evo").write_bytes(b"\0\1")
    with closing(sqlite3.connect(tmp_path / "other")) as other:
        other.execute("create table t (x)")
    run(sys.executable, SCRIPT, sys.executable)
    assert [kind("unnamed"), kind("named.evo")] == [TYPE, TYPE]
    assert kind("other") == "application/vnd.sqlite3"
    assert "evostudio.desktop" in run("gio", "mime", TYPE)

    run(sys.executable, SCRIPT, "--remove")
    assert kind("unnamed") == "application/vnd.sqlite3"
    assert not list((tmp_path / "data").rglob("evostudio.*"))


@pytest.mark.parametrize("folder", ["bin", 'my "tools" $é\\', "100% mine"])
def test_the_entry_is_valid_and_starts_the_program_on_a_file(run, tmp_path, folder):
    program = tmp_path / folder / "evostudio"
    program.parent.mkdir()
    program.write_text('#!/bin/sh\necho "opened $1"\n')
    program.chmod(0o755)
    run(sys.executable, SCRIPT, f"{folder}/evostudio")
    entry = tmp_path / "data" / "applications" / "evostudio.desktop"
    assert run("desktop-file-validate", entry) == ""
    assert f"opened {tmp_path / 'a b.evo'}\n" in run("gio", "launch", entry, "a b.evo")


def test_a_missing_program_is_named_and_nothing_is_installed(run, tmp_path):
    assert "no program “./absent”" in run(sys.executable, SCRIPT, "./absent", status=2)
    assert not (tmp_path / "data").exists()
