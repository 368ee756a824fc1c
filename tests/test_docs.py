"""Run the examples of the manual.

Each page gets a folder with the example projects, and `releases` with the vehicles' files. Its
blocks run in order, by what follows their opening fence:

    sh, python     Run. Python has `Project`, and `project` open on the vehicles.
    evoql NAME     A query, which must have answers, or statements, on that example.
    manchester     Axioms, one to a line, whose syntax must be right.
    KIND FILE.EXT  Saved under that name, for the blocks after it.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import evostudio
from evostudio import Project
from evostudio.examples import EXAMPLES, RESOURCES
from evostudio.ontology.manchester.syntax import syntax_tree
from evostudio.query.languages import Language, language_of

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w*) ?(\S*)\n(.*?)^```$")
SHOWN_ONLY = ("text", "console", "turtle", "ini")


def blocks(page):
    return [block for block in BLOCK.findall(page.read_text("utf-8")) if block[0] not in SHOWN_ONLY]


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(RESOURCES / "examples" / "vehicles", folder / "releases")
    for name in EXAMPLES:
        Project.create(folder / f"{name}.evo", example=name).close()
    return folder


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.stem
)
def test_the_examples_run(page, prepared, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(prepared, tmp_path / "page"))
    command = f'evostudio() {{ "{sys.executable}" -m evostudio "$@"; }}\n'
    with Project("vehicles.evo") as project:
        names = {"Project": Project, "project": project}
        for kind, name, text in blocks(page):
            if "." in name:
                Path(name).write_text(text, encoding="utf-8")
            elif kind == "sh":
                environment = os.environ | {"PYTHONPATH": str(ROOT)}
                done = subprocess.run(
                    ["bash", "-ec", command + text], env=environment, capture_output=True
                )
                assert done.returncode == 0, f"{text}\n{done.stderr.decode()}"
            elif kind == "python":
                exec(text, names)
            elif kind == "manchester":
                for line in text.splitlines():
                    syntax_tree(line)
            else:
                assert kind == "evoql"
                with Project(f"{name}.evo") as example:
                    is_script = language_of(text) is Language.STATEMENTS
                    assert example.run(text).commit if is_script else example.query(text).rows


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for name, anchor in re.findall(
        r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub("`.*?`", "", prose)
    ):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


def test_every_method_and_page_is_listed():
    text = (ROOT / "docs" / "python.md").read_text("utf-8")
    methods = [name for name in dir(evostudio.Project) if not name.startswith("_")]
    assert [name for name in methods if not re.search(rf"[`.]{name}\b", text)] == []
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
