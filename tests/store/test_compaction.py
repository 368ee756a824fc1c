from datetime import UTC, datetime
from itertools import product

import pytest

from evostudio import ProjectError
from evostudio.changes.operations import additions
from evostudio.releases.importing import Options, import_files
from evostudio.releases.planning import Planner
from evostudio.releases.sources import Source
from evostudio.store import undo
from evostudio.store.compaction import compact, preview
from evostudio.store.runs import Rule
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import ALWAYS
from tests.store.histories import random_history
from tests.store.samples import at, fact

RULES = [Rule("day"), Rule("week"), Rule("month"), Rule(None, 3, 9), Rule(None, 1)]


def seen(store, commit):
    views = [at(store, *point, commit=commit) for point in product(range(3), repeat=3)]
    return (
        [set(view.triples()) for view in views],
        [view.prefixes.declared for view in views[::9]],
        [(release.day, release.tag) for release in store.catalog.releases(commit)],
    )


def state(store, commit=None):
    return dict(at(store, 0, 0, 0, commit=commit).timed())


@pytest.mark.parametrize("seed", range(30))
def test_every_kept_version_stays_the_same(tmp_path, seed):
    rule = RULES[seed % len(RULES)]
    with random_history(seed, tmp_path) as store:
        found = compact(store, rule, tmp_path / "new.evo")
        assert found == preview(store, rule)
        kept = [0, *found.kept]
        with Store(tmp_path / "new.evo") as copy, copy.transaction():
            for new, old in enumerate(kept[1:], 1):
                assert seen(copy, new) == seen(store, old)
                assert copy.log.get(new).recorded == store.log.get(old).recorded
                if old - kept[new - 1] > 1:
                    commit = copy.log.get(new)
                    assert len(copy.log.operations(new)) == commit.added + commit.removed
            tags = {name: (v.point, kept[v.commit]) for name, v in copy.catalog.tags().items()}
            assert tags == {name: (v.point, v.commit) for name, v in store.catalog.tags().items()}
            assert copy.catalog.section("queries") == store.catalog.section("queries")
            plans = [Planner(s).release([fact(0)], ALWAYS, (0, 0, 0), True) for s in (store, copy)]
            assert plans[0].displaced == plans[1].displaced
            states = [state(store, old) for old in kept]
            while copy.log.redoable():
                undo.redo(copy)
                assert state(copy) in states
            while copy.log.undoable():
                undo.undo(copy)
                assert state(copy) in states
            assert state(copy) == {}


@pytest.mark.parametrize(
    ("by", "kept"), [("day", (2, 3, 4, 5, 6)), ("week", (4, 5, 6)), ("month", (3, 5, 6))]
)
def test_periods_follow_the_calendar(store, by, kept):
    days = [
        "2019-12-30",
        "2019-12-30T23:59",
        "2019-12-31",
        "2020-01-05",
        "2020-01-06",
        "2021-01-06",
    ]
    for day in days:
        instant = datetime.fromisoformat(day).replace(tzinfo=UTC)
        store.commit(additions([fact(day)]), day, recorded=instant)
    assert preview(store, Rule(by)).kept == kept


def test_an_import_that_was_undone_at_once_vanishes(store, write, tmp_path):
    import_files(store, [Source(write("r.ttl", ":a :b :c ."), 1, "v1")], Options())
    undo.undo(store)
    found = compact(store, Rule(first=1), tmp_path / "new.evo")
    assert (found.commits_after, found.operations_after) == (1, 0)
    with Store(tmp_path / "new.evo") as copy:
        assert (copy.catalog.tags(), Snapshot(copy).prefixes.declared) == ({}, {})


def test_a_copy_that_differs_never_appears(store, tmp_path):
    store.commit(additions([fact(1), fact(2)]), "")
    with store.transaction():
        store.connection.run("delete from operations where position = 1")
    with pytest.raises(ProjectError, match='"2"'):
        compact(store, Rule("day"), tmp_path / "new.evo")
    assert not (tmp_path / "new.evo").exists()


def test_an_empty_project_compacts(store, tmp_path):
    assert compact(store, Rule("day"), tmp_path / "new.evo").kept == ()
