"""Any text gives a result or an error that says where, never another exception or a hang."""

import json
import re
import traceback
from pathlib import Path

import pytest

from evostudio import Project
from evostudio.changes.patch import parse_patch, write_patch
from evostudio.errors import InputError
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.parsing import parse_axioms
from evostudio.ontology.manchester.suggesting import suggestions
from evostudio.store import versions
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import format_day, parse_day
from evostudio.time.parsing import parse_element
from evostudio.time.spelling import format_element
from tests.fuzzing.texts import ROUNDS, hostile, no_hang, stretched

CASES = json.loads((Path(__file__).parent.parent / "cases" / "queries.json").read_text("utf-8"))
STATEMENTS = [
    'PREFIX x: <urn:x:> INSERT DATA { x:a x:p "b"@en, 1.5, [ x:q ( 1 x:c ) ] } VALID FROM 1990',
    "BASE <http://example.org/> INSERT DATA { <a> a _:b ; <p> '1'^^xsd:integer . } # note",
    "UPDATE { :Car rdfs:label ?r } SET { :Car rdfs:comment ?r } VALID [2005, 2030) x UNTIL 1999",
    "DELETE { ?s rdfs:label ?o } VALID [1950] + FROM 2020 "
    "WHERE { ?s a owl:Class FILTER (?o != 'bus') }",
    "ADD_PROPERTY(:Car, :seats, xsd:integer, FROM '2009') ; DEL_PROPERTY(:Car, :seats, ALWAYS)",
    "CHANGE_PROPERTY_RANGE(:poweredBy, :Car, [2001, Now]) ; LIFESPAN(:Car, [1871, 1945])",
    "split(:Car, :A, :B, 2030) ; becomes(:A, :C) ON 2040 WEIGHT 2 ; join(:B, :C, :D, 2050)",
    "merge(:Bus, :Car, 2031) ; detach(:Car, :E, 2032)",
]
AWARE = [
    *(case["query"] for case in CASES if ":-" not in case["query"] and "germ" in case["data"]),
    "Select ?X ?T (?X, backward@[1950, 2000]* | next^-1::[edge/node], ?Y, ?T) FILTER (?X != ?Y)",
    "Select ?X ((?X, ?P, ?W) OPT (?X, forward::?Z, ?Y)) FILTER (bound(?Y) && !(?W > 1.5))",
]
UNAWARE = [
    *(case["query"] for case in CASES if ":-" in case["query"] and case["data"] == "att.evoql"),
    "PREFIX x: <http://example.org/> $x($p : $n) :- $x(x:name : $m, $p : $n), $n >= 1000",
]
AXIOMS = [
    "car SubClassOf 'road vehicle' and (poweredBy some (car or not bus)), wheels value 4",
    ":Car EquivalentTo inverse poweredBy only { :a, :b } that poweredBy min 2 bus",
    'car SubClassOf wheels some xsd:integer[>= 1, < 9.5], wheels value "4"^^xsd:integer',
    "poweredBy SubPropertyChain: poweredBy o inverse poweredBy",
    "poweredBy Characteristics: Transitive, Functional",
    "DisjointClasses: car, bus, poweredBy Self",
    ':a Facts: poweredBy :b, not wheels "x"@en',
    "Rule: car(?x), poweredBy(?x, ?y), wheels(?x, 4) -> bus(?y)",
    "car HasKey wheels",
]
TIMES = [
    "[1990, 2000) x FROM '1995-02-03'",
    "[-0043-03] + UNTIL 12 x ALWAYS",
    "[1990, Now] + [1, UC)",
]
DATES = ["2019-04-01", "'-0043-03'", "+12019", "today"]
VERSIONS = ["2019-04-01@3", "@2999-04-01T12:30:00.5+02:00", "tag:2.0", "date:2019@date:2999", "@1"]
PATCH = """H id <urn:x> .
H dimensions "valid efficacy" .
TX .
PA "x" "urn:x:" .
A x:a <urn:p> "b\\n"@en .
VALID "[1990, 2000) x FROM 1995" .
D _:b <urn:p> "1"^^<urn:t> . # note
A <_:c> x:p 1.5 .
PD "x" .
TC .
TX .
A <urn:a> <urn:evostudio:split;on=1949-01-01;weight=2> <urn:b> .
TA .
"""


def nested(before, opening, middle, closing, after=""):
    return [before + opening * n + middle + closing * n + after for n in (150, 1500)]


def is_located(error, text):
    """It gives a line that the text has, or quotes the word at fault."""
    if error.line:
        return error.line <= len(re.split("[\r\n]", text)) + 1
    return not text.strip() or "“" in error.cause


def check(read, valid, count, extreme=(), located=is_located):
    """Fails with the shortest text for each kind of fault."""
    for text in valid:
        read(text)
    faults, accepted = {}, 0
    for text in [*hostile(valid, count), *stretched(valid), *extreme]:
        try:
            with no_hang():
                read(text)
            accepted += 1
        except InputError as error:
            if not located(error, text):
                faults.setdefault(f"no place: {error.cause[:30]!a}", []).append(text)
        except Exception as error:
            ours = [
                f for f in traceback.extract_tb(error.__traceback__) if "evostudio" in f.filename
            ]
            kind = f"{type(error).__name__} in {Path(ours[-1].filename).name}, {ours[-1].name}"
            faults.setdefault(kind, []).append(text)
    if faults:
        shown = (f"{kind}: {min(texts, key=len)!a:.300}" for kind, texts in faults.items())
        pytest.fail("\n".join(shown), pytrace=False)
    assert 0 < accepted < count * ROUNDS


@pytest.fixture
def project(vehicles):
    vehicles.add_dimension("efficacy")
    vehicles.run("INSERT DATA { :a a owl:NamedIndividual . :b a owl:NamedIndividual }")
    return vehicles


def test_statements(project):
    deep = [
        *nested("INSERT DATA { :a :p ", "[ :p ", "1", " ]", " }"),
        *nested("INSERT DATA { :a :p ", "(", "1", ")", " }"),
        *nested("DELETE { :Car ?p ?o } WHERE { FILTER (", "!(", "?o = 1", ")", ") }"),
    ]
    check(lambda text: project.run(text, dry_run=True), STATEMENTS, 1200, deep)


def test_evolution_aware_queries(tmp_path):
    deep = [
        "self::Reunified \udc80Germany",
        *nested("", "(", "next", ")*"),
        *nested("", "self::[", "next", "]"),
        *nested("", "next/", "next", ""),
        *nested("", "", "next", "^-1"),
        *nested("Select ?X ", "(", "(?X, self, ?X)", " OPT (?X, self, ?X))"),
        *nested("Select ?X (?X, self, ?X) FILTER (", "!(", "?X = 1", ")", ")"),
        *nested("Select ?X (?X, self, ?X) FILTER (", "?X = 1 || ", "?X = 1", "", ")"),
    ]
    with Project.create(tmp_path / "p.evo", example="germany") as project:
        check(lambda text: project.query(text, top=5), AWARE, 1000, deep)


def test_evolution_unaware_queries(tmp_path):
    long = nested("$x(name:$y) :- $x(name:$y)", ", $y != 'a'", "", "")
    long += nested("$x(name:$y) :- $x(name:$y", ", name:$y", ")", "")
    with Project.create(tmp_path / "p.evo", example="att") as project:
        check(lambda text: project.query(text, top=5), UNAWARE, 1000, long)


def test_manchester(project):
    def read(text):
        suggestions(names, text)
        parse_axioms(names, text)

    snapshot = Snapshot(project._store)
    names = Names(snapshot, Labels(snapshot))
    deep = [
        *nested("car SubClassOf ", "not (", "bus", ")"),
        *nested("car SubClassOf ", "poweredBy some ", "bus", ""),
        *nested("car SubClassOf ", "inverse ", "poweredBy some bus", ""),
        *nested("car SubClassOf ", "bus or ", "bus", ""),
    ]
    check(read, AXIOMS, 1000, [*deep, f"{'a' * 50_000} SubClassOf"])


def test_typed_times():
    def read(text):
        element = parse_element(text, 2)
        assert parse_element(format_element(element), 2) == element

    check(read, TIMES, 2000, nested("", "[1990] + ", "[1991]", ""))


def test_dates():
    def read(text):
        day = parse_day(text)
        assert parse_day(format_day(day)) == day

    check(read, DATES, 3000)


def test_versions_and_instants(project):
    """A version is one word, so the message that names it is place enough."""
    check(lambda text: versions.version(project._store, text), VERSIONS, 2000, (), lambda *_: True)


def test_patches():
    def read(text):
        patch = parse_patch(text)
        again = parse_patch(write_patch(patch.operations, dimensions=patch.dimensions))
        assert len(again.operations) == len(patch.operations)

    check(read, [PATCH], 2000, [f"A <urn:a> <urn:p> {'1' * 100_000}x ."])


def test_the_history_text(tmp_path):
    def read(text):
        source.write_bytes(text.encode(errors="surrogateescape"))
        target.unlink(missing_ok=True)
        with Project.load(target, source) as loaded:
            assert loaded.verify()
            loaded.export(), loaded.tags(), loaded.dump()

    source, target = tmp_path / "a.history", tmp_path / "loaded.evo"
    with Project.create(tmp_path / "p.evo", dimensions=["efficacy"], base="urn:b") as project:
        project.run("PREFIX x: <urn:x:> INSERT DATA { x:a x:p [] } VALID FROM 1990 x [1995]")
        project.undo()
        project.run("becomes(<urn:a>, <urn:b>) ON 1997")
        (tmp_path / "a.nt").write_text("<urn:a> <urn:p> <urn:b> .")
        project.import_file(tmp_path / "a.nt", date="2000", tag="one")
        project.add_tag("two", at="2001")
        text = re.sub(r'"\d{4}-[-\d]+T[^"]*"', '"2020-01-01T00:00:00Z"', project.dump())
    check(read, [text], 100)
