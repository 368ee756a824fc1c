import random

import pytest

from evostudio.changes.operations import Operation, additions
from evostudio.errors import InputError
from evostudio.store.records import Kind
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store, create_store
from evostudio.store.undo import redo, undo
from tests.store.samples import fact, random_boxes, region_of


def state(store):
    return dict(Snapshot(store).timed())


def random_edit(store, rng):
    operations = [
        Operation(rng.random() < 0.6, fact(rng.randrange(3)), region_of(random_boxes(rng, 2, 5)))
        for _ in range(3)
    ]
    return store.edit(operations, f"edit {store.log.head()}")


@pytest.mark.parametrize("seed", range(6))
def test_undo_and_redo_act_as_two_stacks_across_reopening(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "p.evo"
    create_store(path, ["efficacy"]).close()
    done, undone = [], []  # Each holds (commit, state before, state after).
    for _ in range(10):
        with Store(path) as store:
            for action in rng.choices([random_edit, undo, redo], [3, 4, 3], k=6):
                before = state(store)
                source, target = (done, undone) if action is undo else (undone, done)
                if action is random_edit:
                    if commit := random_edit(store, rng):
                        done.append((commit, before, state(store)))
                        undone.clear()
                elif source:
                    target.append(source.pop())
                    commit, old, new = target[-1]
                    assert action(store).message == f"{action.__name__.title()}: {commit.message}"
                    assert state(store) == (old if action is undo else new)
                else:
                    with pytest.raises(InputError, match=f"nothing to {action.__name__}"):
                        action(store)
                assert bool(store.log.undoable()) == bool(done)
                assert bool(store.log.redoable()) == bool(undone)
                gone = store.log.taken_back(store.log.head())
                assert gone.isdisjoint(commit.number for commit, *_ in done)
                assert gone.issuperset(commit.number for commit, *_ in undone)


def test_undo_spares_what_was_there_before(store):
    early = region_of([[(1, 5)]])
    store.edit(additions([fact(1)], early), "early")
    store.edit(additions([fact(1)]), "always")
    undo(store)
    assert state(store) == {fact(1): early}


@pytest.mark.parametrize("seed", range(4))
def test_asking_about_some_commits_agrees_with_asking_about_all(store, seed):
    rng = random.Random(seed)
    for number in range(1, 21):
        target = rng.randrange(number) if rng.random() < 0.8 else 0
        store.commit([], "edit", kind=Kind.REVERT if target else Kind.EDIT, target=target or None)
    for as_of in range(21):
        some = set(rng.sample(range(21), 6))
        assert store.log.taken_back_among(some, as_of) == store.log.taken_back(as_of) & some
