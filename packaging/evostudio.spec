# The PyInstaller recipe: one folder that needs no Python. See docs/installing.md.
import runpy
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

import evostudio
from evostudio.examples import RESOURCES

# Plugins that the window never uses. They would bring in GTK, Qt Quick, and Qt's virtual
# keyboard, which is not offered under the LGPL.
UNUSED_PLUGINS = (
    *("egldeviceintegrations", "generic", "networkinformation", "tls", "virtualkeyboard"),
    *("qeglfs", "qgtk3", "qlinuxfb", "qminimal", "qpdf", "qvkkhrdisplay", "qvnc"),
)
# The first three link to GPL libraries. sqlite-utils uses pip only in its own command.
UNUSED_MODULES = ["readline", "_gdbm", "_dbm", "pip", "setuptools", "tkinter"]


def unused(name):
    """Also other icon fonts, the path that the package was installed from, and translations."""
    path = Path(name)
    if "plugins" in path.parts:
        return any(plugin in name for plugin in UNUSED_PLUGINS)
    if path.parts[:2] == ("qtawesome", "fonts"):
        return not path.name.startswith("materialdesignicons6")
    return path.name == "direct_url.json" or path.suffix == ".qm"


def still_needed(binaries):
    """Without the libraries that only unused plugins link to."""

    def linked(names):
        found, work = set(), list(names)
        while work:
            name = work.pop()
            if name not in found and name in sources:
                found.add(name)
                work += [Path(library).name for library, _ in get_imports(sources[name])]
        return found

    sources = {Path(name).name: source for name, source, _ in binaries}
    dropped = {Path(name).name for name, _, _ in binaries if unused(name)}
    doubtful = linked(dropped)
    gone = doubtful - linked(sources.keys() - doubtful)
    return [entry for entry in binaries if Path(entry[0]).name not in gone], gone


analysis = Analysis(
    [str(Path(evostudio.__file__).with_name("__main__.py"))],
    # Commands, query languages and the public names are all imported by name.
    hiddenimports=collect_submodules("evostudio") + collect_submodules("rdflib.plugins"),
    datas=[
        *collect_data_files("evostudio", includes=["**/*.lark"]),
        (str(RESOURCES), "evostudio/resources"),
        *collect_data_files("qtawesome"),
        *collect_data_files("font_roboto"),
        *copy_metadata("evostudio"),
    ],
    excludes=UNUSED_MODULES,
)
binaries, gone = still_needed(analysis.binaries)
datas = [e for e in analysis.datas if not unused(e[0]) and Path(e[0]).name not in gone]
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="evostudio")
bundle = COLLECT(program, binaries, datas, name="evostudio")

notices = runpy.run_path(str(Path(SPECPATH, "notices.py")))
for gap in notices["write"](Path(bundle.name), [Path(source) for _, source, _ in binaries]):
    print(f"WARNING: add the licence of {gap} before you pass the bundle on", file=sys.stderr)
