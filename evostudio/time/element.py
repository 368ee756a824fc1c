"""Temporal elements: sets of points in any number of dimensions, in one canonical form.

An element is a step function of its first dimension: sorted cuts, and between them the
element that the remaining dimensions form there. Neighbouring steps always differ, so equal
point sets are equal values. Dimensions that an element does not mention are unbounded, which
lets a project gain a dimension without rewriting anything.
"""

from __future__ import annotations

import json
import operator
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from typing import Any, TypeAlias

Interval = tuple[int | None, int | None]
"""Half-open. `None` is unbounded."""

Box = tuple[Interval, ...]
Point = tuple[int, ...]
UNBOUNDED: Interval = (None, None)

_Node: TypeAlias = "bool | tuple[tuple[int, ...], tuple[_Node, ...]]"


class Element:
    """An immutable set of time points, with the operators of a set."""

    __slots__ = ("_hash", "_node")

    def __init__(self, node: _Node) -> None:
        self._node = node
        self._hash = hash(node)

    @staticmethod
    def box(*intervals: Interval) -> Element:
        """The product of one interval per dimension."""
        element = ALWAYS
        for start, end in reversed(intervals):
            element = element.during(start, end)
        return element

    def during(self, start: int | None, end: int | None) -> Element:
        """This element with a new first dimension, which runs from `start` to `end`."""
        if start is not None and end is not None and start >= end:
            return NEVER
        cuts = [cut for cut in (start, end) if cut is not None]
        steps = [False] * (start is not None) + [self._node] + [False] * (end is not None)
        return Element(_canonical(cuts, steps))

    def __or__(self, other: Element) -> Element:
        return _combined(operator.or_, self, other)

    def __and__(self, other: Element) -> Element:
        return _combined(operator.and_, self, other)

    def __sub__(self, other: Element) -> Element:
        return _combined(operator.gt, self, other)

    def __xor__(self, other: Element) -> Element:
        return _combined(operator.xor, self, other)

    def __le__(self, other: Element) -> bool:
        return not self - other

    def __contains__(self, point: Sequence[int]) -> bool:
        node, dimension = self._node, 0
        while not isinstance(node, bool):
            node = node[1][bisect_right(node[0], point[dimension])]
            dimension += 1
        return node

    def __bool__(self) -> bool:
        return self._node is not False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self._node == other._node

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"Element({list(self.boxes())})"

    @property
    def cuts(self) -> tuple[int, ...]:
        """Where the element changes along its first dimension."""
        return _parts(self._node)[0]

    @property
    def dimensions(self) -> int:
        """How many dimensions it takes to write this element down."""
        return max((len(box) for box in self.boxes()), default=0)

    def section(self, position: int) -> Element:
        """The element that the other dimensions form at one position of the first."""
        cuts, steps = _parts(self._node)
        return Element(steps[bisect_right(cuts, position)])

    def continued(self, position: int, section: Element) -> Element:
        """The same up to `position` of the first dimension, and `section` from there on."""
        cuts, steps = _parts(self._node)
        kept = bisect_right(cuts, position - 1)
        return Element(_canonical([*cuts[:kept], position], [*steps[: kept + 1], section._node]))

    def boxes(self, dimensions: int = 0) -> Iterator[Box]:
        """Disjoint boxes that make up the element, in order, padded to `dimensions`."""
        for box in _boxes(self._node):
            yield box + (UNBOUNDED,) * (dimensions - len(box))

    def along(self, axes: Sequence[int], point: Point) -> Element:
        """The slice through `point` that keeps the dimensions `axes`, in that order."""
        return union(
            Element.box(*(box[axis] for axis in axes))
            for box in self.boxes(len(point))
            if all(
                axis in axes or (point[axis],) in Element.box(interval)
                for axis, interval in enumerate(box)
            )
        )

    def sample(self, dimensions: int) -> Point:
        """Some point of a non-empty element."""
        box = next(self.boxes(dimensions))
        return tuple(a if a is not None else 0 if b is None else b - 1 for a, b in box)

    def to_json(self) -> str:
        """The stored form: `true`, `false`, or `[cuts, steps]`."""
        return json.dumps(self._node, separators=(",", ":"))

    @staticmethod
    def from_json(text: str) -> Element:
        """The inverse of `to_json`."""
        return Element(_frozen(json.loads(text)))


ALWAYS = Element(True)
NEVER = Element(False)


def union(elements: Iterable[Element]) -> Element:
    """All the points of all the elements."""
    return reduce(operator.or_, elements, NEVER)


def partition(whole: Element, elements: Iterable[Element]) -> list[Element]:
    """`whole` cut into pieces that each lie wholly inside or outside every element."""
    pieces = [whole] if whole else []
    for element in elements:
        pieces = [part for piece in pieces for part in (piece & element, piece - element) if part]
    return pieces


def _parts(node: _Node) -> tuple[tuple[int, ...], tuple[_Node, ...]]:
    return ((), (node,)) if isinstance(node, bool) else node


def _canonical(cuts: Sequence[int], steps: Sequence[_Node]) -> _Node:
    changes = [index for index in range(len(cuts)) if steps[index] != steps[index + 1]]
    if not changes and isinstance(steps[0], bool):
        return steps[0]
    return tuple(cuts[i] for i in changes), (steps[0], *(steps[i + 1] for i in changes))


# A history has few distinct elements, so nearly every combination has been seen before.
@lru_cache(maxsize=1 << 16)
def _combined(rule: Callable[[bool, bool], bool], left: Element, right: Element) -> Element:
    return Element(_combine(rule, left._node, right._node))


def _combine(rule: Callable[[bool, bool], bool], left: _Node, right: _Node) -> _Node:
    if isinstance(left, bool) and isinstance(right, bool):
        return rule(left, right)
    (left_cuts, left_steps), (right_cuts, right_steps) = _parts(left), _parts(right)
    cuts = sorted({*left_cuts, *right_cuts})
    steps = [_combine(rule, left_steps[0], right_steps[0])]
    for cut in cuts:
        a, b = left_steps[bisect_right(left_cuts, cut)], right_steps[bisect_right(right_cuts, cut)]
        steps.append(_combine(rule, a, b))
    return _canonical(cuts, steps)


def _boxes(node: _Node) -> Iterator[Box]:
    if isinstance(node, bool):
        yield from [()] * node
        return
    bounds = (None, *node[0], None)
    for index, step in enumerate(node[1]):
        for rest in _boxes(step):
            yield ((bounds[index], bounds[index + 1]), *rest)


def _frozen(data: Any) -> _Node:
    return data if isinstance(data, bool) else (tuple(data[0]), tuple(map(_frozen, data[1])))
