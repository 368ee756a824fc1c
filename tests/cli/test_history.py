import pytest
from rdflib import Namespace

from evostudio import Project
from tests.turtle import EX

E = Namespace(EX)


@pytest.fixture
def example(cli):
    cli("init", "p.evo", "--example", "vehicles")
    return cli


def test_a_triple_added_at_3_9_18_and_deleted_at_5_14(cli):
    steps = {3: "add", 9: "add", 18: "add", 5: "remove", 14: "remove"}
    with Project.create("p.evo") as project:
        for number in range(1, 20):
            edit = (
                {steps[number]: [(E.s, E.p, E.o)]}
                if number in steps
                else {"add": [(E.s, E.p, E[str(number)])]}
            )
            project.edit(**edit)
    triple = f"<{E.s}> <{E.p}> <{E.o}> ."
    assert cli("contains", "p.evo", triple, "--as-of", 11).stdout == "yes\n"
    assert cli("contains", "p.evo", triple, "--as-of", 8, status=1).stdout == "no\n"
    assert "in the triple" in cli("contains", "p.evo", "one two", status=2).stderr


@pytest.mark.parametrize(
    ("filters", "numbers"),
    [
        ("--author tester", "6"),
        ("--author example --limit 2", "5 4"),
        ("--text 3.0", "3"),
        ("--text %", ""),
        ("--until 2001", ""),
        ("--since 2001 --entity pedelec", "6 5 3"),
    ],
)
def test_the_log_is_filtered(example, filters, numbers):
    example("undo", "p.evo")
    lines = example("log", "p.evo", *filters.split()).stdout.splitlines()
    assert [line.split()[0] for line in lines] == numbers.split()


def test_a_tag_pins_a_date_and_a_commit(example):
    example("tag", "p.evo", "draft", "--at", "2030", "--as-of", 2)
    assert (
        example("export", "p.evo", "--tag", "draft").stdout
        == example("export", "p.evo", "--tag", "2.0").stdout
    )
    assert "2030-01-01  commit 2    draft" in example("tag", "p.evo").stdout
    assert "already names commit 2" in example("tag", "p.evo", "draft", status=2).stderr
    assert "release's tag" in example("tag", "p.evo", "2.0", "--delete", status=2).stderr
    example("tag", "p.evo", "draft", "--delete")
    assert "draft" not in example("tag", "p.evo").stdout


def test_revert_asks_first_and_operations_reduce(example):
    assert "--force" in example("revert", "p.evo", "4.0", status=2).stderr
    example("revert", "p.evo", 5)

    def rows(*options):
        lines = example("operations", "p.evo", 5, 6, *options).stdout.splitlines()
        return sum(line.startswith(("A ", "D ")) for line in lines)

    assert rows() == 2 * rows("--reduced") > 0
    assert rows("--net") == 0
    example("restore", "p.evo", "1.0")
    assert ":Hovercraft" in example("export", "p.evo").stdout


def test_restoring_reports_every_commit_that_it_makes(example):
    lines = example("restore", "p.evo", "@3").stdout.splitlines()
    assert [line.split(": ")[1] for line in lines] == ["Revert commit 5", "Revert commit 4"]


def test_a_commit_number_is_not_taken_for_a_year(example):
    assert "write @3" in example("restore", "p.evo", 3, status=2).stderr
    assert "write @3" in example("diff", "p.evo", "--from", 3, "--to", 4, status=2).stderr
    assert example("diff", "p.evo", "--from", "0003", "--to", 843).stdout == "No changes.\n"


def test_a_date_before_the_first_release_and_a_tag_for_a_date_are_pointed_out(example):
    note = "nothing holds on 2001-01-01; the first release is of 2012-03-01"
    assert note in example("export", "p.evo", "--at", 2001).stderr
    assert note in example("diff", "p.evo", "--from", 2001, "--to", "1.0").stderr
    assert not example("diff", "p.evo", "--from", "@0", "--to", "1.0").stderr
    assert "is a tag" in example("export", "p.evo", "--at", "2.0", status=2).stderr


def test_an_undated_import_points_out_the_files_own_date(example, write):
    file = write("v-2020-02-03.ttl", ":A a owl:Class .")
    assert "its file name says 2020-02-03" in example("import", "p.evo", file).stderr


@pytest.mark.parametrize("order", ["abcd", "dcba", "bdca"])
def test_a_table_is_imported_oldest_first(cli, write, tmp_path, order):
    years = dict(zip("abcd", (2010, 2011, 2011, 2012), strict=True))
    for name in order:
        write(f"{name}.ttl", f":{name} a owl:Class .")
    rows = [f"{name}.ttl,{name},{years[name]}-01-01" for name in order]
    (tmp_path / "list.csv").write_text("\n".join(["file,version,date", *rows]), "utf-8")
    lines = cli("import", "p.evo", "list.csv").stdout.splitlines()
    assert [line.split()[3] for line in lines] == ["a.ttl", "b.ttl", "c.ttl", "d.ttl"]
