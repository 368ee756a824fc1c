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
