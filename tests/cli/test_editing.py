import pytest
from rdflib import Literal, Namespace

from evostudio import Project
from evostudio.examples import EXAMPLES

LAW = Namespace("http://example.org/law#")
SCRIPT = "PREFIX ex: <urn:x:>\nINSERT DATA { ex:a ex:p 'é' } VALID FROM 1990"


def test_run_previews_then_commits(cli, tmp_path):
    cli("init", "p.evo")
    preview = cli("run", "p.evo", "-", "--dry-run", input=SCRIPT)
    assert preview.stdout == '+ ex:a ex:p "é" VALID FROM 1990\n'
    assert cli("log", "p.evo").stdout == ""
    assert "not declared" in cli("timestamp", "p.evo", "ex:a ex:p 'é'", status=2).stderr
    (tmp_path / "s.evoql").write_bytes(SCRIPT.replace("\n", "\r\n").encode("utf-16"))
    done = cli("run", "p.evo", "s.evoql", "--recorded", "2001-02-03", "-m", "Load")
    assert done.stdout == "Commit 1: Load (1 triple added, 0 removed)\n"
    assert "Line 2 changes nothing" in cli("run", "p.evo", "s.evoql").stderr
    for flags in ([], ["--dry-run"]):
        early = cli("run", "p.evo", "s.evoql", "--recorded", "2000", *flags, status=2)
        assert "before the last" in early.stderr


def test_an_error_names_its_source(cli, tmp_path):
    cli("init", "p.evo")
    (tmp_path / "s.evoql").write_text("\nINSERT {")
    expected = "line 2, column 8: expected DATA, but found “{”"
    assert f"s.evoql, {expected}" in cli("run", "p.evo", "s.evoql", status=2).stderr
    piped = cli("run", "p.evo", "-", input="\nINSERT {", status=2)
    assert f"standard input, {expected}" in piped.stderr


def test_a_dimension_added_later_and_a_timestamp(cli):
    cli("init", "p.evo")
    cli("run", "p.evo", "-", "--recorded", "2001", input=SCRIPT)
    cli("add-dimension", "p.evo", "efficacy")
    assert "é" in cli("export", "p.evo", "--at", "efficacy=1066").stdout
    cli("set-validity", "p.evo", "ex:a ex:p 'é'", "[1990] x FROM 2100")
    first, second = cli("timestamp", "p.evo", "ex:a ex:p ?any").stdout.splitlines()
    assert first == "    1  2001-01-01 00:00  FROM 1990"
    assert second.endswith("  [1990, 1991) x FROM 2100")
    assert "never held" in cli("timestamp", "p.evo", "ex:a ex:p 1", status=2).stderr
    assert "several" in cli("timestamp", "p.evo", "ex:a ex:p 1, 2", status=2).stderr


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_its_entity_on_its_date(tmp_path, name):
    example = EXAMPLES[name]
    with Project.create(tmp_path / "p.evo", example=name) as project:
        at = dict.fromkeys(project.dimensions, example.date)
        assert example.entity in project.export(format="nt", at=at)


def test_each_kind_of_time_changes_the_law(cli):
    assert "needs efficacy" in (
        cli("init", "p.evo", "--example", "law", "--dimension", "other", status=2).stderr
    )
    with Project.create("p.evo", example="law") as law:

        def limit(valid, efficacy, as_of=None):
            graph = law.snapshot({"valid": valid, "efficacy": efficacy}, as_of=as_of)
            return int(graph.value(LAW.SmallVessel, LAW.lengthLimit))

        assert limit("2018", "2018") == 9
        assert limit("2015", "2018") == limit("2018", "2015") == 12
        assert limit("2018", "2018", as_of="2016") == 8
        periods = law.timestamp((LAW.SmallVessel, LAW.lengthLimit, Literal(8)))
        assert [(p.recorded.year, p.valid) for p in periods] == [
            (2015, "FROM 2016 x FROM 2016"),
            (2017, "NEVER"),
        ]
