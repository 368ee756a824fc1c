"""Telling the languages apart, names, SPARQL, and the forms of a result."""

import csv
import io
import json
import socket
from pathlib import Path

import pytest

from evostudio import InputError, Project
from evostudio.examples import EXAMPLES
from evostudio.query.languages import Language, language_of
from evostudio.query.saved import ABOUT_ENTITY
from tests.turtle import EX, ex

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p.evo") as made:
        made.run(f"PREFIX : <{EX}>")
        yield made


@pytest.mark.parametrize(
    "case", json.loads((CASES / "queries.json").read_text("utf-8")), ids=lambda c: c["about"]
)
def test_the_papers_queries_on_the_command_line(cli, case):
    def ordered(rows):
        lists = (
            {k: sorted(v) if isinstance(v, list) else v for k, v in r["values"].items()}
            for r in rows
        )
        return sorted(
            (r["cost"], json.dumps(v, sort_keys=True)) for r, v in zip(rows, lists, strict=True)
        )

    cli("init", "p.evo")
    cli("run", "p.evo", CASES / case["data"])
    found = json.loads(cli("query", "p.evo", case["query"], "--format", "json").stdout)
    assert found["complete"]
    assert [row["cost"] for row in found["rows"]] == [row["cost"] for row in case["rows"]]
    assert ordered(found["rows"]) == ordered(case["rows"])


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("# INSERT\nSelect ?Y (?X, next::`a { b`, ?Y)", Language.AWARE),
        ("split / next::head[1990]", Language.AWARE),
        ("self::L'Oudon / forward::<http://x.org/a#b:-c>", Language.AWARE),
        ("self::a / next[-0043, 10]", Language.AWARE),
        ("PREFIX a: <urn:a#>\n$x(a:p : $y) :- $x(a:p : $y)", Language.UNAWARE),
        ("$x(name", Language.UNAWARE),
        ("prefix : <urn:a#> select * { ?s ?p ':-' }", Language.SPARQL),
        ("ASK {}", Language.SPARQL),
        ("PREFIX a: <urn:a> split (a:x, a:y)", Language.STATEMENTS),
        ("delete { ?s ?p ?o }", Language.STATEMENTS),
        ("PREFIX a: <urn:a>", Language.STATEMENTS),
    ],
)
def test_the_language_is_told_from_the_text(text, language):
    assert language_of(text) is language


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_examples_queries_have_answers(tmp_path, name):
    with Project.create(tmp_path / "p.evo", example=name) as project:
        texts = list(project.saved_queries().values())
        everything = list(ABOUT_ENTITY.values())[-1].format(EXAMPLES[name].entity)
        assert texts
        assert all(project.query(text).rows for text in [*texts, everything])


def test_an_entitys_ancestors_and_successors_come_nearest_first(project):
    project.run("becomes(:a, :b); becomes(:b, :c)")

    def found(title, entity):
        rows = project.query(ABOUT_ENTITY[title].format(entity)).rows
        return [(row.cost, *row.values.values()) for row in rows]

    assert found("Its ancestors", ":c") == [(1, ex("b")), (2, ex("a"))]
    assert found("Its successors", ":a") == [(1, ex("b")), (2, ex("c"))]


def test_of_several_namesakes_the_living_one_wins(project):
    project.run(
        """INSERT DATA { :a rdfs:label "Bonn" } VALID [1900, 1950);
        INSERT DATA { :b rdfs:label "Bonn" } VALID [1940, 1990)"""
    )
    assert project.query("self::Bonn", at="1910").rows[0].values["to"] == ex("a")
    for date in ("1945", "2000"):
        with pytest.raises(InputError, match=r":a \(1900-01-01 until 1950-01-01\), Bonn :b \(1940"):
            project.query("self::Bonn", at=date)
    with pytest.raises(InputError, match="nothing is named “Bonne”; the nearest are Bonn"):
        project.query("self::Bonne")


def test_sparql_reads_the_viewed_snapshot(vehicles):
    text = "SELECT * { :Lorry rdfs:label ?name OPTIONAL { :Lorry skos:altLabel ?also } }"
    assert vehicles.query(text).columns == ["name", "also"]
    assert vehicles.query(text, at="2013").rows[0].values == {"name": '"lorry"@en'}
    assert vehicles.query(text, as_of=3).rows[0].values["also"] == '"lorry"@en'
    count = vehicles.query("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }").rows[0].values["n"]
    assert count.startswith(f'"{len(vehicles.snapshot())}"')
    assert (
        vehicles.query("ASK { :Hovercraft ?p ?o }").rows[0].values["result"].startswith('"false"')
    )
    twins = "PREFIX a: <http://example.org/vehicles#> CONSTRUCT { a:Car :x 1 } { :Car a ?type }"
    assert [row.values["subject"] for row in vehicles.query(twins).rows] == [ex("vehicles#Car")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("SELECT * {\n SERVICE <urn:x> { ?s ?p ?o } }", "line 2, column 2: SERVICE is refused"),
        ("ASK { FILTER EXISTS { { SELECT * { SERVICE SILENT ?s {} } } } }", "SERVICE is refused"),
        ("SELECT * FROM <urn:x> { ?s ?p ?o }", "FROM is refused"),
        ("SELECT * FROM NAMED <urn:x> { ?s ?p ?o }", "FROM is refused"),
        ("SELECT * { ?s nope:p ?o }", "column 15: the prefix “nope:” is not declared"),
        ("SELECT * { ?s ?p }", "SPARQL cannot go on"),
        ("SELECT * { ?s ?p ?o FILTER regex(str(?s), '(') }", "cannot be evaluated"),
        ("DELETE { ?s ?p ?o }", "not a query"),
        (" ", "empty"),
    ],
)
def test_what_is_refused(vehicles, monkeypatch, text, cause):
    monkeypatch.setattr(socket, "socket", None)
    with pytest.raises(InputError, match=cause):
        vehicles.query(text)


def test_top_says_whether_it_cut_the_list(cli):
    cli("init", "p.evo", "--example", "att")
    arguments = "query", "p.evo", "--saved", "Patents, also of earlier phases"
    results = [json.loads(cli(*arguments, "--top", k, "--format", "json").stdout) for k in (3, 4)]
    assert [(len(found["rows"]), found["complete"]) for found in results] == [(3, False), (4, True)]
    assert "AT&T Labs Inc. + AT&T Labs + AT&T Bell Labs" in cli(*arguments).stdout
    assert cli(*arguments, "--no-evolution").stdout.endswith("(1 row)\n")


def test_text_stays_text_in_csv(project, cli):
    project.run(r'INSERT DATA { :a :p "=1+1", "x,\"y\"\nz" } VALID FROM 1990')
    text = cli("query", project.path, "-", "--format", "csv", input="next:::p").stdout
    assert sorted(csv.reader(io.StringIO(text))) == [
        ["0", f"{EX}a", "'=1+1", "1990-01-01/.."],
        ["0", f"{EX}a", 'x,"y"\nz', "1990-01-01/.."],
        ["cost", "from", "to", "time"],
    ]


def test_queries_are_saved_listed_and_removed(project, cli):
    cli("queries", project.path, "All", "next")
    assert cli("queries", project.path).stdout == "All\n    next\n"
    cli("queries", project.path, "All", "--delete")
    assert "no query is saved" in cli("query", project.path, "--saved", "All", status=2).stderr


def test_a_text_that_spells_a_number_counts_as_one_outside_sparql(project):
    project.run('INSERT DATA { :a :size "999" . :b :size "1200" . :c :size "many" }')
    [row] = project.query("$x(size:$n) :- $x(size:$n), $n >= 1000").rows
    assert row.values["n"] == '"1200"'
    assert len(project.query("$x(size:$n) :- $x(size:$n), $n = 1200").rows) == 1
    sparql = "SELECT * {{ ?s :size ?n FILTER ({} > 1000) }}"
    assert [len(project.query(sparql.format(n)).rows) for n in ("?n", "xsd:decimal(?n)")] == [0, 1]
