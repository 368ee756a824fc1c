"""Each kind of equivalence, against running the logs on every base at every point."""

import random
from functools import cache
from itertools import chain, combinations, product

import pytest

from evostudio.changes.equivalence import Condition, difference, reduced
from evostudio.changes.operations import Operation
from evostudio.changes.reduction import effect_of
from evostudio.rdf.vocabulary import SUBCLASS_OF, SUBPROPERTY_OF, TYPE
from evostudio.time.element import ALWAYS
from tests.store.samples import random_boxes, region_of
from tests.turtle import triples

POOLS = [
    triples(":a rdfs:subClassOf :b, :c . :b rdfs:subClassOf :c . :i a :a, :c ."),
    triples(":a rdfs:subClassOf :a, :b, :c . :b rdfs:subClassOf :a, :c ."),
    triples(":a rdfs:subPropertyOf :b, :c . :b rdfs:subPropertyOf :c . :i a :a, :b ."),
]
CYCLIC = POOLS[1]
POINTS = list(product(range(2), repeat=2))


def subsets(items):
    sizes = range(len(items) + 1)
    return list(map(frozenset, chain.from_iterable(combinations(items, n) for n in sizes)))


@cache
def closure(graph):
    rules = {(SUBCLASS_OF, SUBCLASS_OF), (SUBPROPERTY_OF, SUBPROPERTY_OF), (TYPE, SUBCLASS_OF)}
    more = {(s, p, z) for s, p, o in graph for x, q, z in graph if o == x and (p, q) in rules}
    return graph if more <= graph else closure(graph | more)


def at(log, point):
    return [(adds, triple) for adds, triple, region in log if point in region]


def run(steps, base, semantic):
    for adds, triple in steps:
        base = base | {triple} if adds else base - {triple}
    return closure(base) if semantic else base


def random_log(rng, pool, timed):
    region = lambda: region_of(random_boxes(rng, 2, 2)) if timed else ALWAYS  # noqa: E731
    return [
        Operation(rng.random() < 0.7, rng.choice(pool), region()) for _ in range(rng.randrange(9))
    ]


def situations(kind, timed, count):
    rng = random.Random(f"{kind} {timed}")
    for _ in range(count):
        pool = rng.choice(POOLS)
        one, two, three, *_ = rng.sample(pool, 3)
        present = frozenset(rng.choice(subsets([one, two]))) if kind != "universal" else frozenset()
        absent = rng.choice(subsets([three])) if kind == "conditional" else frozenset()
        bases = [base for base in subsets(pool) if present <= base and not absent & base]
        condition = Condition(present, absent, closed=kind == "over")
        yield (
            rng,
            pool,
            random_log(rng, pool, timed),
            condition,
            [present] if kind == "over" else bases,
        )


def every_kind(test):
    test = pytest.mark.parametrize("kind", ["universal", "conditional", "over"])(test)
    test = pytest.mark.parametrize("semantic", [False, True])(test)
    return pytest.mark.parametrize("timed", [False, True])(test)


@every_kind
def test_the_verdict_is_right_and_the_witness_shows_it(kind, semantic, timed):
    verdicts = set()
    for rng, pool, first, condition, bases in situations(kind, timed, 120):
        second = [op for op in first if rng.random() < 0.8] + random_log(rng, pool, timed)[7:]
        same = all(
            run(at(first, point), base, semantic) == run(at(second, point), base, semantic)
            for point in POINTS
            for base in bases
        )
        found = difference(effect_of(first), effect_of(second), condition, semantic)
        assert (found is None) == same
        verdicts.add(same)
        if found:
            base = condition.present | ({found.triple} if found.in_base else set())
            assert base in bases
            assert found.region
            for point in filter(found.region.__contains__, POINTS):
                left = [
                    found.triple in run(at(log, point), base, semantic) for log in (first, second)
                ]
                assert left == [found.left_by_first, not found.left_by_first]
    assert verdicts == {True, False}


@every_kind
def test_a_reduction_is_equivalent_and_minimal(kind, semantic, timed):
    for _, pool, log, condition, bases in situations(kind, timed, 40):
        short = reduced(effect_of(log), condition, semantic).operations()
        assert short == sorted(short, key=lambda operation: operation.adds)
        for point in POINTS if timed else POINTS[:1]:
            wanted = [run(at(log, point), base, semantic) for base in bases]
            steps = at(short, point)
            assert [run(steps, base, semantic) for base in bases] == wanted
            # Round a cycle, what is promised is that no operation can be spared.
            choices = steps if semantic and pool is CYCLIC else list(product([False, True], pool))
            for shorter in chain.from_iterable(combinations(choices, n) for n in range(len(steps))):
                assert any(
                    run(shorter, b, semantic) != w for b, w in zip(bases, wanted, strict=True)
                )
