"""An event with all that goes with it: new concepts, and parts and statements handed on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, count

from evostudio.changes.evolution import LIFESPAN, is_reserved
from evostudio.changes.operations import Operation, additions
from evostudio.evolution import terms
from evostudio.evolution.events import Event
from evostudio.evolution.graph import Evolution, bounds, is_known
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.notes import below
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day, date_of
from evostudio.time.element import ALWAYS, Element


@dataclass(frozen=True)
class Handover:
    """A statement that mentions `source`, to be said of `successor` from the event on."""

    triple: Triple
    source: Term
    successor: Term


@dataclass(frozen=True)
class Succession:
    event: Event
    new: dict[Term, Term] = field(default_factory=dict)
    """The concepts to create, with their labels."""
    handovers: tuple[Handover, ...] = ()
    enact: bool = True
    """Whether concepts end and start on the event's date, or only the edges are recorded."""
    end_sources: bool = False
    replaces: Event | None = None
    carry: bool = False
    """Whether what ended or started on the date of the replaced event moves to the new date."""


def plan(snapshot: Snapshot, succession: Succession) -> list[Operation]:
    event, draft = succession.event, Draft(snapshot)
    if succession.replaces:
        draft.apply(terms.erase(succession.replaces))
    terms.refuse_cycle(draft, event)
    old = succession.replaces
    if old and succession.carry and old.day is not None and event.day is not None:
        for last, was, now in (
            (True, old.sources, event.sources),
            (False, old.targets, event.targets),
        ):
            for concept in filter(was.__contains__, now):
                draft.apply(terms.redate(draft, concept, old.day, event.day, last))
    for concept, label in succession.new.items():
        starts = event.day if concept in event.targets and event.kind != "merge" else None
        draft.apply(additions([(concept, v.LABEL, label)], Element.box((starts, None))))
    enacted = succession.enact
    draft.apply(
        terms.enact(draft, event, succession.end_sources) if enacted else terms.record(event)
    )
    for handover in succession.handovers:
        draft.apply(_handed_on(snapshot, draft, handover, event.day))
    return draft.operations()


def inheritance(snapshot: Snapshot, source: Term, day: Day | None) -> list[Triple]:
    """What a concept can hand on: the statements that mention it on its last day, parts first."""
    evolution = Evolution(snapshot)
    end = bounds(evolution.lifespan(source))[1]
    last = None if day is None else min(day, day if end is None else end)
    moment = ALWAYS if last is None else Element.box((last - 1, last))
    mentions = chain(snapshot.timed(source), snapshot.timed(o=source))
    found = {t for t, valid in mentions if valid & moment and not is_blank(t[0])}
    found -= {t for t in found if t[1] in v.LABELS}
    return sorted(found, key=lambda t: (t[1] not in evolution.part_of, t[0] != source, t))


def unused_address(snapshot: Snapshot, address: str, day: Day | None, taken: set[Term]) -> Term:
    """A later phase often has an earlier one's name, so the year may have to tell them apart."""
    stem = address if day is None else f"{address}_{date_of(day)[0]}"
    options = chain([address, stem], (f"{stem}_{number}" for number in count(2)))
    free = (
        term for option in options if (term := snapshot.prefixes.expand(f"<{option}>")) not in taken
    )
    return next(t for t in free if not is_known(snapshot, t))


def lifespans_after(
    snapshot: Snapshot, operations: list[Operation]
) -> Iterator[tuple[Term, Element]]:
    draft = Draft(snapshot)
    draft.apply(operations)
    for triple in dict.fromkeys(op.triple for op in operations if op.triple[1] == LIFESPAN):
        yield triple[0], draft.validity(triple)


def ordinary(operations: list[Operation]) -> list[Operation]:
    """Those on statements with a named subject, which stand for their blank nodes too."""
    return [op for op in operations if not is_reserved(op.triple[1]) and not is_blank(op.triple[0])]


def _handed_on(
    before: Snapshot, draft: Draft, handover: Handover, day: Day | None
) -> list[Operation]:
    (subject, predicate, value), successor = handover.triple, handover.successor
    new = (
        successor if subject == handover.source else subject,
        predicate,
        successor if value == handover.source else value,
    )
    if new[0] == new[2] and subject != value:
        return []
    after, evolution = Element.box((day, None)), Evolution(draft)
    region = (before.validity(handover.triple) & after) or after
    for end in (new[0], new[2]):
        region &= evolution.declared(end) or ALWAYS
    operations = additions(blanks.canonical([new, *below(AnyTime(before), value)]), region)
    if day is not None and predicate in evolution.part_of and value == handover.source:
        operations += edits.remove(draft, handover.triple, after)  # A part moves; it is not copied.
    return operations
