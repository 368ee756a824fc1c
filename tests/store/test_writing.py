from random import Random

import pytest

from evostudio.changes.operations import Operation
from evostudio.store import writing
from tests.store.samples import fact, random_boxes, region_of, scratch_store


def history(seed):
    """The log and the stamps after long runs of operations, with triples repeated in them."""
    rng = Random(seed)
    with scratch_store() as store:
        for _ in range(4):
            runs = [(rng.random() < 0.7, region_of(random_boxes(rng, 1, 5))) for _ in range(3)]
            operations = [
                Operation(adds, fact(value), region)
                for adds, region in runs
                for value in rng.choices(range(25), k=10)
            ]
            store.commit(operations, "edit")
        return [store.log.operations(number) for number in range(1, 5)], list(store.stamped())


@pytest.mark.parametrize("seed", range(5))
def test_the_size_of_a_batch_changes_nothing(monkeypatch, seed):
    expected = history(seed)
    for size in (1, 3):
        monkeypatch.setattr(writing, "_BATCH", size)
        assert history(seed) == expected
