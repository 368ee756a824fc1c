"""The evolution edges that a refactoring leaves, so that history and queries can follow it."""

from __future__ import annotations

from collections.abc import Iterable

from evostudio.changes.evolution import Edge, EventKind, in_words, lifespan_triple
from evostudio.changes.operations import Operation, additions, deletions
from evostudio.evolution.graph import Evolution, bounds, first_dimension, reach
from evostudio.ontology.draft import Draft
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day
from evostudio.time.element import NEVER, Element


def first_day(region: Element) -> Day | None:
    return bounds(first_dimension(region))[0]


def link(draft: Draft, edge: Edge) -> list[str]:
    """Record an edge. Returns a note on each that gave way.

    A return to an earlier IRI would close a cycle. The edge by which that IRI was left goes
    instead, so that every name that the concept had in between still leads to the present one.
    """
    evolution = Evolution(draft)
    stale = [
        each
        for each in evolution.outgoing(edge.target)
        if edge.source in reach([each.target], evolution.successors)
    ]
    draft.apply([*deletions(each.triple for each in stale), *additions([edge.triple])])
    short = draft.prefixes.shorten
    return [
        f"The event “{short(each.source)} {in_words(each.triple[1])} {short(each.target)}” "
        "is withdrawn, since a concept cannot evolve into itself."
        for each in stale
    ]


def end(draft: Draft, old: Term, region: Element, heirs: Iterable[Term] = ()) -> Day | None:
    """Take `region` out of a declared lifespan and give it to `heirs`. Returns the event's date.

    Where the whole lifespan goes, no day lies between the old concept and the new.
    """
    declared = draft.validity(lifespan_triple(old))
    if lived := _lived(draft, old, region):
        draft.apply([Operation(False, lifespan_triple(old), lived)])
        draft.apply(Operation(True, lifespan_triple(heir), lived) for heir in heirs)
        return None if lived == declared else first_day(lived)
    return first_day(region)


def lives_on(snapshot: Snapshot, concept: Term, day: Day | None) -> bool:
    """Whether its declared lifespan goes past `day`, so that no event may end it then."""
    return bool(snapshot.validity(lifespan_triple(concept)) & Element.box((day, None)))


def has_history(snapshot: Snapshot, concept: Term, region: Element) -> bool:
    """Whether it has a declared lifespan or an event within `region`."""
    return bool(_lived(snapshot, concept, region) or _events(snapshot, concept, region))


def pass_on(draft: Draft, old: Term, new: Term, region: Element) -> list[str]:
    """Give a new IRI the lifespan and the events within `region`, and link the two IRIs."""
    events, earlier = _events(draft, old, region), draft.validity(lifespan_triple(new))
    lived, day = _lived(draft, old, region), end(draft, old, region, [new])
    left = draft.validity(lifespan_triple(old))
    # The term is `becomes`, unless the declared lifespans would contradict that.
    if lived and left and _precedes(lived, left):
        edge = Edge(new, EventKind.BECOMES, old, first_day(left))
    elif day is not None and lives_on(draft, old, day):
        edge = Edge(old, EventKind.DETACH, new, day)
    elif day is not None and earlier & Element.box((None, day)):
        edge = Edge(old, EventKind.MERGE, new, day)
    else:
        edge = Edge(old, EventKind.BECOMES, new, day)
    # An earlier link between the two IRIs would now lead from the new one to itself.
    direct = [event for event in events if event.target == new]
    draft.apply(deletions(event.triple for event in direct))
    notes = link(draft, edge)
    for event in events:
        _move(draft, event, old, new)
    return notes


def _precedes(first: Element, second: Element) -> bool:
    last, start = bounds(first)[1], first_day(second)
    return last is not None and start is not None and last <= start


def _lived(snapshot: Snapshot, concept: Term, region: Element) -> Element:
    """Lifespans know the first dimension only, so a region that bounds another leaves them."""
    return NEVER if region.dimensions > 1 else snapshot.validity(lifespan_triple(concept)) & region


def _events(snapshot: Snapshot, concept: Term, region: Element) -> list[Edge]:
    """An event is within `region` if the day that it reaches the concept is, or its eve leaving."""
    if region.dimensions > 1:
        return []
    evolution = Evolution(snapshot)
    lifespan = evolution.lifespan(concept)
    if lifespan <= region:
        return evolution.touching(concept)
    last = bounds(lifespan)[1]

    def within(edge: Edge) -> bool:
        day = evolution.day(edge)
        if day is not None and edge.source == concept:
            day = (day if last is None else min(day, last)) - 1
        return day is not None and (day,) in region

    return list(filter(within, evolution.touching(concept)))


def _move(draft: Draft, edge: Edge, old: Term, new: Term) -> None:
    """An edge that has been withdrawn stays so, and one that would close a cycle stays put."""
    moved = edge._replace(source=new) if edge.source == old else edge._replace(target=new)
    later = reach([moved.target], Evolution(draft).successors)
    if draft.validity(edge.triple) and moved.source not in later:
        draft.apply([*deletions([edge.triple]), *additions([moved.triple])])
