import json
from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random

import pytest

from evostudio.changes.evolution import Edge, EventKind
from evostudio.changes.operations import additions, deletions
from evostudio.errors import Cancelled, InputError
from evostudio.progress import silent
from evostudio.query.answers import Setting
from evostudio.query.statements.script import commit_plan, plan_script
from evostudio.query.unaware import bounds, distances, lineages, matching, search
from evostudio.query.unaware.evaluation import prepare
from evostudio.query.unaware.forests import Forests
from evostudio.store import versions
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import create_store
from tests.query.unaware import oracles
from tests.turtle import EX, ex, when

CASES = Path(__file__).parents[2] / "cases"
UNAWARE = [c for c in json.loads((CASES / "queries.json").read_bytes()) if ":-" in c["query"]]
HOLDER = "$x(isHolder:$y) :- $x(name:'AT&T Labs Inc.', isHolder:$y)"


@pytest.fixture
def store(tmp_path):
    with create_store(tmp_path / "project.evo", ["efficacy"]) as store:
        yield store


def run(store, script):
    commit_plan(store, plan_script(Snapshot(store), f"PREFIX ex: <{EX}> {script}"))


@pytest.fixture
def labs(store):
    run(store, (CASES / "att.evoql").read_text("utf-8"))
    return store


def ask(store, text, top=None, at=None, as_of=None, **setting):
    snapshot = Snapshot(store, versions.select(store, at, as_of))
    return list(islice(prepare(text, Setting(snapshot, **setting)).rows, top))


def plain(answer):
    values = (v if isinstance(v, str) else frozenset(v) for v in answer.values.values())
    return Fraction(str(answer.cost)), tuple(values)


def rank(row):
    return row[0], sum(len(value) for value in row[1] if isinstance(value, frozenset))


def stored(triples, edges):
    return sorted({*triples, *(edge.triple for edge in edges)})


def load(store, triples, edges):
    store.commit(additions(stored(triples, edges)), "Load")


@pytest.mark.parametrize("case", UNAWARE, ids=lambda case: case["about"])
def test_the_papers_examples(store, case):
    run(store, (CASES / case["data"]).read_text("utf-8"))
    rows = [{"cost": row.cost, "values": row.values} for row in ask(store, case["query"])]
    assert json.loads(json.dumps(rows)) == case["rows"]


def random_cases(store, shape, count, **options):
    """Each case with its ranking, which has been checked for order and for repeats."""
    coalescing = 0
    for seed in range(count):
        case = oracles.random_case(Random(f"{shape}{seed}"), shape, **options)
        load(store, case.triples, case.edges)
        answers = ask(store, oracles.text_of(case))
        rows = list(map(plain, answers))
        assert rows == sorted(rows, key=rank), case
        assert len(rows) == len(set(rows)), case
        coalescing += any(answer.cost for answer in answers)
        yield case, rows
        store.commit(deletions(stored(case.triples, case.edges)), "Clear")
    assert coalescing > count / 5


@pytest.mark.parametrize("shape", ["forest", "unique"])
def test_answers_are_those_of_the_definition(store, shape):
    for case, rows in random_cases(store, shape, 120):
        assert set(rows) == oracles.by_definition(case), case


@pytest.mark.parametrize("hampered", [False, True])
def test_answers_are_those_of_the_definition_when_forests_tie(store, monkeypatch, hampered):
    if hampered:
        monkeypatch.setattr(bounds, "_MOST_PARTITIONED", 1)
        monkeypatch.setattr(distances, "_TABLE_WORK", 1)
        monkeypatch.setattr(lineages, "_WALK", 30)
        monkeypatch.setattr(matching, "_TURN", 1)
    for case, rows in random_cases(store, "ties", 100):
        loaded = lineages.Lineages(Setting(Snapshot(store)))
        assert all(loaded[edge.source].edges for edge in case.edges)
        forests = Forests(loaded, silent)
        expected = oracles.by_definition(case, lambda groups, f=forests: f.cheapest(groups).edges)
        assert set(rows) == expected, case


def test_answers_are_those_of_all_possible_worlds(store):
    for case, rows in random_cases(store, "forest", 80, concept_comparisons=False):
        assert set(rows) == oracles.unsubsumed(oracles.by_possible_worlds(case)), case


def test_with_cycles_each_answer_holds_in_a_world_and_no_world_is_cheaper(store):
    def cheapest(rows):
        return {
            tuple(v for v in values if isinstance(v, str)): cost
            for cost, values in sorted(rows, key=rank, reverse=True)
        }

    for case, rows in random_cases(store, "ties", 50, concept_comparisons=False):
        possible = oracles.by_possible_worlds(case)
        assert set(rows) <= possible, case
        assert cheapest(rows) == cheapest(possible), case


def test_top_k_is_the_head_of_the_full_ranking(store):
    for case, rows in random_cases(store, "ties", 50):
        assert list(map(plain, ask(store, oracles.text_of(case), top=3))) == rows[:3]


def test_an_answer_explains_itself(labs):
    why = ask(labs, HOLDER)[1].why
    e1, e2, e3 = map(ex, ["e1", "e2", "e3"])
    assert why.edges == (Edge(e2, EventKind.JOIN, e1), Edge(e3, EventKind.SPLIT, e2))
    assert why.facts == ((e1, ex("name"), '"AT&T Labs Inc."'), (e3, ex("isHolder"), '"ASR"'))
    assert why.groups == ((e1, e2, e3),)


def test_without_evolution_nothing_is_coalesced(labs):
    rows = ask(labs, HOLDER, evolution=False)
    assert [row.values for row in rows] == [{"x": (ex("e1"),), "y": '"P2P Video"'}]


def test_dates_and_commits_choose_the_database(store):
    run(store, "INSERT DATA { ex:a ex:size 1 } VALID [1990, 2000) x FROM 1995")
    run(store, "INSERT DATA { ex:b ex:size 2 } VALID FROM 2000 ; becomes(ex:a, ex:b) ON 2000")
    text = "sizes(size:$n) :- ex:a(size:$n)"

    def times(**options):
        return [row.time for row in ask(store, text, **options)]

    first, second = when("[1990, 2000)"), when("FROM 2000")
    assert times(at=1991) == [first, second]
    assert times(at=1991, fixed=frozenset([0])) == [first]
    assert times(at=2001, fixed=frozenset([0])) == [second]
    assert times(at={"efficacy": 1991}, fixed=frozenset([1])) == [second]
    assert times(as_of=1) == [first]


@pytest.mark.parametrize(
    "body",
    [
        "$x(kind:Town)",
        "$x(kind:ex:Town)",
        "$x(kind: ex:Town).",
        "$x(ex:kind:ex:Town)",
        "$x(ex:kind : `Town`) # a comment",
        f"$x(<{EX}kind>:<{EX}Town>)",
        "$x(:kind : :Town)",
        "$x(is a:Town)",
        "$x(`is a`:Town)",
        "$x($a:ex:Town)",
        "$x(size:1000)",
        "$x(ex:size:1e3)",
        "$x(size:$n), $n >= 1000.",
        "$x(size:$n), 999.5<$n",
        "$x(height:-2.50)",
        "$x(open:true)",
        "$x(label:'Le Bourg')",
        '$x(rdfs:label:"Le Bourg"@FR)',
        "$x(founded:$d), $d < '1200'^^xsd:gYear",
        "$x(size:$n), $x = Le Bourg",
        "$x(size:$n), $x != L'Île-d'Yeu",
        "$x(near:2nd Village)",
        "$x(near:$y), 2nd Village(size:$n), $y(size:$n)",
    ],
)
def test_spellings(store, body):
    run(
        store,
        """INSERT DATA {
            ex:a ex:kind ex:Town ; ex:size 01000 ; ex:height -2.5 ; ex:open true ; ex:near ex:b ;
                 rdfs:label "Le Bourg"@fr ; ex:founded "1101-05-06"^^xsd:date .
            ex:b ex:kind ex:Village ; ex:size 20 ; rdfs:label "L'Île-d'Yeu", "2nd Village" .
            ex:kind rdfs:label "is a" }""",
    )
    rows = ask(store, f"# Towns\nprefix : <{EX}>\n$x(any caption:'at all') :- {body}")
    assert [row.values for row in rows] == [{"x": (ex("a"),)}]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("$x(a:$y) :- $x(name:$n)", 6, r"\$y gets no value"),
        ("$x() :- $x(name:$n), $m > 1", 22, r"\$m gets no value"),
        ("$x() :- $x(nome:$n)", 12, "nothing is named “nome”"),
        ("$x() :- $x(name:Nobody)", 17, "nothing is named “Nobody”"),
        ("$x() :- $x(no:name : $n)", 12, "“no:” is not declared"),
        ("$x() :- $x(evo:split : $n)", 12, "not attributes"),
        ("$x() :- $x(name $n)", 17, "expected “:”"),
        ("$x() :- $x(name:$n", 19, "the text ends"),
    ],
)
def test_mistakes_are_located_before_any_row_is_asked_for(labs, text, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        prepare(f"\n{text}", Setting(Snapshot(labs)))
    assert (caught.value.line, caught.value.column) == (2, column)


def six_atoms(store, edges):
    """Each of 90 concepts matches one of the atoms."""
    triples = [(ex(f"c{n}"), ex(f"p{n % 6}"), '"v"') for n in range(90)]
    pairs = [(ex(f"c{a}"), ex(f"c{b}"), weight) for a, b, weight in edges]
    load(store, triples, [Edge(a, EventKind.SPLIT, b, None, weight) for a, b, weight in pairs])
    return "$x(p0:'v', p1:'v', p2:'v'), $y(p3:'v', p4:'v', p5:'v')"


def allowing(steps):
    """A progress callback that cancels work that takes more steps."""
    left = iter(range(steps))

    def progress(fraction, step):
        if next(left, None) is None:
            raise Cancelled

    return progress


@pytest.mark.parametrize("extra", [[], [(90, 91, 5.0)]])
def test_eleven_million_ties_are_not_built(store, extra):
    body = six_atoms(store, [(90, n, 1.0) for n in range(90)] + extra)
    rows = ask(store, f"$x(with:$y) :- {body}", top=10, progress=allowing(2000))
    assert [rank(plain(row)) for row in rows] == [(6, 14)] * 10


def test_eleven_million_subsumed_candidates_are_not_built(store):
    body = six_atoms(store, [(n, n + 1, 1.0) for n in range(89)])
    assert [row.cost for row in ask(store, f"any() :- {body}", progress=allowing(2000))] == [4]
    rows = ask(store, f"$x() :- {body}", progress=allowing(20_000))
    # Three neighbours in each run of six, or either of two spans that hold the run's `$y`.
    assert [row.cost for row in rows] == [4] * 15 + [5] * 28


def test_other_lineages_are_not_read(store):
    pairs = [(ex(f"old{n}"), ex(f"new{n}")) for n in range(2000)]
    triples = [(new, ex("size"), f'"{n}"') for n, (_, new) in enumerate(pairs)]
    load(store, triples, [Edge(old, EventKind.BECOMES, new) for old, new in pairs])
    rows = ask(store, "of(size:$n) :- old7(size:$n)", progress=allowing(30))
    assert [(row.cost, row.values) for row in rows] == [(1, {"n": '"7"'})]


def test_an_atom_with_few_matches_leads_even_if_it_has_more_rows_to_read(store):
    pairs = [(ex(f"old{n}"), ex(f"new{n}")) for n in range(600)]
    triples = [(c, ex("code"), f'"{c[1:-1]}"') for pair in pairs for c in pair]
    triples += [(new, ex("size"), f'"{n}"') for n, (_, new) in enumerate(pairs)]
    load(store, triples, [Edge(old, EventKind.BECOMES, new) for old, new in pairs])
    rows = ask(store, f"of(size:$n) :- $x(code:'{EX}old7', size:$n)", progress=allowing(30))
    assert [row.values for row in rows] == [{"n": '"7"'}]


def test_progress_can_cancel(labs):
    with pytest.raises(Cancelled):
        ask(labs, HOLDER, progress=allowing(3))


@pytest.mark.parametrize(
    ("module", "limit"), [(search, "MOST_WAITING"), (matching, "MOST_MATCHES")]
)
def test_limits_are_stated(labs, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(InputError, match="more than 2 "):
        ask(labs, HOLDER)
