import random

import pytest

from evostudio import Project
from evostudio.changes.operations import Operation
from evostudio.errors import Cancelled
from evostudio.examples import EXAMPLES
from evostudio.store.verifying import verify
from tests.safety.hazards import execute, history, insert
from tests.store.samples import fact, random_boxes, region_of, scratch_store

EDITED = "(select triple from operations where commit_id = 7)"
CAR = "(select id from terms where text like '%#Car>')"
DAMAGE = {
    f"update triples set stamp = 1 where id = {EDITED}": "<urn:s> <urn:p> <urn:o>: as of commit",
    "delete from operations where commit_id = 8": "stored as never, but the log gives FROM 2000",
    "delete from operations where commit_id = 2 and position = 1": "Commit 2 lacks some",
    "update operations set adds = 1 where commit_id = 8": "Commit 8 logs changes that had no",
    "update operations set region = 1 where commit_id = 7": "but the log gives",
    "update operations set region = 9999 where commit_id = 7": "Damage stopped the check",
    "update times set element = '[[' where id = 1": "Damage stopped the check of the log",
    "update commits set added = 5 where id = 7": "+5 -0 triples, but its operations give +1 -0",
    "update commits set removed = 0 where id = 8": "Commit 8 is counted as +0 -0",
    "delete from commits where id = 3": "Commit 3 is missing",
    "delete from commits where id = 8": "operations.commit_id points to nothing",
    "update commits set recorded = '2001-01-01T00:00:00Z' where id = 4": "4 is recorded before",
    "update commits set recorded = 'noon' where id = 4": "no readable instant",
    "update commits set kind = 'other' where id = 4": "unknown kind",
    "update commits set target = 8 where id = 8": "does not come before it",
    f"delete from triples where id = {EDITED}": "operations.triple points to nothing",
    "delete from terms where text = '<urn:o>'": "triples.o points to nothing",
    "update tags set commit_id = 99": "tags.commit_id points to nothing",
    "update releases set commit_id = 99 where commit_id = 1": "releases.commit_id points",
    "delete from dimensions": "“valid” is missing",
    "update stamp_sizes set triples = triples + 1": "is counted on",
    "update stamp_sizes set reserved = 0": "(0 of evolution)",
    "update size_steps set triples = 9 where commit_id = 7": "Commit 7 changes the sizes",
    "update size_steps set day = day + 1 where commit_id = 8": "Commit 8 changes the sizes",
    "delete from stamp_sizes": "is counted on 0 triples",
    f"delete from entities where id = {CAR}": "#Car> is missing from the list of entities",
    f"delete from words where rowid = {CAR}": "#Car> is missing from the search index",
    "insert into words (rowid, text) values (9999, 'x')": "Term 9999 is in the search index",
    f"delete from outline where entity = {CAR}": "#Car> is missing from the trees",
    f"update outline set sort = 'zz' where entity = {CAR}": "#Car> is out of order",
    "drop table rings": "Damage stopped the check of the references",
    "update triples set stamp = 1": "more differences in the log",
}


@pytest.mark.parametrize("sql", DAMAGE)
def test_planted_damage_is_named(path, cli, sql):
    execute(path, sql)
    before = path.read_bytes()
    assert DAMAGE[sql] in cli("verify", path, status=1).stdout
    assert path.read_bytes() == before


def test_dump_and_load_rebuild_what_follows_from_the_log(path, cli):
    before = history(path)
    execute(path, "update triples set stamp = 1; delete from outline; delete from stamp_sizes")
    cli("dump", path, "-o", "p.history")
    Project.load("mended.evo", "p.history").close()
    assert history("mended.evo") == before


def test_a_changed_byte_is_found_by_sqlite(path, cli):
    data = path.read_bytes()
    path.write_bytes(b"<urn:O>".join(data.rsplit(b"<urn:o>", 1)))
    assert "SQLite: row" in cli("verify", path, status=1).stdout


def test_a_wiped_page_is_reported_and_not_backed_up(path, cli):
    data, copy = path.read_bytes(), path.with_name("copy.evo")
    start = data.index(b"<urn:o>") // 4096 * 4096
    path.write_bytes(data[:start] + bytes(4096) + data[start + 4096 :])
    copy.write_text("last week's")
    assert "sound" not in cli("verify", path, status=1).stdout
    assert "p.evo is damaged" in cli("backup", path, copy, "--replace", status=2).stderr
    assert copy.read_text() == "last week's"


@pytest.mark.parametrize("example", [None, *EXAMPLES])
def test_sound_projects_pass(cli, example):
    Project.create("p.evo", example=example).close()
    assert "is sound" in cli("verify", "p.evo").stdout


@pytest.mark.parametrize("seed", range(5))
def test_random_histories_pass(seed):
    rng = random.Random(seed)
    with scratch_store(["efficacy"]) as store:
        for _ in range(15):
            regions = [region_of(random_boxes(rng, 2, 6)) for _ in range(rng.randrange(8))]
            store.commit(
                [Operation(rng.random() < 0.6, fact(rng.randrange(4)), r) for r in regions], ""
            )
        assert verify(store).differences == ()


def test_commits_made_meanwhile_are_no_difference(path):
    with Project(path) as project, Project(path) as other:
        assert project.verify(progress=lambda *_: insert(other, len(other.log())))
        assert len(project.log()) > 12


def test_it_can_be_cancelled(path):
    def cancel(done, step):
        if "Replaying" in step:
            raise Cancelled

    with Project(path) as project:
        with pytest.raises(Cancelled):
            project.verify(progress=cancel)
        project.undo()
        assert project.verify()
