from itertools import product
from random import Random

import pytest

from evostudio.changes.evolution import LIFESPAN
from evostudio.changes.operations import Operation, additions, deletions
from evostudio.store.sizes import ChangeDays
from evostudio.store.undo import undo
from evostudio.time.element import Element
from tests.store.samples import at, ex, fact, random_boxes, region_of, scratch_store

SIZE = 5


@pytest.mark.parametrize("seed", range(12))
def test_sizes_and_days_are_those_of_the_triples(seed):
    rng, dimensions = Random(seed), 1 + seed % 2
    triples = [*map(fact, range(5)), (ex("s"), LIFESPAN, '"declared"')]
    with scratch_store(["efficacy"][: dimensions - 1]) as store:
        days = ChangeDays(store.connection, store.times)
        for number in range(10):
            regions = [
                region_of(random_boxes(rng, rng.randint(1, dimensions), SIZE)) for _ in "abc"
            ]
            operations = [Operation(rng.random() < 0.7, rng.choice(triples), r) for r in regions]
            undo(store) if number % 4 == 3 else store.commit(operations, "edit")
            boxes = [box for _, stamp in store.stamped() for box in stamp.boxes(dimensions + 1)]
            for axis in range(dimensions):
                ends = {end for box in boxes for end in box[axis + 1]}
                assert days.along(axis) == sorted(ends - {None})
        for commit, *point in product(range(11), *[range(SIZE)] * dimensions):
            snapshot = at(store, *point, commit=commit)
            assert len(snapshot) == len(list(snapshot.triples()))


def test_days_beyond_64_bits_count_exactly(store):
    far = 10**20
    store.commit(additions([fact(1), fact(2)], Element.box((-far, far))), "add")
    store.commit(deletions([fact(1)], Element.box((5, None))), "remove")
    days = -far - 1, -far, 5, far - 1, far
    assert [len(at(store, day)) for day in days] == [0, 2, 1, 1, 0]
    assert ChangeDays(store.connection, store.times).along(0) == [-far, 5, far]
