from evostudio.changes.operations import additions, deletions
from evostudio.store.survey import predicates
from tests.store.samples import ex


def test_predicates_are_those_ever_used(store):
    assert predicates(store) == []
    triples = [(ex(n), ex(f"p{n % 3}"), ex("o")) for n in range(9)]
    store.commit(additions(triples), "add")
    store.commit(deletions(triples), "remove")
    assert sorted(predicates(store)) == [ex("p0"), ex("p1"), ex("p2")]
