import random
import sys
from itertools import combinations, product

import pytest

from evostudio.diff.triples import compare
from evostudio.rdf import blanks
from evostudio.rdf.blanks import canonical
from tests.rdf.graphs import disguised, ex, oracle, random_graph, rdf_list

P, Q = ex("p"), ex("q")


def edges(pairs):
    return [(f"_:n{a}", P, f"_:n{b}") for a, b in pairs]


def both_ways(pairs):
    return edges(sorted({pair for a, b in pairs for pair in ((a, b), (b, a))}))


def ring(size, start=0):
    return [(start + index, start + (index + 1) % size) for index in range(size)]


def torus(steps):
    cells = product(range(4), range(4), steps)
    return both_ways((4 * x + y, 4 * ((x + a) % 4) + (y + b) % 4) for x, y, (a, b) in cells)


def restriction(node, filler):
    return [(ex("A"), P, node), (node, Q, ex(filler))]


SYMMETRIC = {
    "ring": edges(ring(60)),
    "clique": both_ways(combinations(range(9), 2)),
    "star": edges((0, leaf) for leaf in range(1, 300)),
    "rings on a hub": edges([*ring(3), *ring(3, 3), *ring(6, 6), *((99, n) for n in range(12))]),
    # These two have the same local structure everywhere, and only a search tells them apart.
    "rook": torus([(0, 1), (0, 2), (1, 0), (2, 0)]),
    "shrikhande": torus([(0, 1), (1, 0), (1, 1)]),
}


@pytest.mark.parametrize("name", SYMMETRIC)
def test_symmetric_groups_are_recognised_in_disguise(name):
    rng, triples = random.Random(0), SYMMETRIC[name]
    assert len({frozenset(canonical(disguised(triples, rng))) for _ in range(8)}) == 1
    assert len(set(canonical(triples))) == len(triples)


def test_lookalike_groups_differ():
    assert len(compare(SYMMETRIC["rook"], SYMMETRIC["shrikhande"]).added) == 96
    assert len(compare(edges(ring(6)), edges(ring(3) + ring(3, 3))).added) == 6


def test_labels_depend_on_content_alone():
    rng = random.Random(1)
    for _ in range(300):
        triples = random_graph(rng)
        assert set(canonical(disguised(triples, rng))) == set(canonical(triples))
        assert oracle(canonical(triples)) == oracle(triples)


def test_graphs_are_equal_exactly_when_isomorphic():
    rng, pairs = random.Random(2), set()
    for _ in range(600):
        size = rng.randint(3, 5)  # Two permutations give every node the same degree.
        links = {pair for _ in range(2) for pair in enumerate(rng.sample(range(size), size))}
        pairs.add((frozenset(canonical(edges(links))), oracle(edges(links))))
    assert 30 < len(pairs) == len({ours for ours, _ in pairs}) == len({it for _, it in pairs})


def test_twins_stay_twins():
    one = restriction("_:a", "B")
    delta = compare(one, one + restriction("_:b", "B"))
    assert (len(delta.added), delta.removed) == (2, [])


def test_a_repeated_triple_changes_nothing():
    one = restriction("_:a", "B")
    assert set(canonical(one + one)) == set(canonical(one))


def test_a_change_touches_one_group():
    rest = [t for index in range(20) for t in restriction(f"_:r{index}", f"C{index}")]
    new = disguised(rest + restriction("_:a", "New"), random.Random(0))
    delta = compare(rest + restriction("_:a", "Old"), new)
    assert oracle(delta.removed) == oracle(restriction("_:a", "Old"))
    assert oracle(delta.added) == oracle(restriction("_:a", "New"))


def test_known_groups_keep_their_labels_and_reserved_ones_are_avoided():
    known = blanks.separate(restriction("_:kept", "B"))[1]
    groups = blanks.separate(restriction("_:a", "B") + restriction("_:b", "B"))[1]
    reserved = groups[0].named_by_content(0).nodes
    [kept], [new] = (group.nodes for group in blanks.match(groups, known, reserved))
    assert kept == "_:kept"
    assert new not in [kept, *reserved]


def lines_run(triples):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        canonical(triples)
    finally:
        sys.settrace(previous)
    return count


def test_the_work_on_a_list_is_linear():
    short, long = (lines_run(rdf_list(['"same"'] * size)) for size in (200, 2000))
    assert long < 11 * short
