import datetime
import subprocess
import sys

import pytest
from rdflib import RDFS, BNode, Literal, Namespace, URIRef
from rdflib.compare import isomorphic

import evostudio
from evostudio import InputError, Project, ProjectError
from tests.turtle import shape

V = Namespace("http://example.org/vehicles#")


def test_importing_the_package_loads_nothing_heavy():
    code = "import evostudio, sys; print({'rdflib', 'PySide6', 'sqlite3'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_every_public_name_exists():
    assert [getattr(evostudio, name).__name__ for name in evostudio.__all__] == evostudio.__all__


def test_snapshots_by_date_commit_and_tag(vehicles):
    def label(*at, **options):
        return str(vehicles.snapshot(*at, **options).value(V.Lorry, RDFS.label))

    assert label() == "truck"
    assert label(datetime.date(2018, 9, 2)) == label("2018") == label(tag="2.0") == "lorry"
    assert label(as_of=2) == "lorry"
    assert len(vehicles.snapshot("2011")) == 0
    assert vehicles.releases()[1] == evostudio.Release("2.0", "2015-06-15", 2)


def test_an_edit_is_undone_after_a_restart(vehicles):
    before = vehicles.export()
    triple = (V.Car, RDFS.comment, Literal("New", lang="en"))
    assert vehicles.edit(add=[triple], valid="FROM 2020", message="Note").added == 1
    assert vehicles.edit(add=[triple], valid="FROM 2021") is None
    vehicles.close()
    with Project(vehicles.path) as project:
        assert triple in project.snapshot("2020")
        assert triple not in project.snapshot("2019")
        assert project.undo().message == "Undo: Note"
        assert project.export() == before
        project.redo()
        assert triple in project.snapshot()


def test_removing_a_link_removes_its_blank_nodes(vehicles):
    graph = vehicles.snapshot()
    links = [
        t for t in graph.triples((V.Bicycle, RDFS.subClassOf, None)) if isinstance(t[2], BNode)
    ]
    assert vehicles.edit(remove=links, valid="FROM 2025").removed == 4


def test_what_is_not_a_triple_is_refused(vehicles):
    with pytest.raises(InputError, match="not an RDF triple"):
        vehicles.edit(add=[(Literal("a"), RDFS.label, V.Car)])
    with pytest.raises(InputError, match="not a valid IRI"):
        vehicles.edit(add=[(URIRef("no-scheme"), RDFS.label, V.Car)])
    assert len(vehicles.log()) == 5


@pytest.mark.parametrize("name", ["a.ttl", "a.nt", "a.owl", "a.jsonld"])
def test_an_export_reads_back(vehicles, tmp_path, name):
    text = vehicles.export(tmp_path / name, tag="3.0")
    assert (tmp_path / name).read_text() == text
    assert isomorphic(type(vehicles.snapshot())().parse(tmp_path / name), vehicles.snapshot("2019"))


def test_prefixes_survive_a_restart_and_an_edit(tmp_path, inputs):
    source = inputs / "prefixes/input.ttl"
    with Project.create(tmp_path / "p.evo") as project:
        project.import_file(source)
    with Project(tmp_path / "p.evo") as project:
        project.edit(add=[(V.a, V.b, V.c)])
        text = project.export()
    declared = [line for line in source.read_text().splitlines() if line.startswith("@prefix")]
    assert len(declared) == 3
    assert {" ".join(line.split()) for line in declared} <= set(text.splitlines())


def test_relative_iris_resolve_against_the_project_base(tmp_path, inputs):
    with Project.create(tmp_path / "p.evo", base="http://example.org/yard") as project:
        project.import_file(inputs / "relative-iri/v1/yard.ttl")
        project.export(tmp_path / "out.nt")
    assert shape(tmp_path / "out.nt") == shape(inputs / "relative-iri/absolute.ttl")


def test_a_failed_creation_leaves_no_file(tmp_path):
    with pytest.raises(InputError, match="choose from vehicles"):
        Project.create(tmp_path / "p.evo", example="none")
    with pytest.raises(ProjectError, match="no such project"):
        Project(tmp_path / "p.evo")
    assert not list(tmp_path.iterdir())
