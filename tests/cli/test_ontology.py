import re
import shutil
import socket

import pytest

from evostudio import Project

CATALOG = '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">%s</catalog>'


def test_imports_resolve_offline_and_stay_out_of_the_log(cli, inputs, tmp_path, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    shutil.copytree(inputs / "imports-offline", tmp_path / "here" / "my files")
    cli("import", "here/p.evo", "here/my files/main.ttl")
    (tmp_path / "here").rename(tmp_path / "there")
    absent, parts = cli("imports", "there/p.evo").stdout.splitlines()
    assert "absent>  unresolved" in absent
    assert "2 triples from" in parts
    exported = cli("export", "there/p.evo", "--format", "nt").stdout
    assert (exported.count("\n"), exported.count("#imports>")) == (5, 2)
    located = cli(
        "imports",
        "there/p.evo",
        "--locate",
        "http://example.org/absent",
        inputs / "prefixes/input.ttl",
    )
    assert "unresolved" not in located.stdout


def test_catalogs_as_protege_writes_them_and_imports_of_imports(cli, write, tmp_path):
    (tmp_path / "sub dir").mkdir()
    write("sub dir/é.ttl", ":b owl:imports :c, :main .")
    write("c.ttl", "broken")
    entries = f"""<group xml:base="sub%20dir/">
        <uri name="http://example.org/b" uri="%C3%A9.ttl"/></group>
        <uri name="http://example.org/c" uri="{(tmp_path / "c.ttl").as_uri()}"/>
        <uri name="http://example.org/d" uri="http://example.org/d.owl"/>
        <uri name="no iri" uri="c.ttl"/>"""
    (tmp_path / "catalog-v001.xml").write_text(CATALOG % entries, encoding="utf-16")
    cli("import", "p.evo", write("main.ttl", ":main owl:imports :b, :d ."))
    with Project("p.evo") as project:
        found = {each.iri.rpartition("/")[2]: each for each in project.imports()}
    assert (found["b"].triples, found["d"].file) == (2, None)
    assert found["c"].through == found["b"].iri
    assert "c.ttl, line 1" in found["c"].problem


def test_a_broken_catalog_blocks_nothing(cli, write, tmp_path):
    (tmp_path / "catalog-v001.xml").write_text("<catalog>\n<uri></catalog>")
    assert (
        "catalog-v001.xml, line 2"
        in cli("import", "p.evo", write("a.ttl", ":a owl:imports :b .")).stderr
    )


def test_prefixes_are_declared_and_withdrawn_and_survive_a_dump(cli):
    cli("init", "p.evo", "--example", "vehicles")
    cli("prefixes", "p.evo", "v:", "http://example.org/vehicles#")
    cli("prefixes", "p.evo", "", "--delete")
    assert "\nv:Car a" in cli("export", "p.evo").stdout
    assert "cannot be a prefix" in cli("prefixes", "p.evo", "1 2", "urn:x:", status=2).stderr
    with Project("p.evo") as project:
        project.dump("history.txt")
        with Project.load("q.evo", "history.txt") as loaded:
            assert loaded.prefixes() == project.prefixes()
            assert "" not in loaded.prefixes()


@pytest.mark.parametrize("year", ["2011", "2013", "2019", "2025"])
def test_counts_are_those_of_the_snapshot(vehicles, year):
    def declared(*kinds):
        text = f"SELECT DISTINCT ?s {{ ?s a ?kind FILTER (?kind IN ({', '.join(kinds)})) }}"
        return len(vehicles.query(text, at=year).rows)

    assert vehicles.counts(at=year) == {
        "triples": len(list(vehicles.snapshot(year))),
        "classes": declared("owl:Class") - (year > "2015"),  # One is an unnamed intersection.
        "properties": declared("owl:ObjectProperty", "owl:DatatypeProperty"),
        "individuals": declared("owl:NamedIndividual", "owl:Ontology"),
        "concepts": 0,
    }


def test_new_iris_by_counter_name_and_uuid(cli, write):
    text = "".join(
        f"<http://x.org/obo/{name}> a owl:Class ."
        for name in ("RO_0000007", "RO_0000100", "BFO_0000900")
    )
    cli(
        "import",
        "p.evo",
        write("a.ttl", f"{text} <http://x.org/obo/RO_0000200> a owl:Class ."),
        "--date",
        2000,
    )
    cli("import", "p.evo", write("b.ttl", text), "--date", 2010)
    assert cli("new-iri", "p.evo").stdout == "http://x.org/obo/RO_0000201\n"
    assert (
        cli("new-iri", "p.evo", "tug boat", "--style", "name").stdout
        == "http://x.org/obo/TugBoat\n"
    )
    assert re.fullmatch(
        r"http://x.org/obo/[-0-9a-f]{36}\n", cli("new-iri", "p.evo", "--style", "uuid").stdout
    )
