import random

import pytest

from evostudio.changes.operations import Operation
from evostudio.changes.reduction import reduce
from evostudio.store import commits, ranges
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import create_store
from evostudio.time.element import ALWAYS, Element
from tests.turtle import ex

TRIPLES = [(ex(name), ex("p"), ex("o")) for name in "abc"]


@pytest.fixture(params=range(8))
def history(request, tmp_path):
    chance = random.Random(request.param)

    def operation():
        region = Element.box(*(sorted(chance.sample(range(5), 2)) for _ in range(2)))
        return Operation(chance.random() < 0.6, chance.choice(TRIPLES), region)

    with create_store(tmp_path / "p.evo", ["efficacy"]) as store:
        for _ in range(8):
            store.commit([operation() for _ in range(4)], "Edit")
        yield store


def test_a_range_reduces_as_its_operations_do(history):
    span = ranges.Range(3, 7)
    raw = [operation for number in range(3, 8) for operation in history.log.operations(number)]
    assert ranges.spelled(history, list(ranges.raw(history, span))) == raw
    assert ranges.count(history, span) == len(raw)
    assert set(ranges.spelled(history, ranges.reduced(history, span))) == set(reduce(raw))


@pytest.mark.parametrize("seed", range(4))
def test_triples_that_share_regions_and_fates_reduce_as_their_operations_do(seed, tmp_path):
    chance = random.Random(seed)
    triples = [(ex(f"s{n % 5}"), ex("p"), ex(f"o{n}")) for n in range(40)]
    regions = ALWAYS, Element.box((0, 2)), Element.box((1, None))
    with create_store(tmp_path / "p.evo") as store:
        for _ in range(10):
            picks = ([chance.choice(x) for x in ((True, False), triples, regions)] for _ in triples)
            store.commit([Operation(*pick) for pick in picks], "Edit")
        for first, last, entity in ((1, 10, None), (4, 9, None), (2, 10, ex("s3"))):
            raw = [op for n in range(first, last + 1) for op in store.log.operations(n)]
            wanted = reduce(op for op in raw if entity in (None, op.triple[0]))
            found = ranges.spelled(store, ranges.reduced(store, ranges.Range(first, last, entity)))
            assert (set(found), len(found)) == (set(wanted), len(wanted))
            assert [op.adds for op in found] == sorted(op.adds for op in found)


def test_the_net_effect_is_the_difference_of_the_ends(history):
    before, after = (Snapshot(history, Version((0, 0), number)) for number in (2, 7))
    expected = {Operation(True, t, after.validity(t) - before.validity(t)) for t in TRIPLES}
    expected |= {Operation(False, t, before.validity(t) - after.validity(t)) for t in TRIPLES}
    found = ranges.spelled(history, ranges.reduced(history, ranges.Range(3, 7), net=True))
    assert set(found) == {operation for operation in expected if operation.region}


def test_who_added_a_triple_is_the_last_commit_before_which_it_was_absent(history):
    for triple in TRIPLES:
        there = [triple in Snapshot(history, Version((2, 2), number)) for number in range(9)]
        for number in range(9):
            expected = max(n for n in range(number + 1) if not there[n]) + 1
            found = commits.added_by(history, triple, Version((2, 2), number))
            assert (found and found.number) == (expected if there[number] else None)
