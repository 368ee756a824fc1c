"""Run EvoStudio from a checkout, on a machine that has only Python.

    python3 packaging/launch.py [ARGUMENT...]           open the app, or run one of its commands
    python3 packaging/launch.py --test [ARGUMENT...]    run the tests; arguments go to pytest

The first run installs EvoStudio into `.venv` in the checkout. This file keeps to the standard
library, and to syntax that an older Python can read far enough to say that it is too old.
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)

# Asks the environment whether it still has this checkout, and each package that it was given.
_PROBE = """
import importlib.util, os, sys
found = importlib.util.find_spec("evostudio")
here = os.path.samefile(os.path.dirname(found.origin), sys.argv[1])
sys.exit(not here or not all(map(os.path.exists, sys.stdin.buffer.read().splitlines())))
"""
_INVENTORY = """
import importlib.metadata, os, sys
tops = {
    os.fsencode(package.locate_file(file.parts[0]))
    for package in importlib.metadata.distributions()
    for file in package.files or ()
    if file.parts[0] not in ("..", "__pycache__")
}
sys.stdout.buffer.write(b"\\n".join(sorted(tops)))
"""


class LaunchError(Exception):
    """Something that the user has to mend before EvoStudio can start."""


class Environment:
    """The virtual environment of a checkout, with a note of what was installed into it."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self._note = self.folder / "evostudio-installed"

    def prepare(self, dev: bool) -> None:
        """Install the checkout, with the developers' tools if `dev`, unless that is done."""
        digest = hashlib.sha256((self.root / "pyproject.toml").read_bytes()).hexdigest()
        plain, with_tools = digest.encode(), f"{digest} dev".encode()
        note = self._note.read_bytes() if self._note.is_file() else b""
        installed, _, inventory = note.partition(b"\n")
        intact = bool(note) and self._succeeds(_PROBE, inventory)
        if intact and (installed == with_tools or (installed == plain and not dev)):
            return
        # pip takes a package whose files are gone for installed, so a broken one starts afresh.
        if (note and not intact) or not self._succeeds("import pip"):
            self._create()
        self._install(dev)
        inventory = subprocess.check_output([str(self.python), "-I", "-c", _INVENTORY])
        self._note.write_bytes((with_tools if dev else plain) + b"\n" + inventory)

    def command(self, module: str, *arguments: str) -> list[str]:
        # With -P, a file in the caller's folder cannot take the place of a module.
        return [str(self.python), "-P", "-m", module, *arguments]

    def _succeeds(self, script: str, given: bytes = b"") -> bool:
        command = [str(self.python), "-I", "-c", script, str(self.root / "evostudio")]
        try:
            return subprocess.run(command, input=given, capture_output=True).returncode == 0
        except OSError:
            return False

    def _create(self) -> None:
        if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
            raise LaunchError(
                "This Python cannot make virtual environments. On Debian or Ubuntu, run\n"
                "    sudo apt-get install python3-venv"
            )
        # Inside the environment, sys.executable is a link that clearing it would remove.
        python = str(Path(getattr(sys, "_base_executable", sys.executable)).resolve())
        _say(f"Making a virtual environment in {self.folder}")
        if _step([python, "-I", "-m", "venv", "--clear", str(self.folder)]):
            raise LaunchError(
                f"{self.folder} could not be made; the cause is above. The checkout must be "
                "writable, and Debian and Ubuntu need the package python3-venv."
            )

    def _install(self, dev: bool) -> None:
        _say("Installing EvoStudio and the libraries it needs. This can take a few minutes.")
        if self._note.exists():
            self._note.unlink()
        options = ("--quiet", "--disable-pip-version-check", "--editable", ".[dev]" if dev else ".")
        if _step(self.command("pip", "install", *options), self.root):
            raise LaunchError(
                "The installation failed; pip gives the cause above. Check the network "
                "connection and the free disk space, then run this command again."
            )


def main(arguments: list[str], root: Path) -> int:
    testing = arguments[:1] == ["--test"]
    environment = Environment(root)
    try:
        _check_python()
        environment.prepare(dev=testing)
    except (LaunchError, OSError) as error:
        _say(str(error))
        return 2
    except KeyboardInterrupt:
        _say("Interrupted. The next run finishes the installation.")
        return 130
    if not testing:
        return _hand_over(environment.command("evostudio", *arguments))
    if status := subprocess.call(environment.command("evostudio.gui.preflight", "offscreen")):
        return status
    return _hand_over(
        environment.command("pytest", "-n", "auto", *_test_paths(arguments[1:], root))
    )


def _check_python() -> None:
    if tuple(sys.version_info[:2]) < OLDEST_PYTHON:
        needed, found = (".".join(map(str, v[:2])) for v in (OLDEST_PYTHON, sys.version_info))
        raise LaunchError(
            f"EvoStudio needs Python {needed} or later, but {sys.executable} is Python {found}. "
            "Install a newer one, and run this file with it."
        )


def _test_paths(arguments: list[str], root: Path) -> list[str]:
    """pytest's arguments, with the checkout's tests unless they name tests themselves."""
    paths = (Path(argument.partition("::")[0]).resolve() for argument in arguments)
    tests = (root / "tests").resolve()
    named = any(tests in (path, *path.parents) and path.exists() for path in paths)
    return arguments if named else [str(tests), *arguments]


def _step(command: list[str], folder: Path | None = None) -> int:
    """Run a step of the set-up. Standard input and output belong to the command that follows."""
    return subprocess.call(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=sys.__stderr__)


def _hand_over(command: list[str]) -> int:
    if os.name == "posix":
        os.execv(command[0], command)
    # Windows has no true exec. Ctrl+C reaches the child too, which decides what it means.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], Path(__file__).resolve().parent.parent))
