"""The launcher, on a stand-in checkout that installs without the network."""

import importlib.util
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

LAUNCHER = Path(__file__).parents[2] / "packaging" / "launch.py"
PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, zipfile
def build_editable(folder, config_settings=None, metadata_directory=None):
    name, info = "evostudio-1-py3-none-any.whl", "evostudio-1.dist-info/"
    files = {
        "evostudio.pth": os.getcwd(),
        "library.py": "",
        "pytest.py": "import sys; print('pytest', *sys.argv[1:])",
        info + "METADATA": "Metadata-Version: 2.1\\nName: evostudio\\nVersion: 1\\n"
        "Provides-Extra: dev\\n",
        info + "WHEEL": "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n",
        info + "RECORD": "",
    }
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        for file, text in files.items():
            wheel.writestr(file, text)
    return name
"""
FILES = {
    "pyproject.toml": PYPROJECT,
    "backend.py": BACKEND,
    "packaging/launch.py": LAUNCHER.read_text("utf-8"),
    "evostudio/__init__.py": "",
    "evostudio/__main__.py": "import library, os, sys; print(os.getcwd(), sys.argv[1:]); exit(7)",
    "evostudio/gui/preflight.py": "import os; exit(2 * os.path.exists('no-qt'))",
    "tests/test_one.py": "",
}


@pytest.fixture
def root(tmp_path):
    root = tmp_path.resolve() / "my checkout"
    for name, text in FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, "utf-8")
    return root


@pytest.fixture
def main():
    return runpy.run_path(str(LAUNCHER))["main"]


def launch(root, *arguments):
    return subprocess.run(
        [sys.executable, root / "packaging" / "launch.py", *arguments],
        cwd=root.parent,
        env=os.environ | {"PIP_NO_INDEX": "1"},
        capture_output=True,
        text=True,
    )


def test_it_installs_only_when_it_must(root):
    def installs():
        done = launch(root, "log", "a b.evo")
        assert (done.returncode, done.stdout) == (7, f"{root.parent} ['log', 'a b.evo']\n")
        return "Installing" in done.stderr

    (root.parent / "library.py").write_text("raise SystemExit('from the working folder')")
    assert installs()
    assert not installs()

    tested = launch(root, "--test", "-k", "one")
    assert "Installing" in tested.stderr
    assert tested.stdout == f"pytest -n auto {root / 'tests'} -k one\n"
    named = launch(root, "--test", "my checkout/tests/test_one.py::test")
    assert (named.stdout, named.stderr) == (
        "pytest -n auto my checkout/tests/test_one.py::test\n",
        "",
    )
    (root.parent / "no-qt").touch()
    refused = launch(root, "--test")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert not installs()

    (root / "pyproject.toml").write_text("not toml")
    failed = launch(root)
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "The installation failed" in failed.stderr
    (root / "pyproject.toml").write_text(PYPROJECT)
    assert installs()

    next((root / ".venv").rglob("site-packages/library.py")).unlink()
    assert installs()


def test_an_old_python_is_named(main, root, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 9, 2))
        assert main([], root) == 2
    message = capsys.readouterr().err
    assert "needs Python 3.11 or later" in message
    assert "is Python 3.9" in message
    assert not (root / ".venv").exists()


def test_a_python_without_ensurepip_names_the_package(main, root, monkeypatch, capsys):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: name != "ensurepip")
    assert main([], root) == 2
    assert "apt-get install python3-venv" in capsys.readouterr().err
