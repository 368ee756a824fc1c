import json

import pytest

from evostudio import Project
from evostudio.rdf.terms import local_name

OBO = "http://purl.obolibrary.org/obo/"
FIRST = f"""
:a <{OBO}IAO_0100001> :b, "GO:0001" .
:c <http://www.geneontology.org/formats/oboInOwl#consider> "http://example.org/d", "ask us" .
"""
SECOND = """
:e <https://schema.org/supersededBy> :g . :f <http://schema.org/supersededBy> :g .
:b dct:isReplacedBy :a . :new rdfs:label "Kept" .
"""


@pytest.fixture
def project(tmp_path, write):
    with Project.create(tmp_path / "p.evo") as project:
        project.import_file(write("2.ttl", FIRST + SECOND), date="2010", tag="two")
        project.import_file(
            write("1.ttl", FIRST + ':old rdfs:label "Kept" .'), date="2000", tag="one"
        )
        yield project


def brief(proposals):
    return {
        (local_name(p.source), p.term, local_name(p.target), p.date[:4], p.weight, bool(p.cycle))
        for p in proposals
    }


def test_what_is_proposed(project, caplog):
    assert brief(project.discover()) == {
        ("a", "split", "b", "2000", 1, False),
        ("a", "split", "GO_0001", "2000", 1, False),
        ("c", "becomes", "d", "2000", 2, False),
        ("e", "join", "g", "2010", 1, False),
        ("f", "join", "g", "2010", 1, False),
        ("b", "becomes", "a", "2010", 1, True),
        ("old", "becomes", "new", "2010", 1, False),
    }
    assert "ask us" in caplog.text


def test_accepting_changes_no_export(project, cli, caplog):
    def exports():
        versions = (["--tag", "one"], ["--tag", "two"], ["--at", "2005"], [])
        return [cli("export", project.path, *version).stdout for version in versions]

    before = exports()
    assert project.accept_proposals(project.discover()).added == 6
    assert "would close the cycle" in caplog.text
    assert exports() == before
    assert brief(project.discover()) == {("b", "becomes", "a", "2010", 1, True)}


def test_deciding_on_the_command_line(project, cli):
    def listed(*options):
        found = json.loads(cli("discover", project.path, "--format", "json", *options).stdout)
        return {(local_name(p["source"]), local_name(p["target"])): p for p in found}

    name = listed()["a", "b"]["id"]
    cli("discover", project.path, "--reject", name)
    assert list(listed("--rejected")) == [("a", "b")]
    assert not listed()["b", "a"]["cycle"]
    cli("discover", project.path, "--accept", "all", "--origin", "superseded-by")
    assert len(listed()) == 4
    assert name in cli("discover", project.path, "--accept", name, status=2).stderr
    cli("discover", project.path, "--rejected", "--accept", name)
    assert not listed("--rejected")
    assert project.evolution_graph().number_of_edges() == 3
