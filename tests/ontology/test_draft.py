import random
from itertools import product

import pytest

from evostudio.changes.operations import Operation
from evostudio.ontology.draft import Draft
from tests.store.samples import at, ex, random_boxes, region_of, scratch_store

TERMS = [ex("a"), ex("b")]
TRIPLES = list(product(TERMS, repeat=3))


@pytest.mark.parametrize("seed", range(10))
def test_a_draft_reads_as_the_store_does_after_the_same_operations(seed):
    rng = random.Random(seed)
    stored, pending = (
        [
            Operation(rng.random() < 0.6, rng.choice(TRIPLES), region_of(random_boxes(rng, 2, 4)))
            for _ in range(10)
        ]
        for _ in range(2)
    )
    with scratch_store(["efficacy"]) as store:
        store.commit(stored, "Stored")
        draft = Draft(at(store, 1, 2))
        draft.apply(pending)
        store.commit(pending, "Pending")
        real = at(store, 1, 2)
        for pattern in product([None, *TERMS], repeat=3):
            assert dict(draft.timed(*pattern)) == dict(real.timed(*pattern))
            assert sorted(draft.triples(*pattern)) == sorted(real.triples(*pattern))
        assert sorted(draft.values(TERMS, TERMS[:1])) == sorted(real.values(TERMS, TERMS[:1]))
        assert len(draft) == len(real)
        store.commit([operation.inverse() for operation in draft.operations()], "Back")
        assert dict(at(store, 1, 2).timed()) == dict(at(store, 1, 2, commit=1).timed())
