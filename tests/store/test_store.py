import random
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from itertools import product

import pytest

from evostudio.changes.operations import Operation, additions, deletions
from evostudio.errors import Cancelled, InputError
from evostudio.store import commits
from evostudio.store import store as store_module
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import ALWAYS, NEVER, Element
from tests.store.samples import at, dump, ex, fact, random_boxes, region_of, scratch_store

SIZE = 4
TRIPLES = list(product([ex("a"), "_:b"], [ex("p"), ex("q")], [ex("a"), "_:b", '"é\\u0000"@fr']))


def covers(boxes, point):
    return any(
        all(
            (a is None or a <= x) and (b is None or x < b)
            for x, (a, b) in zip(point, box, strict=True)
        )
        for box in boxes
    )


def random_history(store, rng, points):
    """Commit random operations. Returns, for each commit, the (triple, point) pairs that hold."""
    states = [set()]
    for _ in range(8):
        state, operations = set(states[-1]), []
        for _ in range(rng.randint(0, 4)):
            adds, boxes = rng.random() < 0.6, random_boxes(rng, len(points[0]), SIZE)
            for triple in rng.choices(TRIPLES, k=rng.randint(1, 5)):
                operations.append(Operation(adds, triple, region_of(boxes)))
                covered = {(triple, point) for point in points if covers(boxes, point)}
                state = state | covered if adds else state - covered
        store.commit(operations, "edit")
        states.append(state)
    return states


@pytest.fixture(params=list(product((1, 2, 3), range(8))), ids=str, scope="module")
def history(request):
    dimensions, seed = request.param
    points = list(product(range(SIZE), repeat=dimensions))
    with scratch_store(["second", "third"][: dimensions - 1]) as store:
        yield store, points, random_history(store, random.Random(seed), points)


def test_every_snapshot_is_the_models(history):
    store, points, states = history
    rng = random.Random(0)
    for (commit, state), point in product(enumerate(states), points):
        snapshot = at(store, *point, commit=commit)
        expected = sorted(triple for triple, where in state if where == point)
        assert sorted(snapshot.triples()) == expected
        assert len(snapshot) == len(expected)
        probe = rng.choice(TRIPLES)
        assert (probe in snapshot) == (probe in expected) == (point in snapshot.validity(probe))
        pattern = [rng.choice([term, None]) for term in probe]
        assert sorted(snapshot.triples(*pattern)) == [
            t for t in expected if all(a in (None, b) for a, b in zip(pattern, t, strict=True))
        ]
        assert sorted(snapshot.values([probe[0]], [probe[1]])) == [
            triple for triple in expected if triple[:2] == probe[:2]
        ]


def test_the_log_rebuilds_every_stamp_and_holds_only_what_had_an_effect(history):
    store, _, states = history
    stamps, valid = defaultdict(lambda: NEVER), defaultdict(lambda: NEVER)
    for commit in range(1, len(states)):
        for adds, triple, region in store.log.operations(commit):
            assert region
            assert region & valid[triple] == (NEVER if adds else region)
            valid[triple] ^= region
            stamps[triple] ^= region.during(commit, None)
    assert sorted(store.stamped(), key=lambda row: row[0]) == sorted(stamps.items())


def test_commits_count_and_name_what_they_changed(history):
    store, _, states = history
    about = []
    for commit in store.log.commits():
        old, new = states[commit.number - 1], states[commit.number]
        assert commit.added == len({triple for triple, _ in new - old})
        assert commit.removed == len({triple for triple, _ in old - new})
        about += [commit] * any(ex("a") in triple for triple, _ in old ^ new)
    assert list(commits.find(store, commits.Filter(entity=ex("a")))) == about


def test_an_edit_without_effect_leaves_no_trace(store):
    store.edit(additions([fact(1)]), "add")
    before = dump(store)
    useless = [*additions([fact(1), fact(2)]), *deletions([fact(2), fact(3)])]
    assert store.edit([*useless, Operation(True, fact(4), NEVER)], "nothing") is None
    assert dump(store) == before
    assert store.edit(additions([fact(2)], Element.box((5, 9))), "add").number == 2
    assert at(store, 0).validity(fact(2)) == Element.box((5, 9))


@pytest.mark.parametrize("stage", [0, 0.2, 0.6, 0.7, 1])
def test_a_cancelled_commit_leaves_no_trace(store, stage):
    def cancel(fraction, step):
        if fraction >= stage:
            raise Cancelled

    before = dump(store)
    with pytest.raises(Cancelled):  # Enough rows for the indexes to be dropped meanwhile.
        store.commit(additions(map(fact, range(6000))), "large", progress=cancel)
    assert dump(store) == before
    assert store.connection.rows("select 1 from sqlite_master where name = 'triples_spo'")
    store.commit(additions([fact(1)], Element.box((3, None))), "small")
    assert (len(at(store, 2)), len(at(store, 3))) == (0, 1)


def test_a_later_dimension_finds_everything_valid_throughout(store):
    store.commit(additions([fact(1)], Element.box((5, None))), "add")
    store.catalog.add_dimension("efficacy")
    assert [len(at(store, *point)) for point in [(5, -9), (5, 9), (4, 9)]] == [1, 1, 0]


@pytest.mark.parametrize("name", ["", "two words", "1st", "Valid", "transaction", "a=b"])
def test_bad_dimension_names_are_refused(store, name):
    with pytest.raises(InputError, match="dimension"):
        store.catalog.add_dimension(name)


def test_two_connections_see_each_others_commits_and_snapshots_stay_put(store):
    store.commit(additions([fact(1)]), "first")
    early = Snapshot(store)
    with Store(store.path) as other:
        other.commit(deletions([fact(1)]) + additions([fact(2)]), "second")
    assert store.commit(additions([fact(3)]), "third").number == 3
    assert list(early.triples()) == [fact(1)]
    assert set(Snapshot(store).triples()) == {fact(2), fact(3)}
    assert Snapshot(store).validity(fact(2)) == ALWAYS


def test_instants_never_run_backwards(store, monkeypatch):
    first = store.commit([], "first")

    class Earlier(datetime):
        @classmethod
        def now(cls, zone):
            return first.recorded - timedelta(days=1)

    monkeypatch.setattr(store_module, "datetime", Earlier)
    assert store.commit([], "second").recorded == first.recorded
    with pytest.raises(InputError, match="before the last"):
        store.commit([], "old", recorded=datetime(2000, 1, 1, tzinfo=UTC))
    with pytest.raises(InputError, match="future"):
        store.commit([], "new", recorded=first.recorded + timedelta(days=1))


def test_messages_stay_text(store):
    assert store.commit([], "'); -- 船\n?").message == "'); -- 船\n?"
    assert store.commit([], "caf\udce9").message == "caf?"
