import json
from dataclasses import replace
from pathlib import Path

import pytest

from evostudio.errors import Cancelled, InputError
from evostudio.query.answers import Setting
from evostudio.query.aware.evaluation import prepare
from evostudio.rdf.terms import local_name
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import day_of, format_day
from evostudio.time.element import Element
from evostudio.time.parsing import parse_element

CASES = Path(__file__).parents[2] / "cases"
AWARE = [c for c in json.loads((CASES / "queries.json").read_bytes()) if ":-" not in c["query"]]


@pytest.fixture
def germany(load):
    return load((CASES / "germany.evoql").read_text("utf-8"))


@pytest.fixture
def biotech(load):
    return load((CASES / "biotech.evoql").read_text("utf-8"))


def ask(snapshot, text, **setting):
    return list(prepare(text, Setting(snapshot, **setting)).rows)


def names(snapshot, text, **setting):
    """Each row as its cost and its terms."""
    return [
        (row.cost, *(short(v) for v in row.values.values() if isinstance(v, str)))
        for row in ask(snapshot, text, **setting)
    ]


def short(term):
    return local_name(term) if term[0] == "<" else term


def as_json(value):
    if not isinstance(value, Element):
        return value
    return [[day and format_day(day) for day in box[0]] for box in value.boxes(1)]


@pytest.mark.parametrize("case", AWARE, ids=lambda case: case["about"])
def test_worked_cases(load, case):
    rows = ask(load((CASES / case["data"]).read_text("utf-8")), case["query"])
    found = [{"cost": r.cost, "values": {k: as_json(v) for k, v in r.values.items()}} for r in rows]
    assert found == case["rows"]


def test_example_1_as_printed(load):
    query = """Select ?Y, ?Z, ?W
        (?X, self :: Reunified Germany /
        backward*[1800, 2000], ?Y) AND
        (?Y, edge, ?Z) AND (?Z, edge, ?W)"""
    script = (CASES / "germany.evoql").read_text("utf-8")
    assert names(load(script), query) == []
    described = load(script + "; INSERT DATA { ex:head rdfs:range ex:Person }")
    assert names(described, query) == [
        (0, "ReunifiedGermany", "head", "range"),
        (1, "EastGermany", "head", "range"),
        (1, "WestGermany", "head", "range"),
    ]


@pytest.mark.parametrize("inverse", ["-1", "^-1", "⁻¹"])
def test_example_2_as_printed(germany, inverse):
    query = f"""Select ?Y
        (?X, self :: Reunified Germany / join{inverse}[1990] /
        next :: head[1990], ?Y) AND
        (?Z, self :: Reunified Germany / next :: head[1990], ?Y)"""
    assert names(germany, query) == [(1, "Schroeder")]


def test_example_3_as_printed(biotech):
    query = """Select ?Y, ?Z, ?W
        (?X, self :: Biotechnology / backward*, ?Y) AND
        (?Y, e-edge / self, ?Z) AND (?Z, e-node, ?W)"""
    joined = ["Biotech", "BioprocessEngineering", "ConventionalBiotech"]
    detached = ["BioprocessEngineering", "CellCloning", "CellTherapies", "MolecularCloning"]
    joining = ["MolecularCloning", "Fermentation", "Hybridization", "SelectiveBreeding"]
    assert {row[1:] for row in names(biotech, query)} == {
        ("ConventionalBiotech", "becomes", "Biotech"),
        *((y, "join", w) for y in joining for w in joined),
        *((y, "detach", w) for y in ("Cloning", "ConventionalBiotech") for w in detached),
    }


def test_example_4_as_printed(biotech):
    query = """Select ?Y, ?Z, ?W
        (?X, self :: Cell Cloning, ?Y) AND
        (?Y, backward | backward/forward, ?Z)
        AND (?Y, forward | forward/backward, ?W)"""
    rows = names(biotech, query)
    assert rows[0] == (2, "CellCloning", "Cloning", "BioprocessEngineering")
    assert rows[-1] == (4, "CellCloning", "MolecularCloning", "ConventionalBiotech")


@pytest.mark.parametrize(
    "label",
    ["L'Haÿ-les-Roses", "Val d’Oise", "1st Army", "AT&T Labs Inc.", "true north", "next", "हिन्दी"],
)
def test_bare_words(load, label):
    snapshot = load(f'INSERT DATA {{ ex:a rdfs:label "{label}" ; ex:p ex:b }}')
    for name in (label, f" {label} ", f"`{label}`", f"{label} # a comment\n"):
        assert names(snapshot, f"self::{name}/next::p") == [(0, "a", "b")]
        assert names(snapshot, f"select ?o ({name}, next :: p, ?o)") == [(0, "b")]


@pytest.mark.parametrize(
    "value", ["42", "-1", "1.5", "true", "'x'@fr", '"2020"^^xsd:gYear', "<urn:b>"]
)
def test_literals_and_iris(load, value):
    snapshot = load(f"INSERT DATA {{ ex:a ex:p {value} . ex:b ex:p 'other' }}")
    assert names(snapshot, f"PREFIX : <http://example.org/>\nedge::{value}/self:::p") == [
        (0, "a", "p")
    ]
    assert names(snapshot, f"Select ?s WHERE (?s, next, {value})") == [(0, "a")]


def test_spellings_of_times_tests_and_columns(germany):
    heads = "Select ?h ?t (West Germany, next::head{}, ?h, ?t)"
    assert names(germany, heads.format("[FROM 1970]")) == [(0, "Schroeder")]
    assert len(ask(germany, heads.format("[1950] + [1989]"))) == 2
    assert names(germany, "self::Germany/forward[next::head/self::Adenauer]") == [
        (1, "Germany", "WestGermany")
    ]
    assert len(ask(germany, "backward::join")) == 2
    every = prepare("select * (?b, forward::?k, ?a, ?t) opt (?a, ?p, ?b)", Setting(germany))
    assert every.columns == ["b", "k", "a", "t", "p"]


def test_a_row_is_explained_in_path_order_from_either_end(germany):
    for ends in (("Reunified Germany", "?y"), ("?x", "Berlin")):
        query = "Select * ({}, backward/backward/next^-1::evo:partOf, {})".format(*ends)
        (row,) = ask(germany, query)
        assert [edge.kind for edge in row.why.edges] == ["join", "split"]
        assert [tuple(map(short, fact)) for fact in row.why.facts] == [
            ("Berlin", "partOf", "Germany")
        ]
        assert row.time == parse_element("[1871, 1945]", 1)


def test_part_of_is_found_by_the_name_that_is_shown(germany):
    assert (0, "Berlin", "Germany") in names(germany, "next::part of")


def test_without_evolution(germany):
    query = "Select ?y (Reunified Germany, backward*/next::head | e-edge^-1, ?y)"
    assert names(germany, query, evolution=False) == [(0, "Merkel"), (0, "Schroeder")]


def test_edges_and_lifespans_are_not_ordinary_triples(biotech, germany):
    assert names(biotech, "next::evo:join") == names(germany, "next::evo:lifespan") == []


def test_an_undated_event_is_dated_by_lifespans(load):
    snapshot = load("LIFESPAN(ex:b, FROM 1990); becomes(ex:a, ex:b); becomes(ex:c, ex:d)")
    assert names(snapshot, "forward@[1990]") == names(snapshot, "forward@ALWAYS") == [(1, "a", "b")]
    assert names(snapshot, "forward@[1991]") == []


def test_other_dimensions_count_only_when_fixed(load):
    script = """INSERT DATA { ex:a ex:p ex:b } VALID [1990] x [2000] + [1995] x [2010] ;
                INSERT DATA { ex:a ex:p ex:c } VALID [1991] x [2010]"""
    latest = load(script, ["efficacy"])
    snapshot = Snapshot(latest.store, replace(latest.version, point=(0, day_of(2000, 1, 1))))
    times = [parse_element(text, 1) for text in ("[1990] + [1995]", "[1991]", "[1990]")]
    assert [row.time for row in ask(snapshot, "next", fixed=frozenset({0}))] == times[:2]
    assert [row.time for row in ask(snapshot, "next", fixed=frozenset({1}))] == times[2:]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("self::Atlantis", 7, "nothing is named “Atlantis”"),
        ("self::no:where", 7, "prefix “no:” is not declared"),
        ("next/", 6, "expected an axis or “(”, but the text ends"),
        ("next/sideways", 6, "found “sideways”"),
        ("next[2000, 1990]", 5, "must end after it starts"),
        ("next@[1990]", 1, "only an evolution axis"),
        ("next*^-1", 1, "must follow an axis"),
        ("next::[next]::head", 1, "takes one test"),
        ("next::?p", 7, "only forward:: and backward::"),
        ("forward::?z", 1, "starts with Select"),
        ("forward::Germany", 10, "expected split, join"),
        ("join::split", 7, "has its term already"),
        ("Select * (?x, forward::?z*, ?y)", 15, "?z cannot be bound inside"),
        ("Select ?q (?x, next, ?y)", 8, "?q is in no pattern"),
        ("Select * (?x, next, ?y) FILTER(?q = 1)", 32, "?q is in no pattern"),
        ("Select * (?x, next, ?y, ?x)", 25, "both a time and a node"),
        ("Select * (?x, next, ?y, ?t) FILTER(?t > 1)", 36, "cannot compare the time"),
        ("Select * (?x, next, ?y) FILTER(BOUND(1))", 32, "takes one variable"),
        pytest.param("self[" * 2000 + "next" + "]" * 2000, 1, "nested too deeply", id="deep"),
    ],
)
def test_errors_are_placed_and_come_before_any_row(germany, text, column, cause):
    with pytest.raises(InputError) as caught:
        prepare(f"# A question\n{text}", Setting(germany))
    assert cause in caught.value.cause
    assert (caught.value.line, caught.value.column) == (2, column)


def chain(length):
    return ";".join(f"becomes(ex:c{n}, ex:c{n + 1})" for n in range(length))


def test_long_chains(load):
    snapshot = load(chain(1500))
    for ends in ("ex:c0, forward*, ?y", "?y, forward*, ex:c1500"):
        assert [len(row.why.edges) for row in ask(snapshot, f"Select ?y ({ends})")] == [
            *range(1501)
        ]
    assert names(snapshot, "self::ex:c0" + "/forward" * 1500) == [(1500, "c0", "c1500")]
    links = " AND ".join(f"(?v{n}, forward, ?v{n + 1})" for n in range(300))
    assert names(snapshot, f"Select ?v0 {links} AND (?v300, self, ex:c300)") == [(300, "c0")]


def test_work_waits_for_the_first_row_and_can_be_cancelled(load):
    calls = []

    def progress(fraction, step):
        calls.append(step)
        if len(calls) == 20:
            raise Cancelled

    answers = prepare("(forward | backward)*", Setting(load(chain(100)), progress=progress))
    assert not calls
    with pytest.raises(Cancelled):
        next(answers.rows)


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("forward/forward*", 1),
        ("Select * (?a, forward, ?b) AND (?c, forward, ?d) OPT (?d, next, ?e)", 2),
    ],
)
def test_the_cheapest_rows_come_before_the_search_ends(load, monkeypatch, text, cost):
    monkeypatch.setattr("evostudio.query.aware.evaluation._CHUNK", 2)
    calls = []
    rows = prepare(text, Setting(load(chain(60)), progress=lambda *call: calls.append(call))).rows
    assert next(rows).cost == cost
    early = len(calls)
    assert len(list(rows)) > 1000
    assert early * 5 < sum("Searching" in step for _, step in calls)


def test_a_row_that_others_may_equal_waits_for_their_times(germany, monkeypatch):
    monkeypatch.setattr("evostudio.query.aware.evaluation._CHUNK", 1)
    (row,) = ask(germany, "Select ?state (?state, self::West Germany/next::head, ?head)")
    heads = ask(germany, "self::West Germany/next::head")
    assert row.time == heads[0].time | heads[1].time != heads[0].time


@pytest.mark.parametrize(
    "text",
    [
        "self::ex:a/forward*/next",
        "next^-1/backward*/self::ex:a",
        "forward*/self::ex:b/next",
        "next^-1/self::ex:b/next",
        "self[next::ex:name/self::'B']",
        "(self::ex:a | self::ex:b)/next::rdf:type",
        "Select * (?x, ?p, ?o) AND (?y, backward*, ?x) AND (?y, next::ex:name, 'B')",
        "Select * (?x, next::rdf:type, ex:Town) AND (?x, next::ex:name, 'B')",
        "Select * (ex:Town, next^-1, ?x) AND (ex:a, forward, ?x)",
        "Select * (?x, self, ?x) OPT (?x, next, ?o) AND (?x, forward, ex:b)",
        "Select * ((?x, forward, ?y) UNION (?x, next, ?y)) AND (?x, self::ex:a, ?x)",
    ],
)
def test_only_the_neighbourhood_of_what_is_bound_is_read(load, monkeypatch, text):
    towns = " ".join(f"ex:c{n} a ex:Town ; ex:name '{n}' ." for n in range(250))
    script = f"INSERT DATA {{ {towns} ex:b a ex:Town ; ex:name 'B' }}; becomes(ex:a, ex:b);"
    snapshot = load(script + chain(250))
    answers, read, recorded = prepare(text, Setting(snapshot)), [], snapshot.recorded

    def counted(*places):
        read.extend(rows := list(recorded(*places)))
        return iter(rows)

    monkeypatch.setattr(snapshot, "recorded", counted)
    monkeypatch.delattr("evostudio.evolution.graph.Evolution.edges")
    assert list(answers.rows)
    assert 0 < len(read) < 30
