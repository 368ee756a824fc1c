from evostudio.changes.operations import additions, deletions
from evostudio.store.survey import ChangeDays, predicates
from evostudio.time.element import Element
from tests.store.samples import ex, fact


def test_predicates_are_those_ever_used(store):
    assert predicates(store) == []
    triples = [(ex(n), ex(f"p{n % 3}"), ex("o")) for n in range(9)]
    store.commit(additions(triples), "add")
    store.commit(deletions(triples), "remove")
    assert sorted(predicates(store)) == [ex("p0"), ex("p1"), ex("p2")]


def test_change_days_follow_later_commits(store):
    store.catalog.add_dimension("efficacy")
    days = ChangeDays(store)
    store.commit(additions([fact(1)], Element.box((10, 20))), "add")
    assert (days.along(0), days.along(1)) == ([10, 20], [])
    store.commit(deletions([fact(1)], Element.box((15, None), (7, None))), "remove")
    assert (days.along(0), days.along(1)) == ([10, 15, 20], [7])
