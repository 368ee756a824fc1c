"""When a statement is valid: its timestamp, and the edit that changes it."""

from __future__ import annotations

from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.ontology.draft import Draft
from evostudio.ontology.edits import remove
from evostudio.ontology.extents import statement_extent
from evostudio.ontology.notes import below
from evostudio.rdf.terms import Triple, is_blank
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import NEVER, Box, Element, Point, union


def timestamp(store: Store, triple: Triple) -> Element:
    """An element whose first dimension is the commit number, and whose others are valid time."""
    return union(stamp for _, stamp in store.stamped(*triple))


def set_validity(snapshot: Snapshot, triple: Triple, valid: Element) -> list[Operation]:
    """Make a statement hold over `valid` alone, with its blank nodes and its annotations."""
    old, count = snapshot.validity(triple), len(snapshot.version.point)
    if not old:
        shown = snapshot.prefixes.show(triple)
        raise InputError(f"{shown} is not valid at any time; add the statement first")
    operations = remove(snapshot, triple, old - valid)
    for box in (valid - old).boxes(count):
        gained = Element.box(*box)
        # A group may have changed over time, so new time takes the form that was closest to it.
        for part in _parts(snapshot, triple, _nearest(old, gained.sample(count))):
            region = gained if part == triple else gained - _described(snapshot, part)
            operations.append(Operation(True, part, region))
    return operations


def _parts(snapshot: Snapshot, triple: Triple, point: Point) -> list[Triple]:
    moment = Element.box(*((day, day + 1) for day in point))
    # The extent leaves out a node that another subject shares, which is needed all the same.
    shared = below(Draft(snapshot, point), triple[2])
    return list(dict.fromkeys([*statement_extent(snapshot, triple, moment), *shared]))


def _described(snapshot: Snapshot, part: Triple) -> Element:
    """When the blank subject already has a content, which a second one must not be mixed into."""
    return union(valid for _, valid in snapshot.timed(part[0])) if is_blank(part[0]) else NEVER


def _nearest(element: Element, point: Point) -> Point:
    candidates = [_clamped(point, box) for box in element.boxes(len(point))]
    return min(candidates, key=lambda c: sum(abs(a - b) for a, b in zip(c, point, strict=True)))


def _clamped(point: Point, box: Box) -> Point:
    return tuple(
        start if start is not None and day < start else day if end is None else min(day, end - 1)
        for day, (start, end) in zip(point, box, strict=True)
    )
