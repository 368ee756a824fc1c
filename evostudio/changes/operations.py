"""The two operations that every change is made of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from evostudio.rdf.terms import Triple
from evostudio.time.element import ALWAYS, Element


class Operation(NamedTuple):
    """`add` or `del` of one triple over a region of valid time."""

    adds: bool
    triple: Triple
    region: Element = ALWAYS

    def inverse(self) -> Operation:
        return Operation(not self.adds, self.triple, self.region)


def additions(triples: Iterable[Triple], region: Element = ALWAYS) -> list[Operation]:
    return _alike(True, triples, region)


def deletions(triples: Iterable[Triple], region: Element = ALWAYS) -> list[Operation]:
    return _alike(False, triples, region)


def over_regions(adds: bool, regions: Mapping[Triple, Element]) -> Iterator[Operation]:
    """An operation on each triple, over its own region."""
    make = tuple.__new__
    return (make(Operation, (adds, triple, region)) for triple, region in regions.items())


def _alike(adds: bool, triples: Iterable[Triple], region: Element) -> list[Operation]:
    # An import makes these by the million, and a named tuple's own constructor is slow.
    make = tuple.__new__
    return [make(Operation, (adds, triple, region)) for triple in triples]
