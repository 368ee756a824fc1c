"""Put EvoStudio in one user's application menu on Linux, and open `.evo` files with it."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
_ENTRY = "applications/evostudio.desktop"
_COPIES = {
    "mime/packages/evostudio.xml": HERE / "evostudio.xml",
    "icons/hicolor/scalable/apps/evostudio.svg": HERE.parent / "resources" / "icon.svg",
}
_INDEXERS = {"update-mime-database": "mime", "update-desktop-database": "applications"}


def install(data: Path, program: Path) -> None:
    entry = (HERE / "evostudio.desktop").read_text("utf-8")
    files = {name: source.read_text("utf-8") for name, source in _COPIES.items()}
    files[_ENTRY] = entry.replace("Exec=evostudio", f"Exec={_command(program)}")
    for name, text in files.items():
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        (data / name).write_text(text, "utf-8")


def remove(data: Path) -> None:
    for name in (_ENTRY, *_COPIES):
        (data / name).unlink(missing_ok=True)


def _command(program: Path) -> str:
    """A desktop entry escapes twice: for the command line, and for the file."""
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", str(program)).replace("\\", "\\\\")
    # GLib looks for the first word on the disk before it turns %% into %.
    return ("env " if "%" in quoted else "") + '"' + quoted.replace("%", "%%") + '"'


def _reindex(data: Path) -> None:
    for tool, folder in _INDEXERS.items():
        if not shutil.which(tool):
            print(f"{tool} is not installed, so .evo files may not be recognised.", file=sys.stderr)
        elif (data / folder).is_dir():
            subprocess.run([tool, data / folder], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", help="default: evostudio in .venv, or on the PATH")
    parser.add_argument("--remove", action="store_true", help="take it out again")
    options = parser.parse_args()
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    usual = str(HERE.parent / ".venv" / "bin" / "evostudio"), "evostudio"
    found = [*filter(None, map(shutil.which, [options.program] if options.program else usual))]
    try:
        if options.remove:
            remove(data)
        elif found:
            install(data, Path(found[0]).absolute())
        else:
            parser.error(f"there is no program “{options.program or 'evostudio'}”; give its path")
        _reindex(data)
    except (OSError, subprocess.CalledProcessError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
