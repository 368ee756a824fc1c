"""`diff` under real git, set up by the lines in the manual."""

import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

from evostudio import Project
from evostudio.rdf.reader import read_file
from evostudio.rdf.writers.exporting import convert

MANUAL = Path(__file__).parents[2] / "docs/comparing.md"
NAME = "-my ontologý $1.ttl"
ONTOLOGY = """:C1 a owl:Class ; rdfs:label "bicycle" ; rdfs:subClassOf :C2 ,
    [ a owl:Restriction ; owl:onProperty :P ; owl:someValuesFrom :C3 ] .
:C2 rdfs:label "vehicle" . :C3 rdfs:label "wheel" . :C4 rdfs:label "pedal" .
:P rdfs:label "part" ."""


@pytest.fixture
def git(tmp_path):
    settings = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    settings |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    settings["PATH"] = sysconfig.get_path("scripts") + os.pathsep + settings["PATH"]

    def run(line):
        done = subprocess.run(line, shell=True, cwd=tmp_path, env=settings, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode()

    run("git init -q && git config user.name tester && git config user.email tester@example.org")
    for line in re.findall(r"(?m)^((?:git config|echo) .*)", MANUAL.read_text("utf-8")):
        run(line)
    run("git add -A && git commit -qm start")
    return run


def changed(patch):
    return re.findall(r"(?m)^[-+](?![-+]).*", patch)


def test_textconv_and_difftool(git, write):
    commit = "git add -A && git commit -qm step"
    path = write(NAME, ONTOLOGY)
    git(commit)
    assert "bicycle" in git("git difftool -y -t evostudio HEAD~ HEAD")
    path.write_text(convert(read_file(path).triples, {}, "xml")[0])
    assert changed(git("git diff")) == []
    write(NAME, ONTOLOGY.replace("From :C3", "From :C4"))
    assert [line.split("  #")[0] for line in changed(git("git diff"))] == [
        "-    subclass of: part some wheel",
        "+    subclass of: part some pedal",
    ]
    assert "part some pedal" in git("git difftool -y -t evostudio")
    path.write_text("<<<<<<< HEAD\n:a :b")
    git(commit)
    path.unlink()
    git(commit)
    log = git("git log -p")
    assert "+Not readable as an ontology: line 1" in log
    assert "-<<<<<<< HEAD" in log
    assert '+    label: "bicycle"' in log


@pytest.mark.parametrize("nothing", [os.devnull, "empty.ttl"])
def test_added_and_deleted_files(cli, write, nothing):
    write("a.ttl", ONTOLOGY)
    Path("empty.ttl").touch()
    assert cli("diff", nothing).stdout == ""
    assert "11 triples added, 0" in cli("diff", nothing, "a.ttl", "--format", "triples").stdout
    assert "0 triples added, 11" in cli("diff", "a.ttl", nothing, "--format", "triples").stdout


def test_only_a_missing_file_is_an_error(cli):
    cli("diff", "absent.ttl", status=2)
    Path("binary").write_bytes(bytes(range(256)))
    assert cli("diff", "binary").stdout.startswith("Not readable")
    Path("latin.nt").write_bytes(b'<u:s> <u:p> "caf\xe9" .')
    result = cli("diff", "latin.nt")
    assert "café" in result.stdout
    assert "note: latin.nt" in result.stderr


def test_every_difference_shows(write):
    values = [
        '"1"',
        "1",
        "01",
        '"1"@en',
        '"1 "',
        r'"1\n"',
        ":x",
        "<urn:x>",
        "[ :q 1 ]",
        "[ :q 01 ]",
    ]
    values += ["[], []", "[]", "( :x :y )", "( :y :x )"]
    texts = {Project.list_file(write("a.ttl", f":a :p {value} .")) for value in values}
    assert len(texts) == len(values)


def test_a_real_ontology_saved_again_is_listed_the_same(data, tmp_path):
    source = data / "releases/ro/ro-2025-12-17.owl.gz"
    lines = convert(read_file(source).triples, {}, "nt")[0].split("\n")
    (tmp_path / "again").write_text("\n".join(reversed(lines)), "utf-8")
    assert Project.list_file(tmp_path / "again") == Project.list_file(source)
