"""Install EvoStudio as a user would, away from the checkout, and try it. Linux only.

    python3 packaging/check.py installs    the wheel, then `pip install git+file://…` of HEAD
    python3 packaging/check.py bundle      build dist/evostudio, and keep pictures in dist/pictures

The environment is new and has only the declared dependencies. The window opens under Xvfb.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import time
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
_EXPECTED = ("open on xcb", "evolution-aware", "evolution-unaware", "SPARQL", "statements")


def installs(scratch: Path) -> None:
    """Both share one environment, since the dependencies take most of the time."""
    programs = _environment(scratch)
    pip = programs / "pip", "--quiet", "--disable-pip-version-check"
    _run(scratch, *pip, "wheel", "--no-deps", ROOT)
    for source in (next(scratch.glob("*.whl")), f"git+{ROOT.as_uri()}"):
        print(f"pip install {source}", flush=True)
        _run(scratch, *pip, "install", "--no-compile", source)
        _try(scratch, programs / "evostudio")
        _run(scratch, *pip, "uninstall", "--yes", "evostudio")


def bundle(scratch: Path) -> None:
    programs, dist = _environment(scratch), ROOT / "dist"
    _run(scratch, programs / "pip", "install", "--quiet", "--no-compile", f"{ROOT}[bundle]")
    options = "--noconfirm", "--log-level", "WARN", "--distpath", dist
    _run(scratch, programs / "pyinstaller", *options, ROOT / "packaging" / "evostudio.spec")
    programs.parent.rename(scratch / "gone")  # The bundle must not lean on it.
    (dist / "pictures").mkdir(exist_ok=True)
    _try(scratch, dist / "evostudio" / "evostudio", "--pictures", dist / "pictures")
    size = sum(path.lstat().st_size for path in (dist / "evostudio").rglob("*"))
    print(f"{dist / 'evostudio'}: {size / 1e6:.0f} MB")


def _environment(scratch: Path) -> Path:
    venv.create(scratch / "environment", with_pip=True)
    return scratch / "environment" / "bin"


def _try(scratch: Path, program: Path, *options: str | Path) -> None:
    started = time.monotonic()
    with TemporaryDirectory(dir=scratch) as name:
        folder = Path(name)
        _run(folder, program, "--version")
        _run(folder, program, "init", "a.evo", "--example", "att")
        query = "Select ?later (`Bell Telephone Laboratories`, forward*, ?later)"
        _expect(_run(folder, program, "query", "a.evo", query), "Lucent")
        display = "xvfb-run", "--auto-servernum", "--server-args", "-screen 0 1400x900x24"
        report = _run(folder, *display, program, "self-test", *options)
    print(f"{report}in {time.monotonic() - started:.0f} s", flush=True)
    _expect(report, *_EXPECTED)


def _run(folder: Path, *command: str | Path) -> str:
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "QT_", "WAYLAND"))}
    done = subprocess.run(command, cwd=folder, env=kept, stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode:
        raise SystemExit(f"{done.stdout}Status {done.returncode}: {' '.join(map(str, command))}")
    return done.stdout


def _expect(output: str, *parts: str) -> None:
    if missing := [part for part in parts if part not in output]:
        raise SystemExit(f"{output}\nThis output lacks: {', '.join(missing)}")


if __name__ == "__main__":
    checks = {"installs": installs, "bundle": bundle}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=checks)
    chosen = checks[parser.parse_args().what]
    with TemporaryDirectory(prefix="evostudio-") as temporary:
        chosen(Path(temporary))
