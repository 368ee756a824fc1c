"""Temporal elements against plain sets of points."""

import operator
import random
from itertools import permutations, product

import pytest

from evostudio.time.element import ALWAYS, NEVER, Element, partition, union

# Cuts fall on 0 to 3, so -1 and 3 stand for the two unbounded ends.
AXIS = range(-1, 4)
BOUNDS = (None, None, 0, 1, 2, 3)
RULES = (operator.or_, operator.and_, operator.sub, operator.xor)

pytestmark = pytest.mark.parametrize("dimensions", [1, 2, 3])


def grid(dimensions):
    return product(AXIS, repeat=dimensions)


def box_points(box):
    sides = [[x for x in AXIS if (a is None or a <= x) and (b is None or x < b)] for a, b in box]
    return set(product(*sides))


def points_of(element, dimensions):
    return {point for point in grid(dimensions) if point in element}


def samples(dimensions, count=120):
    """Random elements, each with the set that the same steps give."""
    rng = random.Random(dimensions)
    for _ in range(count):
        element, points = NEVER, set()
        for _ in range(rng.randint(1, 6)):
            box = [(rng.choice(BOUNDS), rng.choice(BOUNDS)) for _ in range(dimensions)]
            rule = rng.choice((operator.or_, *RULES))
            element, points = rule(element, Element.box(*box)), rule(points, box_points(box))
        yield element, points


def from_points(points):
    def side(x):
        return (None if x == AXIS[0] else x, None if x == AXIS[-1] else x + 1)

    return union(Element.box(*map(side, point)) for point in points)


def test_operators_agree_with_sets(dimensions):
    found = list(samples(dimensions))
    for (a, a_points), (b, b_points) in zip(found, reversed(found), strict=True):
        assert bool(a) == bool(a_points)
        assert (a <= b) == (a_points <= b_points)
        assert (a == b) == (a_points == b_points)
        for rule in RULES:
            assert points_of(rule(a, b), dimensions) == rule(a_points, b_points)


def test_equal_point_sets_are_equal_values(dimensions):
    rng = random.Random(0)
    for element, points in samples(dimensions, 50):
        rebuilt = from_points(rng.sample(sorted(points), len(points)))
        assert rebuilt == element
        assert (hash(rebuilt), rebuilt.to_json()) == (hash(element), element.to_json())
        assert element | (ALWAYS - element) == ALWAYS


def test_boxes_are_disjoint_and_cover_the_element(dimensions):
    for element, points in samples(dimensions):
        covered = [point for box in element.boxes(dimensions) for point in box_points(box)]
        assert sorted(covered) == sorted(points)
        assert not element or element.sample(dimensions) in element


def test_the_stored_form_reads_back(dimensions):
    for element, _ in samples(dimensions):
        assert Element.from_json(element.to_json()) == element


def test_an_unbounded_last_dimension_is_not_recorded(dimensions):
    box = [(0, 2)] * dimensions
    assert Element.box(*box, (None, None)) == Element.box(*box)
    assert Element.box(*box, (None, None)).dimensions == dimensions


def test_sections_and_continuations(dimensions):
    for element, points in samples(dimensions):
        section = element.section(0)
        assert points_of(section, dimensions - 1) == {p[1:] for p in points if p[0] == 0}
        expected = {p for p in grid(dimensions) if (p if p[0] < 2 else (0, *p[1:])) in points}
        assert element.continued(2, section) == from_points(expected)


def test_slices_keep_the_chosen_axes(dimensions):
    through = (1,) * dimensions
    for element, points in samples(dimensions, 30):
        for axes in permutations(range(dimensions), max(1, dimensions - 1)):
            fixed = set(range(dimensions)) - set(axes)
            on_slice = [p for p in points if all(p[axis] == 1 for axis in fixed)]
            expected = {tuple(p[axis] for axis in axes) for p in on_slice}
            assert element.along(axes, through) == from_points(expected)


def test_a_partition_never_straddles_an_element(dimensions):
    elements = [element for element, _ in samples(dimensions, 8)]
    pieces = partition(ALWAYS, elements)
    assert sorted(p for e in pieces for p in points_of(e, dimensions)) == list(grid(dimensions))
    assert all(piece <= e or not piece & e for piece in pieces for e in elements)
