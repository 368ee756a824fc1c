"""The vertical half of the layout: rows in an order with few crossings, packed into lanes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from evostudio.evolution.layout.columns import Span

_CLEARANCE = 14
_SIFT_WITHIN, _ROUNDS = 24, 2


class Tie(NamedTuple):
    """An upright line at `x` between two rows, which crosses the rows that lie between."""

    one: int
    other: int
    x: float


_Ties = list[list[tuple[int, float]]]


def assign_lanes(spans: Sequence[Span], ties: Sequence[Tie]) -> list[float]:
    """The lane of each row. Rows that no ties connect go in bands, half a lane apart."""
    around: _Ties = [[] for _ in spans]
    for one, other, x in ties:
        if one != other:
            around[one].append((other, x))
            around[other].append((one, x))
    lanes: dict[int, float] = {}
    floor = 0.0
    for row in range(len(spans)):
        if row not in lanes:
            group = list(_tree(row, around))
            root = max(group, key=lambda each: len(around[each]))
            order = _sifted(_nested(root, spans, around), spans, around)
            lanes |= {each: floor + lane for each, lane in _packed(order, spans, root).items()}
            floor = max(lanes[each] for each in group) + 1.5
    return [lanes[row] for row in range(len(spans))]


def _tree(root: int, around: _Ties) -> dict[int, list[tuple[int, float]]]:
    """The children of each row in a spanning tree, parents first."""
    children: dict[int, list[tuple[int, float]]] = {root: []}
    rows = [root]
    for row in rows:
        for other, x in around[row]:
            if other not in children:
                children[other] = []
                children[row].append((other, x))
                rows.append(other)
    return children


def _nested(root: int, spans: Sequence[Span], around: _Ties) -> list[int]:
    """A spanning tree's branches on both sides of their stem, those that obstruct least inmost."""
    children = _tree(root, around)
    blocks: dict[int, list[int]] = {}
    for row in reversed(children):
        above: list[int] = []
        below: list[int] = []
        xs = {x for _, x in children[row]}
        obstructed = {c: sum(_covers(spans[c], x) for x in xs) for c, _ in children[row]}
        for level in sorted(set(obstructed.values())):
            peers = sorted(child for child, count in obstructed.items() if count == level)
            # Peers keep their order from top to bottom, which is that of their labels.
            half = (sum(len(blocks[peer]) for peer in peers) + len(below) - len(above)) / 2
            upper: list[int] = []
            for block in map(blocks.pop, peers):
                (upper if len(upper) + len(block) / 2 < half else below).extend(block)
            above = upper + above
        blocks[row] = [*above, row, *below]
    return blocks[root]


def _sifted(order: list[int], spans: Sequence[Span], around: _Ties) -> list[int]:
    """Move each row in turn to the nearby place where it leaves the fewest crossings."""
    for _ in range(_ROUNDS):
        before = order[:]
        for row in before:
            places = {each: place for place, each in enumerate(order)}
            best = min(_best_move(order, places, row, way, spans, around) for way in (-1, 1))
            order.insert(best[2], order.pop(places[row]))
        if order == before:
            break
    return order


def _best_move(
    order: list[int], places: dict[int, int], row: int, way: int, spans: Sequence[Span], ties: _Ties
) -> tuple[int, int, int]:
    """The change in crossings, the distance and the new place."""
    start, change = places[row], 0
    best = 0, 0, start
    for distance in range(1, _SIFT_WITHIN):
        place = start + way * distance
        if not 0 <= place < len(order):
            break
        passed = order[place]
        for mover, obstacle, sign in (row, passed, 1), (passed, row, -1):
            for other, x in ties[mover]:
                if other != obstacle and _covers(spans[obstacle], x):
                    change += -sign if (places[other] - place) * way > 0 else sign
        best = min(best, (change, distance, place))
    return best


def _packed(order: list[int], spans: Sequence[Span], root: int) -> dict[int, int]:
    """Each row as near to the root as those in its way allow. The top lane is 0."""
    middle, lanes = order.index(root), {root: 0}
    for way, rows in (1, order[middle + 1 :]), (-1, order[:middle][::-1]):
        for row in rows:
            left, right = spans[row][0] - _CLEARANCE, spans[row][1] + _CLEARANCE
            met = (
                way * at for o, at in lanes.items() if spans[o][0] < right and left < spans[o][1]
            )
            lanes[row] = way * max(max(met, default=0) + 1, 1)
    top = min(lanes.values())
    return {row: lane - top for row, lane in lanes.items()}


def _covers(span: Span, x: float) -> bool:
    return span[0] < x < span[1]
