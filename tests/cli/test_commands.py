import json
import os
import subprocess
import sys

import pytest
from rdflib import RDFS, Literal, URIRef

from evostudio import Project
from tests.cli import reference


def test_the_reference_page_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page()


def test_import_export_log_and_diff(cli, write):
    cli("import", "p.evo", write("b.ttl", ":a :p 2 ."), "--date", "2020", "--tag", "two")
    cli(
        "import",
        "p.evo",
        write("a.ttl", ":a :p 1 ."),
        "--date",
        "2010",
        "--tag",
        "one",
        "-m",
        "Old",
    )
    assert ":a :p 1 ." in cli("export", "p.evo", "--at", "2019").stdout
    assert ":a :p 2 ." in cli("export", "p.evo", "--tag", "two").stdout
    assert cli("export", "p.evo", "--at", "2019", "--as-of", "1", "--format", "nt").stdout == ""
    log = json.loads(cli("log", "p.evo", "--format", "json").stdout)
    assert [(c["commit"], c["author"], c["message"], c["added"], c["removed"]) for c in log] == [
        (2, "tester", "Old", 1, 0),
        (1, "tester", "Import b.ttl", 1, 0),
    ]
    found = json.loads(
        cli("diff", "p.evo", "--from", "one", "--to", "2021@1", "--format", "json").stdout
    )
    assert (found["added"], found["removed"]) == (1, 1)
    assert cli("releases", "p.evo").stdout.split()[::4] == ["2010-01-01", "2020-01-01"]


def test_log_by_entity_search_undo_and_redo(cli):
    cli("init", "p.evo", "--example", "vehicles")
    lines = cli("log", "p.evo", "--entity", "hovercraft").stdout.splitlines()
    assert [line.split()[0] for line in lines] == ["3", "1"]
    assert cli("search", "p.evo", "cargo").stdout.startswith("cargo bicycle\t<")
    assert "Undo: Import vehicles-5.0.ttl" in cli("undo", "p.evo").stdout
    assert cli("search", "p.evo", "cargo").stdout == ""
    cli("redo", "p.evo")
    assert "nothing to redo" in cli("redo", "p.evo", status=2).stderr


def test_a_folder_is_imported_by_the_dates_in_its_names(cli, write, tmp_path):
    write("o-2020-01-02.ttl", ":a :p 1 .")
    write("o-2021-03-04.ttl", ":a :p 2 .")
    cli("import", "p.evo", tmp_path)
    assert ":a :p 1 ." in cli("export", "p.evo", "--at", "2021-03-03").stdout
    write("undated.ttl", ":a :p 3 .")
    assert "undated.ttl: has no date" in cli("import", "p.evo", tmp_path, status=2).stderr


def test_a_broken_file_names_its_line_and_leaves_nothing(cli, write, tmp_path):
    result = cli("import", "p.evo", write("bad.ttl", "\n\n:a :p nope:x ."), status=2)
    assert "bad.ttl, line 3" in result.stderr
    assert "nope" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["bad.ttl"]


@pytest.mark.parametrize(("flag", "kept"), [("--keep-edits", True), ("--drop-edits", False)])
def test_an_import_over_edits_needs_a_decision(cli, write, flag, kept):
    file = write("a.ttl", ":a :p 1 .")
    cli("import", "p.evo", file, "--date", "2010")
    with Project("p.evo") as project:
        project.edit(add=[(URIRef("urn:x"), RDFS.label, Literal("mine"))])
    refusal = cli("import", "p.evo", file, status=2).stderr
    assert '"mine"' in refusal
    assert flag in refusal
    cli("import", "p.evo", file, flag)
    assert ("mine" in cli("export", "p.evo").stdout) == kept


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("export none.evo", "none.evo: no such project"),
        ("export p.evo --at 2019-13", "not a day of the calendar"),
        ("export p.evo --format rtf", "choose from ttl"),
        ("export p.evo -o p.evo", "is a project"),
        ("export p.evo --tag 9", "no tag"),
        ("init p.evo", "already exists"),
        ("import p.evo none.ttl", "none.ttl: cannot be read"),
        ("import p.evo", "either a FILE or --releases"),
        ("diff p.evo", "--from and --to"),
        ("log p.evo --entity nobody", "nothing is named"),
        ("exprot p.evo", "Did you mean “export”"),
    ],
)
def test_bad_input_gets_a_message(cli, arguments, cause):
    cli("init", "p.evo")
    result = cli(*arguments.split(), status=2)
    assert cause in result.stderr
    assert not result.stdout


def test_commands_load_no_qt_and_write_utf8_in_any_locale(write, tmp_path):
    code = (
        "import sys; from evostudio.cli import main\n"
        "for line in sys.argv[1:]: main(line.split(), standalone_mode=False)\n"
        "assert 'PySide6' not in sys.modules"
    )
    write("a.ttl", ':a :p "ŋ" .')
    command = [sys.executable, "-c", code, "import p.evo a.ttl", "export p.evo", "log p.evo"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert '"ŋ"' in subprocess.check_output(command, cwd=tmp_path, env=environment).decode()
