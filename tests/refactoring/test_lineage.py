import json

import pytest

from evostudio import Project
from evostudio.examples import EXAMPLES
from evostudio.ontology.minting import Style, remember_style
from evostudio.store.store import Store
from tests.turtle import EX

HEADS = "Select ?p (`Reunified Germany`, join^-1 / next::head[1990], ?p)"


@pytest.fixture
def example(cli, tmp_path):
    def start(name="germany"):
        cli("init", "g.evo", "--example", name)
        return Project(tmp_path / "g.evo")

    return start


def rows(cli, query):
    found = json.loads(cli("query", "g.evo", query, "--format", "json").stdout)
    return found["rows"] if isinstance(found, dict) else found


def edges(project):
    found = project.evolution_graph().edges(data=True)
    return {(str(a), edge["term"], str(b), edge["date"]) for a, b, edge in found}


def test_a_rename_keeps_the_events_that_lead_to_it(example, cli):
    with example() as project:
        before = rows(cli, HEADS)
        project.rename("Reunified Germany", "ex:FRG")
        assert rows(cli, HEADS) == before
        assert len(before) == 2


def test_a_rename_names_the_saved_queries_that_spell_the_old_iri(load):
    project = load(":A a owl:Class . :AB a owl:Class .").project
    project.save_query("short", "Select ?y (:A, next, ?y)")
    project.save_query("long", "Select ?y (:AB, next, ?y)")
    (note,) = project.rename(":A", ":C").notes
    assert "“short” still names :A" in note


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_moved_namespace_has_the_same_events_and_answers(example, cli, name):
    old, new = "http://example.org/", "http://new.example/"
    with example(name) as project:
        queries, events = project.saved_queries().values(), edges(project)
        before, findings = [rows(cli, query) for query in queries], len(project.check())
        project.move_namespace(old, new)
        moved = {tuple(part and part.replace(old, new) for part in edge) for edge in events}
        assert {edge for edge in edges(project) if old not in edge[0]} == moved
        assert len(project.check()) == findings
        for query, expected in zip(queries, before, strict=True):
            # The recorded `becomes` adds rows that hold the earlier IRIs.
            found = [row for row in map(json.dumps, rows(cli, query)) if old not in row]
            assert sorted(found) == sorted(json.dumps(row).replace(old, new) for row in expected)
        project.move_namespace(new, old)
        assert {edge for edge in edges(project) if new not in edge[0]} == events


@pytest.mark.parametrize(
    "valid",
    ["ALWAYS", "FROM 1900", "FROM 1949-05-23", "FROM 1957", "FROM 1970", "UNTIL 1970", "[1960]"],
)
@pytest.mark.parametrize("name", ["ex:WestGermany", "ex:Bavaria"])
def test_a_rename_and_its_return_leave_no_findings(example, name, valid):
    with example() as project:
        lifespan = project.lifespan(name)
        project.rename(name, "ex:New", valid=valid)
        assert not project.check()
        project.rename("ex:New", name, valid=valid)
        assert not project.check()
        assert project.lifespan(name) == lifespan


def test_events_go_to_the_iri_of_their_day_through_a_later_return(example):
    with example() as project:
        project.rename("ex:WestGermany", "ex:New", valid="FROM 1950")
        project.rename("ex:New", "ex:WestGermany", valid="FROM 1970")
        assert not project.check()
        assert {edge[1::2] for edge in edges(project) if "New" in edge[0] + edge[2]} == {
            ("merge", "1957-01-01"),
            ("merge", "1970-01-01"),
        }


def test_a_split_ends_the_lifespan_and_its_parts_go_on(example):
    with example() as project:
        project.split("Reunified Germany", ["North", "South"], valid="FROM 2025")
        assert project.lifespan("ex:ReunifiedGermany") == "[1990-10-03, 2025)"
        assert project.lifespan("ex:North") == "FROM 2025"
        assert not project.check()


@pytest.mark.parametrize(
    ("how", "lifespan"), [("merge", "[1990, 2025)"), ("deprecate", "FROM 1990")]
)
def test_a_lifespan_ends_only_with_the_statements(load, how, lifespan):
    project = load(":T a owl:Class .").project
    project.run("INSERT DATA { :S a owl:Class } VALID FROM 1990 ; LIFESPAN(:S, FROM 1990)")
    if how == "merge":
        project.merge(":S", ":T", valid="FROM 2025")
    else:
        project.deprecate(":S", replacement=":T", valid="FROM 2025")
    assert (project.lifespan(":S"), project.check()) == (lifespan, [])


def test_a_deletion_ends_the_lifespan_and_history_still_finds_the_label(load):
    project = load(':C1 a owl:Class ; rdfs:label "tug boat" .').project
    project.run("LIFESPAN(:C1, FROM 1990) ; LIFESPAN(:Ghost, FROM 1990)")
    for name in ("tug boat", ":Ghost"):
        notes = project.delete(name, valid="FROM 2010").notes
        assert notes == ["Its declared lifespan becomes [1990, 2010)."]
        assert project.lifespan(name) == "[1990, 2010)"
    assert project.delete("tug boat").notes == ["Its declared lifespan is withdrawn."]
    assert [commit.number for commit in project.log(entity="tug boat")] == [5, 3, 2, 1]


@pytest.mark.parametrize(
    ("refactor", "heirs"),
    [
        (lambda project: project.rename(":in", ":within", valid="FROM 2000"), ["within"]),
        (lambda project: project.move_namespace(":", f"{EX}v2/"), ["v2/in"]),
        (lambda project: project.split(":in", [":a", ":b"]), ["a", "b"]),
        (lambda project: project.merge(":in", ":near"), []),
    ],
)
def test_new_iris_of_a_part_of_property_count_as_it(load, refactor, heirs):
    project = load(":in a owl:ObjectProperty . :near a owl:ObjectProperty . :x :in :y .").project
    project.set_part_of_properties([":in"])
    notes = refactor(project).notes
    assert set(project.part_of_properties()[1:]) == {EX + name for name in ["in", *heirs]}
    assert (":in counts as part of, but :near does not." in notes) == (not heirs)


def test_a_namespace_move_names_only_the_queries_that_do_not_follow(load):
    project = load(":A :p :B .").project
    project.save_query("short", "Select ?y (:A, next:::p, ?y)")
    project.save_query("long", f"Select ?y (?x, next::<{EX}p>, ?y)")
    notes = project.move_namespace(":", f"{EX}v2/").notes
    assert [note for note in notes if "query" in note] == [
        "The saved query “long” still names :p; edit it."
    ]


def test_a_counter_follows_its_namespace_there_and_back(load):
    project = load(":C_0007 a owl:Class .").project
    with Store(project.path) as store:
        remember_style(store, Style.COUNTER, f"<{EX}C_0007>")
    project.move_namespace(":", f"{EX}v2/")
    assert project.new_iri() == f"{EX}v2/C_0008"
    project.undo()
    assert project.new_iri() == f"{EX}C_0008"
