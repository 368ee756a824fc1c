import pytest
from rdflib import Namespace

from evostudio import InputError, Project
from tests.turtle import EX

E = Namespace(EX)
OLD = "INSERT DATA { :a :p 1 . :b :p 1 . :x :near :a } VALID FROM 1900 ;"


def edges(project, *concept, **options):
    found = project.evolution_graph(*concept, **options).edges(data=True)
    return sorted((a[len(EX) :], b[len(EX) :], *facts.values()) for a, b, facts in found)


@pytest.mark.parametrize(
    ("name", "nodes", "count"), [("att", 9, 8), ("biotech", 10, 10), ("germany", 5, 4)]
)
def test_the_papers_scripts_run(project, inputs, name, nodes, count):
    project.run(inputs.parent / "cases" / f"{name}.evoql")
    graph = project.evolution_graph()
    assert (len(graph), graph.number_of_edges()) == (nodes, count)
    assert "split" not in project.export(at="1900")


def test_the_att_example_is_the_papers_script_with_dates(project, inputs, tmp_path):
    project.run(inputs.parent / "cases" / "att.evoql")
    with Project.create(tmp_path / "att.evo", example="att") as example:
        assert [edge[:3] for edge in edges(example)] == [edge[:3] for edge in edges(project)]
        assert all(edge[3] for edge in edges(example))
        years = (example.snapshot(at=str(year)) for year in range(1925, 2020))
        assert set(project.snapshot()) <= {triple for graph in years for triple in graph}


@pytest.mark.parametrize(
    ("statement", "lifespans"),
    [
        ("split(:a, :c, :d, 1950)", {"a": "[1900, 1950)", "c": "FROM 1950", "d": "FROM 1950"}),
        ("join(:a, :b, :c, 1950)", {"a": "FROM 1900", "b": "FROM 1900", "c": "FROM 1950"}),
        ("merge(:a, :b, 1950)", {"a": "[1900, 1950)", "b": "FROM 1900"}),
        ("detach(:a, :c, 1950)", {"a": "FROM 1900", "c": "FROM 1950"}),
        ("BECOMES(:a, :c, '1950-01-01')", {"a": "[1900, 1950)", "c": "FROM 1950"}),
        ("becomes(:a, :b, 1950)", {"a": "[1900, 1950)", "b": "FROM 1900"}),
        ("becomes(:a, :c) ON 1950", {"a": "FROM 1900", "c": "ALWAYS"}),
        ("LIFESPAN(:a, [1900, 1944]); becomes(:a, :c, 1950)", {"a": "[1900, 1945)"}),
        ("LIFESPAN(:c, [1960]); becomes(:a, :c, 1950)", {"c": "[1960, 1961)"}),
    ],
)
def test_what_each_term_ends_and_starts(project, statement, lifespans):
    project.run(OLD)
    project.run(statement)
    assert {name: project.lifespan(f":{name}") for name in lifespans} == lifespans
    ended = lifespans.get("a") == "[1900, 1950)"
    assert project.contains(":x :near :a", at="1949")
    assert ended != project.contains(":x :near :a", at="1950") or "LIFESPAN" in statement


def test_edges_have_dates_weights_history_and_undo(project):
    project.run(
        "LIFESPAN(:c, FROM 1980); becomes(:a, :b) ON -0043-03-15 WEIGHT 2.5; detach(:b, :c)"
    )
    expected = [("a", "b", "becomes", "-0043-03-15", 2.5), ("b", "c", "detach", "1980-01-01", 1)]
    assert edges(project) == edges(project, "a") == expected
    assert len(project.snapshot()) == len(list(project.snapshot())) == 0
    project.undo()
    assert edges(project) == []
    assert edges(project, as_of=1) == expected


def test_an_import_leaves_evolution_alone(project, write):
    project.import_file(write("a.ttl", ":a :p 1 ."), date="2000")
    project.run("LIFESPAN(:a, FROM 2000); becomes(:a, :b); DELETE { :a ?p ?o } VALID UNTIL 2000")
    project.import_file(write("b.ttl", ":b :p 1 ."), date="2010")
    assert [edge[:3] for edge in edges(project)] == [("a", "b", "becomes")]
    assert project.lifespan(":a") == "FROM 2000"


def test_a_cycle_is_refused_by_name_and_line(project):
    with pytest.raises(InputError, match=r"line 3.*:c → :a → :b → :c"):
        project.run("becomes(:a, :b);\nbecomes(:b, :c);\njoin(:x, :c, :a)")
    assert project.log() == []


def test_no_kind_of_commit_can_close_a_cycle(project):
    project.run("becomes(:a, :b)")
    project.run("DELETE { :a evo:becomes :b }")
    project.run("becomes(:b, :a)")
    with pytest.raises(InputError, match="cannot evolve into itself"):
        project.revert(2, force=True)
    with pytest.raises(InputError, match=":c → :c"):
        project.run("INSERT DATA { :c evo:split :c }")
    assert len(project.log()) == 3


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("merge(:a, :nobody, 1950)", ":nobody does not exist on 1950"),
        ("becomes(:a, :c, 1800)", "only starts on 1900"),
        ("becomes(:a, :b, :c)", "only split takes several"),
        ("split(:a, :b, :b)", "names a concept twice"),
        ("becomes(:a, :b) WEIGHT 0", "not a positive number"),
        ("becomes(:a, :b, 1950) ON 1950", "not both"),
        ("INSERT DATA { :a evo:splits :b }", "reserved"),
        ("INSERT DATA { :a evo:split 1 }", "joins two concepts"),
    ],
)
def test_bad_statements(project, statement, cause):
    with pytest.raises(InputError, match=cause):
        project.run(OLD + statement)


def test_a_diff_lists_edges_and_lifespans(project):
    project.run('INSERT DATA { :a rdfs:label "Old" } VALID UNTIL 1950')
    project.run("LIFESPAN(:b, FROM 1950); becomes(:a, :b) ON 1950")
    text = project.diff("@1", "@2").render()
    assert "Old (:a)\n" in text
    assert "Recorded that it becomes b on 1950-01-01" in text
    assert "Lifespan: since 1950-01-01 (was not declared)" in text
