"""SIGKILL at seeded moments of real work. `EVOSTUDIO_KILLS` sets how many, for a longer run."""

import os
import random
import shutil
import sqlite3
from contextlib import closing

import pytest

from evostudio import Project
from evostudio.cli.common import opened_or_new
from evostudio.files.atomic import replacing, write_text
from tests.safety.hazards import Child, add_format_2, history, insert, names, ontology, posix_only

pytestmark = posix_only
KILLS = int(os.environ.get("EVOSTUDIO_KILLS", "12"))


def kills(work, reset):
    """Yields what the work said: once run to its end, then killed in each slice of its time."""
    reset()
    work(lambda _: None)  # Loads every module, so that no kill is spent on that.
    reset()
    child = Child(work)
    yield child.end()
    rng, seconds, killed = random.Random(7), child.seconds, 0
    for index in range(KILLS):
        reset()
        child = Child(work)
        yield child.end(kill_after=seconds * (index + rng.random()) / KILLS)
        killed += child.killed
        seconds = seconds if child.killed else min(seconds, child.seconds)
    assert killed


def scratches(folder):
    return {name.split(".")[1] for name in names(folder) if name.startswith(".")}


def assert_tidied(folder, expected):
    """A kill leaves one scratch at most, which the next file written there removes."""
    assert len(scratches(folder)) <= 1
    write_text(folder / "next", "")
    assert names(folder) == sorted([*expected, "next"])


def importing(path, release):
    def work(say):
        with opened_or_new(path) as project:
            project.import_file(release, date="2030", tag="new")
        say("done")

    return work


def test_an_import_into_a_new_project(folder, tmp_path):
    path, new = folder / "new.evo", None
    work = importing(path, ontology(tmp_path / "big.ttl", 1000))
    for said in kills(work, lambda: path.unlink(missing_ok=True)):
        new = new or history(path)
        assert history(path) == new if path.exists() else not said
        assert len(scratches(folder)) <= 1
    assert_tidied(folder, [path.name] * path.exists())


def test_an_import_into_an_existing_project(path, sample, tmp_path):
    old, new = history(path), None
    work = importing(path, ontology(tmp_path / "big.ttl", 1000))
    for said in kills(work, lambda: shutil.copy(sample, path)):
        found = history(path)
        new = new or found
        assert old != new
        assert found in ([new] if said else [old, new])
        assert names(path.parent) == [path.name]


def test_a_run_of_edits(path, sample):
    def work(say):
        with Project(path) as project:
            for number in range(20):
                project.undo() if number % 5 == 4 else insert(project, number)
                say(number)

    def commits():
        rows = history(path)
        return rows[: max(i for i, row in enumerate(rows) if row[0] == "TC") + 1]

    def count(rows):
        return sum(row[0] == "TC" for row in rows)

    before, everything = count(commits()), None
    for said in kills(work, lambda: shutil.copy(sample, path)):
        found = commits()
        everything = everything or found
        assert found == everything[: len(found)]
        assert count(found) - before in (len(said), len(said) + 1)
        assert names(path.parent) == [path.name]


def tables(path):
    with closing(sqlite3.connect(path)) as database:
        rows = lambda sql: database.execute(sql).fetchall()  # noqa: E731
        found = rows("select name from sqlite_master where name in ('filler', 'notes')")
        messages = rows("select message from commits")
        return (
            rows("pragma user_version"),
            messages,
            [rows(f"select count(*) from {n}") for (n,) in found],
        )


def test_a_migration(path, sample, monkeypatch):
    def migration(db):
        db.execute("pragma cache_size = 10")  # So that unfinished work reaches the disk.
        db.execute("create table notes (text)")
        db.execute("update commits set message = message || '!'")
        db.execute("create table filler as select a.text, b.id from terms a, terms b, commits")

    def reset():
        shutil.copy(sample, path)
        if rng.random() < 0.5:  # Otherwise it meets the backup of an earlier attempt.
            kept.unlink(missing_ok=True)

    old, new, rng = tables(path), None, random.Random(7)
    kept = path.with_name("p.format-1.evo")
    add_format_2(monkeypatch, migration)
    for _ in kills(lambda say: Project(path).close(), reset):
        found = tables(path)
        new = new or found
        assert old != new
        assert found in (old, new)
        assert tables(kept) == old if kept.exists() else found == old
        assert history(path)
        assert (tables(path), tables(kept)) == (new, old)
        assert len(scratches(path.parent)) <= 1
    assert_tidied(path.parent, [path.name, kept.name])


@pytest.mark.parametrize(
    "copy",
    [lambda project, file: project.compact(file, by="day"), Project.backup],
    ids=["compaction", "backup"],
)
def test_writing_a_copy(path, copy):
    def work(say):
        with Project(path) as project:
            copy(project, target)
        say("done")

    with Project(path) as project:
        for number in range(10):
            insert(project, number)
    old, new, target = path.read_bytes(), None, path.with_name("copy.evo")
    for said in kills(work, lambda: target.unlink(missing_ok=True)):
        new = new or history(target)
        assert history(target) == new if target.exists() else not said
        Project(path).close()
        assert path.read_bytes() == old
        assert len(scratches(path.parent)) <= 1
    assert_tidied(path.parent, [path.name] + [target.name] * target.exists())


def test_only_abandoned_scratch_files_are_removed(folder):
    def work(say):
        with replacing(folder / "never") as scratch:
            scratch.write_text("half")
            os.kill(os.getpid(), 9)

    (folder / ".evostudio-notes.lock").touch()
    Child(work).end(kill_after=60)
    assert len(names(folder)) == 3
    with replacing(folder / "slow") as scratch:
        scratch.write_text("whole")
        Child(lambda say: [_forget_scratches(), write_text(folder / "other", "")]).end()
        write_text(folder / "quick", "")
    assert names(folder) == [".evostudio-notes.lock", "other", "quick", "slow"]


def _forget_scratches():
    """A forked child knows its parent's scratch files, which another program would not."""
    from evostudio.files import scratch

    scratch._ours.clear()
