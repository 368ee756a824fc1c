"""The two operations that every change is made of."""

from __future__ import annotations

from collections.abc import Iterable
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
    return [Operation(True, triple, region) for triple in triples]


def deletions(triples: Iterable[Triple], region: Element = ALWAYS) -> list[Operation]:
    return [Operation(False, triple, region) for triple in triples]
