"""What the project declares, against what it imports and what its notices say."""

import ast
import re
import runpy
import sys
import tomllib
from importlib.metadata import distribution, packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from evostudio.examples import RESOURCES

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
DECLARED = {canonicalize_name(Requirement(line).name) for line in PROJECT["dependencies"]}
NOTICES = runpy.run_path(str(ROOT / "packaging" / "notices.py"))


def imported():
    for path in (ROOT / "evostudio").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_the_dependencies_are_exactly_what_the_source_imports():
    foreign = {name.partition(".")[0] for name in imported()} - sys.stdlib_module_names
    owners = packages_distributions()
    used = {canonicalize_name(owners.get(name, [name])[0]) for name in foreign - {"evostudio"}}
    assert used == DECLARED


def test_the_notices_give_each_dependency_the_licence_of_its_metadata():
    section = NOTICES["NOTICES"].read_text("utf-8").split("\n## ")[1]
    rows = re.findall(r"(?m)^\| (\S+) \| (.+) \|$", section)[2:]
    assert {canonicalize_name(name) for name, _ in rows} == DECLARED
    # Releases respell a licence often, and seldom change it.
    for name, stated in rows:
        found = NOTICES["licence"](distribution(name))
        assert re.match(r"\w+", stated)[0] in found or "licence file" in stated, name


def test_an_editable_install_reads_the_resources_of_the_checkout():
    assert RESOURCES.samefile(ROOT / "resources")
    assert not distribution("evostudio").locate_file("evostudio/resources").exists()
