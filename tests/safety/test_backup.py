import os
import shutil

import pytest

from evostudio import Project
from evostudio.errors import Cancelled, EvoStudioError, ProjectError
from evostudio.store import backup
from tests.safety import hazards
from tests.safety.hazards import Child, add_format_2, execute, history, insert, names, posix_only


@pytest.fixture
def copy(path):
    return path.with_name("copy.evo")


def test_a_live_project_is_copied_as_it_was_at_one_moment(path, copy, monkeypatch):
    monkeypatch.setattr(backup, "_PAGES_A_STEP", 8)
    with Project(path) as project, Project(path) as other:
        insert(project, "only-in-the-log-so-far")
        before, commits = project.dump(), len(project.log())
        project.backup(copy, progress=lambda *_: insert(other, len(other.log())))
        assert len(project.log()) > commits + 3
    assert names(path.parent) == ["copy.evo", "p.evo"]
    with Project(copy) as copied:
        assert copied.dump() == before
        assert copied.verify()
        assert "copy.evo-wal" in names(path.parent)


def test_a_file_is_replaced_only_when_asked(path, copy, cli):
    copy.write_text("mine")
    assert "--replace" in cli("backup", path, copy, status=2).stderr
    assert copy.read_text() == "mine"
    cli("backup", path, copy, "--replace")
    assert history(copy) == history(path)


def test_a_file_that_appears_meanwhile_is_not_replaced(path, copy):
    with Project(path) as project, pytest.raises(EvoStudioError, match="exists"):
        project.backup(copy, progress=lambda *_: copy.write_text("mine"))
    assert copy.read_text() == "mine"


def test_a_file_system_without_links(path, copy, cli, monkeypatch):
    def refuse(*_):
        raise PermissionError(1, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    cli("backup", path, copy)
    assert history(copy) == history(path)


@pytest.mark.parametrize(
    "name", ["p.evo", "p.evo-wal", "p.evo-shm", "copy.evo", ".", "no/x", "x" * 300]
)
def test_places_that_no_backup_may_take(path, copy, cli, name):
    shutil.copy(path, copy)
    with Project(path) as project, Project(copy) as other:
        insert(project, "ours"), insert(other, "theirs")
        cli("backup", path, path.parent / name, "--replace", status=2)
    assert "<urn:ours>" in str(history(path))
    assert "<urn:theirs>" in str(history(copy))
    assert names(path.parent) == ["copy.evo", "p.evo"]


def test_the_log_of_a_deleted_project_is_not_replayed_into_the_copy(path, copy, cli):
    shutil.copy(path, copy)
    with Project(copy) as other:
        insert(other, "stale")
        log = copy.with_name("copy.evo-wal").read_bytes()
    copy.unlink()
    copy.with_name("copy.evo-wal").write_bytes(log)
    cli("backup", path, copy)
    assert history(copy) == history(path)


def test_cancelling_leaves_nothing(path, copy):
    def cancel(*_):
        raise Cancelled

    with Project(path) as project, pytest.raises(Cancelled):
        project.backup(copy, progress=cancel)
    assert names(path.parent) == ["p.evo"]


def notes(db):
    db.execute("create table notes (text)")


def test_a_migration_backs_up_first_and_overwrites_nothing(path, cli, monkeypatch):
    before = history(path)
    path.with_name("p.format-1.evo").write_text("mine")
    with monkeypatch.context() as later:
        add_format_2(later, notes)
        assert "p.format-1-2.evo" in cli("log", path).stderr
        assert cli("log", path).stderr == ""
        assert history(path) == before
    assert path.with_name("p.format-1.evo").read_text() == "mine"
    assert history(path.with_name("p.format-1-2.evo")) == before


def test_a_failed_migration_changes_nothing(path, monkeypatch):
    before = path.read_bytes()
    add_format_2(monkeypatch, lambda db: [notes(db), 1 / 0])
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            Project(path)
    assert path.read_bytes() == before
    assert names(path.parent) == ["p.evo", "p.format-1.evo"]


@posix_only
def test_no_migration_without_a_backup(path, cli, monkeypatch):
    before = path.read_bytes()
    add_format_2(monkeypatch, notes)
    with hazards.size_limit(70_000):
        assert "p.format-1.evo could not be" in cli("log", path, status=2).stderr
    path.chmod(0o444)
    with hazards.unprivileged():
        assert "older format and is read-only" in cli("log", path, status=2).stderr
    assert (path.read_bytes(), names(path.parent)) == (before, ["p.evo"])


@posix_only
def test_programs_that_open_an_old_file_together_migrate_it_once(path, monkeypatch):
    add_format_2(monkeypatch, notes)
    for child in [Child(lambda say: Project(path).close()) for _ in range(4)]:
        child.end()
    assert names(path.parent) == ["p.evo", "p.format-1.evo"]


def test_a_file_that_a_later_program_migrated_meanwhile_is_not_written(path):
    with Project(path) as project:
        execute(path, "pragma user_version = 2")
        with pytest.raises(ProjectError, match="upgrade EvoStudio"):
            project.undo()
        assert len(project.log()) == 8
