"""A project as format 1 was released, which every later EvoStudio must read alike.

Never regenerate or edit anything in `format_1/`. If a test here fails, users' files no longer open
as they did: mend the code, or add a migration. A new format gets a folder of its own.
"""

import re
import shutil
from pathlib import Path

import pytest

from evostudio import Project

FOLDER = Path(__file__).with_name("format_1")
SNAPSHOTS = re.findall(
    r"# commit (\d+), valid (\S+), efficacy (\S+)\n((?:[<_].*\n)*)",
    (FOLDER / "snapshots.txt").read_text("utf-8"),
)
BOATS = "http://example.org/boats#"


@pytest.fixture
def project(tmp_path):
    """A copy, since opening a project may migrate it."""
    with Project(shutil.copy(FOLDER / "project.evo", tmp_path)) as opened:
        yield opened


def test_the_file_is_of_format_1():
    assert int.from_bytes((FOLDER / "project.evo").read_bytes()[60:64]) == 1


def test_its_snapshots(project):
    assert len(SNAPSHOTS) == 10
    for commit, valid, efficacy, expected in SNAPSHOTS:
        found = project.export(format="nt", as_of=commit, at={"valid": valid, "efficacy": efficacy})
        assert sorted(found.splitlines()) == sorted(expected.splitlines()), (commit, valid)


def test_what_it_keeps_beside_the_triples(project):
    assert project.dimensions == ["valid", "efficacy"]
    kinds = [commit.kind for commit in reversed(project.log())]
    assert kinds == ["release", "release", "edit", "edit", "undo", "edit", "edit"]
    assert project.tags() == {
        "1.0": ("2000-01-01", 1),
        "2.0": ("2010-06-01", 2),
        "reviewed": ("2015-01-01", 3),
    }
    assert project.contains(":Ferry fee:due 12.50", tag="reviewed")
    assert [iri for iri, _ in project.search("wasserfahrzeug")] == [f"{BOATS}Boat"]


def test_its_evolution_and_its_saved_query(project):
    assert project.lifespan(":Raft") == "[1900, 2010)"
    edges = project.evolution_graph().edges(data=True)
    assert sorted((str(a), str(b), edge["date"], edge["weight"]) for a, b, edge in edges) == [
        (f"{BOATS}Raft", f"{BOATS}{name}", "2010-01-01", 2) for name in ("Canoe", "Punt")
    ]
    assert len(project.query(project.saved_queries()["What rafts became"]).rows) == 2


def test_it_is_sound_and_can_be_edited(project):
    assert project.verify().differences == ()
    project.undo()
    project.run("INSERT DATA { :Yacht rdfs:subClassOf :Boat } VALID FROM 2020")
    assert project.contains(":Yacht rdfs:subClassOf :Boat", at="2021")
    assert not project.evolution_graph().edges
    assert project.verify().differences == ()
