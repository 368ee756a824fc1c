"""Evolution edges and lifespans as triples, which is how they get a log, undo and history.

Each is a single triple, so that no commit can leave half of one. An edge carries its date and
weight in its predicate: `<urn:evostudio:split;on=1949-01-01;weight=2>`. A lifespan is the valid
time of the triple `concept evo:lifespan "declared"`.
"""

from __future__ import annotations

import math
import re
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_iri
from evostudio.time.days import Day, format_day, parse_day

RESERVED = f"<{v.PREFIXES['evo']}"
LIFESPAN, PART_OF = v.terms("evo:lifespan evo:partOf")
_DECLARED = '"declared"'
_PREDICATE = re.compile(rf"{RESERVED}([a-z]+)(?:;on=([-\d]+))?(?:;weight=([^;>]+))?>")


class EventKind(StrEnum):
    """The five evolution terms."""

    SPLIT = "split"
    JOIN = "join"
    MERGE = "merge"
    DETACH = "detach"
    BECOMES = "becomes"


class Edge(NamedTuple):
    """From the earlier concept to the later. A higher weight means less sure."""

    source: Term
    kind: EventKind
    target: Term
    day: Day | None = None
    weight: float = 1.0

    @property
    def triple(self) -> Triple:
        on = "" if self.day is None else f";on={format_day(self.day)}"
        weight = "" if self.weight == 1 else f";weight={spell_weight(self.weight)}"
        return self.source, f"{RESERVED}{self.kind}{on}{weight}>", self.target


class CycleError(InputError):
    """`cycle` starts and ends with the same concept."""

    def __init__(self, cycle: list[Term], names: list[str]) -> None:
        shown = names if len(names) <= 12 else [*names[:6], "…", *names[-5:]]
        super().__init__(f"a concept cannot evolve into itself, as in {' → '.join(shown)}")
        self.cycle = cycle


def is_reserved(predicate: Term) -> bool:
    """Whether its triples are edges or lifespans. Snapshots and exports leave those out."""
    return predicate.startswith(RESERVED) and predicate != PART_OF


def is_edge(predicate: Term) -> bool:
    return is_reserved(predicate) and predicate != LIFESPAN


def lifespan_triple(concept: Term) -> Triple:
    return concept, LIFESPAN, _DECLARED


def edge_of(triple: Triple) -> Edge:
    kind, day, weight = _parts(triple[1])
    return Edge(triple[0], kind, triple[2], day, weight)


def parse_weight(text: str) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = math.nan
    if not 0 < weight < math.inf:
        raise InputError(f"the weight “{text}” is not a positive number, such as 1 or 2.5")
    return weight


def spell_weight(weight: float) -> str:
    return repr(float(weight)).removesuffix(".0")


def in_words(predicate: Term) -> str:
    """A reserved predicate as a verb, for lists of operations."""
    if predicate == LIFESPAN:
        return "has its lifespan"
    try:
        kind, day, weight = _parts(predicate)
    except InputError:
        return predicate[len(RESERVED) : -1]
    details = [format_day(day)] if day is not None else []
    details += [f"weight {spell_weight(weight)}"] if weight != 1 else []
    return VERBS[kind] + (f" ({', '.join(details)})" if details else "")


VERBS = {
    EventKind.SPLIT: "splits into",
    EventKind.JOIN: "joins into",
    EventKind.MERGE: "merges into",
    EventKind.DETACH: "gives rise to",
    EventKind.BECOMES: "becomes",
}


def validate(triple: Triple) -> None:
    """Refuse a triple with a reserved predicate that is neither an edge nor a lifespan."""
    subject, predicate, value = triple
    if predicate == LIFESPAN:
        if not is_iri(subject) or value != _DECLARED:
            raise InputError("evo:lifespan is reserved; declare a lifespan with LIFESPAN(…)")
    elif edge_of(triple).triple != triple:
        raise InputError(f"{predicate} must be spelled {edge_of(triple).triple[1]}")
    elif not (is_iri(subject) and is_iri(value)):
        raise InputError("an evolution edge joins two concepts, each named by an IRI")


@lru_cache(maxsize=1 << 14)
def _parts(predicate: Term) -> tuple[EventKind, Day | None, float]:
    found = _PREDICATE.fullmatch(predicate)
    if not found or found[1] not in list(EventKind):
        raise InputError(f"{predicate} is not a property that the reserved evo: namespace has")
    day = parse_day(found[2]) if found[2] else None
    return EventKind(found[1]), day, parse_weight(found[3] or "1")
