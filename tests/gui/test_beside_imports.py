"""Editing an ontology that shares its IRIs and its trees with one that it imports."""

import pytest

from evostudio import InputError, Project
from tests.turtle import EX, ex

MAIN = """
:main a owl:Ontology ; owl:imports :core .
:C_0001 a owl:Class ; rdfs:label "own" . :C_0002 a owl:Class ; rdfs:subClassOf :C_0001 .
"""
CORE = """
:C_0003 a owl:Class ; rdfs:label "upper" . :p a owl:ObjectProperty ; rdfs:label "relation" .
:C_0007 a owl:Class ; rdfs:label "lower" ; rdfs:subClassOf :C_0003 .
"""


@pytest.fixture
def user(newcomer, write, tmp_path):
    with Project.create(tmp_path / "main.evo") as project:
        project.import_file(write("main.ttl", MAIN))
        project.locate_import(f"{EX}core", write("core.ttl", CORE))
    newcomer.open(tmp_path / "main.evo")
    newcomer.qtbot.waitUntil(lambda: bool(newcomer.session.imports.current))
    newcomer.find("own")
    return newcomer


def test_a_new_entity_never_takes_an_imported_iri(user):
    with Project(user.session.store.path) as project:
        assert project.new_iri() == f"{EX}C_0008"
        assert ":C_0009" in "".join(project.split("own", ["a", "b"], dry_run=True).changes)
    user.press("Ctrl+E")
    user.type("new")
    assert user.form.address.text() == f"{EX}C_0008"
    user.fill(user.form.address, ":C_0007")
    user.press("Return")
    assert "has that IRI already" in user.form.problem.text()


def test_the_parts_of_a_split_count_on_from_the_imports(user):
    user.window.commands["split"].trigger()
    user.type("a; b")
    user.press("Return")
    assert user.session.entity == ex("C_0008")


def test_an_entity_merges_into_an_imported_one_of_its_kind(user):
    user.window.commands["merge"].trigger()
    user.type("relation")
    user.press("Tab", "Return")
    assert "cannot take the other's place" in user.form.problem.text()
    user.fill(user.form.target, "lower")
    user.press("Tab", "Return")
    user.session.select(ex("C_0002"))
    assert ("subclass of", "lower") in user.statements()


def test_a_script_merges_into_an_imported_entity_too(user):
    with Project(user.session.store.path) as project:
        with pytest.raises(InputError, match="cannot take the other's place"):
            project.merge("own", ":p")
        with pytest.raises(InputError, match="never mentioned"):
            project.merge("own", ":C_0099")
        project.merge("own", ":C_0007")
        assert project.validity(":C_0002 rdfs:subClassOf :C_0007") == "ALWAYS"


def test_an_imported_entity_says_why_it_stays(user):
    user.find("lower")
    user.press("Ctrl+Del")
    assert "read-only" in user.form.imported.text()
    user.press("Esc", "Ctrl+M", "Return")
    assert "read-only" in user.form.problem.text()
