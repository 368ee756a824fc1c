"""Gather the licences of all that the bundle ships. The PyInstaller recipe calls `write`."""

from __future__ import annotations

import re
import shutil
import subprocess
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

NOTICES = Path(__file__).with_name("THIRD-PARTY-NOTICES.md")
_LEGAL = re.compile(r"(?i)(?:^|/)(?:licen[cs]e|copying|notice)(?![^/]*\.pyc?$)|-info/sboms/")
# Qt's and pyoxigraph's wheels name their licences but do not carry the texts.
_COMMON = Path("/usr/share/common-licenses")
_TEXTS = ("LGPL-3", "GPL-3", "LGPL-2.1", "GPL-2", "Apache-2.0")


def dependencies(name: str = "evostudio") -> list[Distribution]:
    """The installed packages that `name` needs, directly or not."""
    found: dict[str, Distribution] = {}
    work = [distribution(name)]
    while work:
        for needed in map(Requirement, work.pop().requires or ()):
            if not needed.marker or needed.marker.evaluate({"extra": ""}):
                package = distribution(needed.name)
                if found.setdefault(package.name.lower(), package) is package:
                    work.append(package)
    return [found[key] for key in sorted(found)]


def licence(package: Distribution) -> str:
    """As its metadata names it. Some give a whole text instead of a name, and some nothing."""
    fields = package.metadata.json
    named = str(fields.get("license_expression") or fields.get("license", ""))
    if 0 < len(named) < 100:
        return named
    classes = [c for c in fields.get("classifier", ()) if c.startswith("License ::")]
    return ", ".join(c.rpartition(" :: ")[2] for c in classes) or "see its licence file"


def write(bundle: Path, binaries: Iterable[Path]) -> list[str]:
    """Add the notices and a folder of licences. Returns what no licence was found for."""
    shutil.copy(NOTICES, bundle)
    folder = bundle / "licences"
    packages = [p for p in (*dependencies(), distribution("pyinstaller")) if p.name != "pip"]
    texts = {
        f"{package.name}/{file}": Path(file.locate())
        for package in packages
        for file in package.files or ()
        if _LEGAL.search(str(file))
    }
    texts["Python/LICENSE.txt"] = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")
    texts |= {name: _COMMON / name for name in _TEXTS}
    texts |= dict(_system_texts(binaries))
    for name, source in texts.items():
        if source.is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, folder / name)
    lines = [f"{package.name} {package.version}: {licence(package)}\n" for package in packages]
    (folder / "packages.txt").write_text("".join(lines), "utf-8")
    return [name for name, source in texts.items() if not source.is_file()]


def _system_texts(binaries: Iterable[Path]) -> Iterator[tuple[str, Path]]:
    """The copyright file of the Debian package that each system library was copied from."""
    for path in binaries:
        if not re.search(r"site-packages|lib-dynload|libpython", str(path)):
            owner = _owner(path) or path.name
            yield f"system/{owner}", Path("/usr/share/doc", owner, "copyright")


def _owner(path: Path) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    # dpkg may know the file under /lib or under /usr/lib.
    command = ["dpkg-query", "--search", f"*/{path.parent.name}/{path.name}"]
    return subprocess.run(command, capture_output=True, text=True).stdout.partition(":")[0]
