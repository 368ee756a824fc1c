import pytest

from evostudio import InputError, Project
from tests.turtle import shape

OLD = ':A rdfs:label "a" ; rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue 1 ] .'
NEW = ':A rdfs:label "b" . :C a owl:Class .'


@pytest.fixture
def exported(cli, write, tmp_path):
    cli("import", "p.evo", write("old.ttl", OLD), "--date", "2020")
    write("new.ttl", NEW)

    def export():
        cli("export", "p.evo", "-o", "out.ttl")
        return shape(tmp_path / "out.ttl")

    return export


def test_listed_changes_can_be_rejected_by_number(cli, exported):
    listed = cli("import", "p.evo", "new.ttl", "--dry-run").stdout
    assert "3. Removed subclass of: p value 1" in listed
    assert exported() == shape(OLD)
    cli("import", "p.evo", "new.ttl", "--reject", "1,3-3", "--tag", "two")
    assert exported() == shape(OLD.replace('"a"', '"b"'))


def test_a_dry_run_makes_no_project(cli, write, tmp_path):
    assert "New class" in cli("import", "p.evo", write("new.ttl", NEW), "--dry-run").stdout
    assert [path.name for path in tmp_path.iterdir()] == ["new.ttl"]


@pytest.mark.parametrize("number", ["0", "4", "x", "3-1", ""])
def test_a_wrong_number_changes_nothing(cli, exported, number):
    cli("import", "p.evo", "new.ttl", "--reject", number, status=2)
    assert exported() == shape(OLD)


def test_a_merge_is_reviewed_as_additions(cli, exported):
    cli("import", "p.evo", "new.ttl", "--add", "--reject", "2")
    assert exported() == shape(OLD + ":C a owl:Class .")


def test_a_callback_returns_the_changes_to_accept(exported):
    with Project("p.evo") as project:
        with pytest.raises(InputError, match="must return the changes"):
            project.import_file("new.ttl", review=lambda diff: None)
        project.import_file("new.ttl", review=lambda d: [c for c in d.changes if not c.removed])
    assert exported() == shape(OLD + ":C a owl:Class .")


def test_a_dry_run_lists_the_edits_of_later_dates_that_the_file_would_end(cli, exported, write):
    script = 'INSERT DATA { <urn:x:T1> rdfs:label "tug" ; a owl:Class } VALID FROM 2030'
    cli("run", "p.evo", write("edit.evoql", script))
    listed = cli("import", "p.evo", "new.ttl", "--date", "2025", "--dry-run").stdout
    assert "2 edits of other dates" in listed
    assert "added <urn:x:T1> (tug) rdf:type owl:Class FROM 2030" in listed
    for options in (["--date", "2031"], ["--date", "2019"], ["--add"]):
        assert "other dates" not in cli("import", "p.evo", "new.ttl", "--dry-run", *options).stdout
