import json
import random
from contextlib import suppress

import pytest

from evostudio import InputError
from evostudio.evolution.checking.checker import Findings
from evostudio.store.snapshot import Snapshot

A, B = "LIFESPAN(:a, [1900, 1950));", "LIFESPAN(:b, FROM 1950);"


def parts(*pairs):
    return "INSERT DATA { %s } ;" % " ".join(f":{p[0]} evo:partOf :{p[1]} ." for p in pairs)  # noqa: UP031


# The kind, what both scripts share, what makes it fire, and what keeps it silent.
CASES = [
    ("built-in-lifespan", "", "LIFESPAN(rdf:type, FROM 1900)", "LIFESPAN(rdf:type, ALWAYS)"),
    ("outside-lifespan", A + "INSERT DATA { :a :p 1 }", "VALID [1900, 1950]", "VALID [1900, 1949]"),
    ("outside-lifespan", A + "INSERT DATA { :x :p [ :q :a ] }", "", "VALID [1920]"),
    ("outlives-parent", A + "INSERT DATA { :x a :a } VALID [1920];", "LIFESPAN(:x, FROM 1910)", ""),
    (
        "outlives-parent",
        A + "INSERT DATA { :x rdfs:subClassOf :a } VALID [1920];",
        "LIFESPAN(:x, [1899, 1930])",
        "LIFESPAN(:x, [1900, 1930])",
    ),
    ("overlap", A + "becomes(:a, :b);", "LIFESPAN(:b, FROM 1949)", B),
    ("event-date", A + "split(:a, :b)", "ON 1940", "ON 1950"),
    ("event-date", A + "merge(:a, :b)", "ON 1960", "ON 1950"),
    ("event-date", B + "join(:a, :b)", "ON 1951", "ON 1950"),
    ("event-date", B + "merge(:a, :b)", "ON 1949", "ON 1960"),
    ("event-date", A + "detach(:a, :b)", "ON 1960", "ON 1920"),
    (
        "part-of-cycle",
        "INSERT DATA { :a evo:partOf :b } VALID UNTIL 1950; INSERT DATA { :b evo:partOf :a }",
        "VALID FROM 1949",
        "VALID FROM 1950",
    ),
    ("liaison", "split(:a, :b, :c);" + parts("xa", "yx"), parts("yb"), parts("xb")),
    ("liaison", "split(:a, :b, :c);" + parts("xa", "yc"), "", "becomes(:x, :y)"),
    ("liaison", "join(:a, :b, :c);", parts("ac", "xc"), parts("ac", "xc", "xb")),
    ("liaison", "merge(:a, :b);", parts("xb"), parts("xb", "yb", "ya")),
    ("liaison", "detach(:a, :b);", parts("xa"), ""),
    ("liaison", "detach(:a, :b);" + parts("xa", "ya"), "", "becomes(:x, :b)"),
]


@pytest.mark.parametrize(("kind", "shared", "firing", "silent"), CASES)
def test_each_kind_fires_and_is_silent(project, kind, shared, firing, silent):
    project.run(f"{shared} {silent}")
    assert project.check() == []
    project.undo()
    project.run(f"{shared} {firing}")
    findings = project.check()
    assert {finding.kind for finding in findings} == {kind}
    for choice in range(len(findings[0].fixes)):
        project.fix(findings[0], choice)
        assert findings[0] not in project.check()
        project.undo()


def test_lifespans_that_are_not_declared_are_not_tested(project):
    project.run(
        "INSERT DATA { :a :p 1 } VALID [1950]; INSERT DATA { :x a :a }; becomes(:x, :a) ON 1800"
    )
    assert project.check() == []


def test_the_command_explains_and_fixes(project, cli):
    project.run(A + 'INSERT DATA { :a rdfs:label "Prussia" } VALID FROM 1900')
    assert cli("check", project.path, status=1).stdout.splitlines() == [
        "1. outside-lifespan: “Prussia label ‘Prussia’” holds since 1900-01-01, "
        "but Prussia exists only 1900-01-01 until 1950-01-01.",
        "    fix 1.1: Clip the statement",
        "    fix 1.2: Extend the lifespan of Prussia",
    ]
    [found] = json.loads(cli("check", project.path, "--format", "json", status=1).stdout)
    assert found["kind"] == "outside-lifespan"
    cli("check", project.path, "--fix", "2", status=2)
    cli("check", project.path, "--fix", "1.2")
    assert cli("check", project.path, "--format", "json").stdout == "[]\n"
    assert cli("lineage", project.path, "Prussia").stdout.startswith("Prussia  1900-01-01 to …")


def test_another_property_can_count_as_part_of(project, cli):
    project.run("INSERT DATA { :a dct:isPartOf :b . :b evo:partOf :a }")
    assert project.check() == []
    assert "isPartOf" in cli("part-of", project.path, "dct:isPartOf").stdout
    assert [finding.kind for finding in project.check()] == ["part-of-cycle"] * 2


@pytest.mark.parametrize("seed", range(10))
def test_catching_up_equals_checking_afresh(project, seed):
    chance = random.Random(seed)
    findings, kinds = Findings(Snapshot(project._store)), set()
    for _ in range(60):
        a, b, c = (f":{name}" for name in chance.sample("abcdefg", 3))
        start, end = sorted(chance.sample(range(1900, 1906), 2))
        triple = f"{a} {chance.choice(['evo:partOf', 'evo:partOf', 'a'])} {b}"
        on = chance.choice(["", f"ON {start}"])
        statements = [
            f"LIFESPAN({a}, [{start}, {end}))",
            f"INSERT DATA {{ {triple} }} VALID FROM {start}",
            f"INSERT DATA {{ {a} rdfs:label 'n{start}' }} VALID [{start}]",
            f"DELETE {{ {a} ?p ?o }}",
            f"{chance.choice(['split', 'join'])}({a}, {b}, {c}) {on}",
            f"{chance.choice(['merge', 'detach', 'becomes'])}({a}, {b}) {on}",
        ]
        with suppress(InputError):  # A cycle, or nothing to undo.
            project.undo() if chance.random() < 0.2 else project.run(chance.choice(statements))
        findings.catch_up(Snapshot(project._store))
        assert findings.all() == Findings(Snapshot(project._store)).all()
        kinds |= {found.kind for found in findings.all()}
    assert len(kinds) >= 2
