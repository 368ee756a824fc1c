import random
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from evostudio.changes.operations import additions
from evostudio.errors import ProjectError
from evostudio.store import connection, schema
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store, create_store, creating
from tests.store.samples import dump, fact


def execute(path, sql):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(sql)


def read_all(path):
    with Store(path) as store:
        return list(Snapshot(store).triples()), store.log.operations(1), store.log.commits()


def assert_refused(path, message):
    before = path.read_bytes()
    with pytest.raises(ProjectError, match=message) as caught:
        read_all(path)
    assert str(path) in str(caught.value)
    assert path.read_bytes() == before


@pytest.fixture
def path(store):
    store.commit(additions(map(fact, range(2000))), "add")
    store.close()
    return store.path


def test_a_closed_project_is_one_file_that_names_its_format(path):
    assert list(path.parent.iterdir()) == [path]
    header = path.read_bytes()
    assert (int.from_bytes(header[60:64]), header[68:72]) == (schema.FORMAT, b"EvoS")


@pytest.mark.parametrize(
    "content",
    [b"", b"@prefix : <urn:x> .\n" * 99, random.Random(0).randbytes(9000)],
    ids=["empty", "text", "noise"],
)
def test_other_files_are_refused(tmp_path, content):
    (tmp_path / "p.evo").write_bytes(content)
    assert_refused(tmp_path / "p.evo", "is not an EvoStudio project")


def test_another_programs_database_is_refused(tmp_path):
    execute(tmp_path / "other.db", "create table notes (text)")
    assert_refused(tmp_path / "other.db", "is not an EvoStudio project")


def test_a_newer_format_is_refused(path):
    execute(path, f"pragma user_version = {schema.FORMAT + 1}")
    assert_refused(path, "upgrade EvoStudio")


@pytest.mark.parametrize("filling", [b"", b"\0", b"\xff"])
def test_a_file_that_lost_its_second_half_is_called_damaged(path, filling):
    data = path.read_bytes()
    path.write_bytes(data[: len(data) // 2] + filling * (len(data) // 2))
    assert_refused(path, "damaged")


@pytest.mark.parametrize(
    "sql",
    [
        "drop table stamp_sizes",
        "delete from times",
        "update times set element = '[[' || id",
        "update terms set text = cast(x'ff' as text) where id = 1",
        "delete from terms where id = 1",
    ],
)
def test_damage_that_sqlite_cannot_see_is_called_damage_too(path, sql):
    execute(path, sql)
    assert_refused(path, "damaged")


def test_a_missing_project_is_not_created(tmp_path):
    with pytest.raises(ProjectError, match="no such project"):
        Store(tmp_path / "p.evo")
    with pytest.raises(ProjectError, match="folder does not exist"):
        create_store(tmp_path / "absent" / "p.evo")
    with pytest.raises(KeyError), creating(tmp_path / "p.evo"):
        raise KeyError
    assert not list(tmp_path.iterdir())


def test_an_existing_project_is_not_replaced(path):
    with pytest.raises(ProjectError, match="already exists"):
        create_store(path)
    assert len(read_all(path)[0]) == 2000


def test_a_name_with_signs_that_urls_reserve(tmp_path):
    path = tmp_path / "50% #1 &mode=ro é.evo"
    with create_store(path) as store:
        store.commit(additions([fact(1)]), "add")
    assert read_all(path)[0] == [fact(1)]
    assert list(tmp_path.iterdir()) == [path]


def test_a_second_writer_is_told_to_wait_but_may_read(store, monkeypatch):
    monkeypatch.setattr(connection, "_BUSY_SECONDS", 0.01)
    with store.transaction():
        store.commit(additions([fact(1)]), "add")
        with Store(store.path) as other:
            assert len(Snapshot(other)) == 0
            with pytest.raises(ProjectError, match="another program"):
                other.commit([], "late")


def test_a_full_disk_changes_nothing(store):
    before = dump(store)
    store.connection.run("pragma max_page_count = 1")
    with pytest.raises(ProjectError, match="disk is full"):
        store.commit(additions(map(fact, range(2000))), "add")
    with pytest.raises(ProjectError, match="disk is full"):
        store.catalog.set("project", "note", "x" * 100_000)
    assert dump(store) == before


def test_a_crash_keeps_finished_commits_and_no_others(path):
    script = """
import os, pathlib, sys
from evostudio.changes.operations import additions
from evostudio.store.store import Store
store = Store(pathlib.Path(sys.argv[1]))
store.commit(additions([("<urn:s>", "<urn:p>", "<urn:kept>")]), "kept")
with store.transaction():
    store.commit(additions([("<urn:s>", "<urn:p>", "<urn:lost>")]), "lost")
    os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    triples, _, commits = read_all(path)
    assert (len(triples), [commit.message for commit in commits]) == (2001, ["kept", "add"])


def test_a_closed_project_says_so(store):
    store.close()
    with pytest.raises(ProjectError, match="has been closed"):
        store.log.head()
