import random
from pathlib import Path

import pytest

from evostudio import Project
from evostudio.errors import InputError
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_file, read_string
from evostudio.rdf.writers.exporting import convert
from tests.rdf.graphs import PREFIXES, disguised, random_graph
from tests.turtle import triples

FLEET = Path(__file__).parent / "samples" / "fleet.ttl"
LOSSY = ':Boat a owl:Class ; <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "7" .'
both = pytest.mark.parametrize("format", ["ofn", "owx"])


@both
def test_the_same_ontology_gives_the_same_text_and_no_note(format):
    fleet = read_file(FLEET)
    text, note = convert(fleet.triples, fleet.prefixes, format)
    assert (note, ":Boat" in text) == ("", True)
    assert convert(disguised(fleet.triples, random.Random(1)), fleet.prefixes, format)[0] == text


@both
def test_there_is_a_note_exactly_when_the_graph_does_not_come_back(format):
    rng, fleet, noted = random.Random(6), sorted(canonical(read_file(FLEET).triples)), set()
    terms = sorted({t[2] for t in fleet})
    for _ in range(60):
        rewired = [(s, p, rng.choice(terms) if rng.random() < 0.04 else o) for s, p, o in fleet]
        for graph in (random_graph(rng), rewired, rng.sample(fleet, len(fleet) - 2)):
            text, note = convert(graph, PREFIXES, format)
            same = set(canonical(read_string(text).triples)) == set(canonical(set(graph)))
            assert same == (not note)
            noted.add(same)
    assert noted == {True, False}


def test_the_note_shows_the_cause_and_not_its_whole_group():
    graph = triples(":A rdfs:subClassOf [a owl:Restriction; owl:onProperty :p; owl:cardinality 1].")
    assert convert(graph, {}, "ofn")[1].splitlines() == [
        "OWL functional syntax cannot carry 1 triple exactly; Turtle can:",
        '  [] owl:cardinality "1"^^xsd:integer',
        "Reading the file back gives 1 other triple:",
        '  [] owl:cardinality "1"^^xsd:nonNegativeInteger',
    ]


def test_undeclared_names_are_judged_by_their_use():
    graph = triples(
        ":p rdfs:range xsd:int . :q rdfs:subPropertyOf :p ."
        ":t owl:equivalentClass [a rdfs:Datatype; owl:oneOf (1)] ."
    )
    text, note = convert(graph, {}, "ofn")
    assert not note
    assert all(name in text for name in ("SubDataPropertyOf", "DatatypeDefinition"))


def test_shared_nodes_do_not_unfold_without_end():
    levels = "".join(f"_:n{n} owl:unionOf (_:n{n + 1} _:n{n + 1}) ." for n in range(60))
    graph = triples(f":A rdfs:subClassOf _:n0 . {levels}")
    assert "cannot carry 301 triples" in convert(graph, {}, "ofn")[1]


def test_xml_refuses_a_control_character():
    with pytest.raises(InputError, match="control character"):
        convert(triples(r':A rdfs:label "\u0001" .'), {}, "owx")


def test_scripts_and_the_command_line_are_told(cli, write, tmp_path, caplog):
    cli("init", "a.evo")
    cli("import", "a.evo", write("a.ttl", LOSSY), "--date", "2020-01-01")
    assert ':Boat rdf:value "7"' in cli("export", "a.evo", "-o", "a.ofn").stderr
    assert "Declaration(Class(:Boat))" in (tmp_path / "a.ofn").read_text()
    caplog.clear()
    with Project(tmp_path / "a.evo") as project:
        project.export(format="owx")
    assert "OWL/XML cannot carry 1 triple" in caplog.text


@pytest.mark.parametrize("name", ["a.obo", "a.OMN", "a.obo.gz"])
def test_a_name_that_promises_an_unwritten_syntax_is_refused(cli, tmp_path, name):
    cli("init", "a.evo")
    assert "can be read but not written" in cli("export", "a.evo", "-o", name, status=2).stderr
    assert not (tmp_path / name).exists()
    cli("export", "a.evo", "-o", name, "--format", "ttl")
    assert (tmp_path / name).exists()


def test_importing_quads_reports_their_graph_names(cli, tmp_path):
    (tmp_path / "a.nq").write_text("<a:s> <a:p> <a:o> <a:graph> .\n")
    cli("init", "a.evo")
    assert "<a:graph>" in cli("import", "a.evo", "a.nq", "--date", "2020-01-01").stderr


def test_comparing_quads_reports_their_graph_names(cli, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.nq").write_text(f"<a:s> <a:p> <a:o> <graph:{name}> .\n")
    told = cli("diff", "a.nq", "b.nq").stderr
    assert ("<graph:a>" in told, "<graph:b>" in told) == (True, True)
