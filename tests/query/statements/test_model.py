"""Random histories of scripts and edits, against a model that keeps one graph for each point."""

import random
from collections import defaultdict
from itertools import product

import pytest

from evostudio import Project
from evostudio.store.store import Store
from evostudio.time.days import day_of
from evostudio.time.element import NEVER
from tests.store.samples import at, ex, random_boxes, scratch_store

SIZE = 3
POINTS = list(product(range(SIZE), repeat=3))
NODES, VERBS, VARIABLES = [ex(n) for n in "abc"], [ex("p"), ex("q")], ["?x", "?y", "?z"]


def random_time(rng):
    boxes = random_boxes(rng, 3, SIZE)

    def spelled(start, end):
        if start is None:
            return "ALWAYS" if end is None else f"UNTIL {2000 + end}"
        return f"FROM {2000 + start}" if end is None else f"[{2000 + start}, {2000 + end})"

    inside = {p for box in boxes for p in product(*(range(a or 0, b or SIZE) for a, b in box))}
    return " + ".join(" x ".join(spelled(*each) for each in box) for box in boxes), inside


def random_triples(rng, count, variables=()):
    ends = [*NODES, *variables, *variables]
    return [(rng.choice(ends), rng.choice(VERBS), rng.choice(ends)) for _ in range(count)]


def turtle(triples):
    return " ".join(f"{s} {p} {o} ." for s, p, o in triples)


def random_statement(rng, model):
    """Apply a statement to the model, by trying every binding at every point, and spell it."""
    time, inside = random_time(rng)
    if rng.random() < 0.4:
        new = random_triples(rng, 5)
        for point in inside:
            model[point] |= set(new)
        return f"INSERT DATA {{ {turtle(new)} }} VALID {time}"
    old, where = (random_triples(rng, rng.randint(n, n + 1), VARIABLES) for n in (1, 0))
    used = sorted({term for triple in old + where for term in triple if term[0] == "?"})
    new = random_triples(rng, rng.randint(0, 2), used)
    unequal = used[:2] if len(used) > 1 and rng.random() < 0.5 else None
    for point in inside:
        gone, come = set(), {t for t in new if not set(t) & set(used)}
        for values in product(NODES, repeat=len(used)):
            named = dict(zip(used, values, strict=True))
            a, b, c = ({tuple(named.get(x, x) for x in t) for t in ts} for ts in (old, where, new))
            if a | b <= model[point] and not (unequal and values[0] == values[1]):
                gone, come = gone | a, come | c
        model[point] = model[point] - gone | come
    test = f"FILTER({' != '.join(unequal)})" if unequal else ""
    head = f"UPDATE {{ {turtle(old)} }} SET {{ {turtle(new)} }}"
    head = head if new else f"DELETE {{ {turtle(old)} }}"
    return f"{head} VALID {time} WHERE {{ {test} {turtle(where)} }}"


def random_change(rng, project, model):
    known = sorted(set().union(*model.values()))
    if not known or rng.random() < 0.8:
        project.run(" ;\n".join(random_statement(rng, model) for _ in range(rng.randint(1, 4))))
        return
    triple, (time, inside) = rng.choice(known), random_time(rng)
    project.set_validity(" ".join(triple), time)
    for point in POINTS:
        model[point] = model[point] | {triple} if point in inside else model[point] - {triple}


def stamps_from_log(store: Store):
    stamps = defaultdict(lambda: NEVER)
    for commit in range(1, store.log.head() + 1):
        for adds, triple, region in store.log.operations(commit):
            since = region.during(commit, None)
            stamps[triple] = stamps[triple] | since if adds else stamps[triple] - since
    return stamps


@pytest.mark.parametrize("seed", range(25))
def test_every_snapshot_is_the_models_and_the_log_rebuilds_the_stamps(seed):
    rng, model = random.Random(seed), {point: set() for point in POINTS}
    with scratch_store(["efficacy", "applicability"]) as store:
        states = []
        for _ in range(8):
            random_change(rng, Project._over(store), model)
            states.append((store.log.head(), {point: set(model[point]) for point in POINTS}))
        assert store.log.head() > 1
        for (commit, state), point in product(states, POINTS):
            snapshot = at(store, *(day_of(2000 + n) for n in point), commit=commit)
            assert set(snapshot.triples()) == state[point]
        assert dict(store.stamped()) == stamps_from_log(store)
