"""The evolution edges that a refactoring leaves, so that history and queries can follow it."""

from __future__ import annotations

from evostudio.changes.evolution import Edge, EventKind, in_words, lifespan_triple
from evostudio.changes.operations import Operation, additions, deletions
from evostudio.evolution.graph import Evolution, bounds, first_dimension, reach
from evostudio.ontology.draft import Draft
from evostudio.rdf.terms import Term
from evostudio.time.element import ALWAYS, Element


def link(draft: Draft, source: Term, kind: EventKind, target: Term, region: Element) -> list[str]:
    """Record an edge, dated by the start of `region`. Returns a note on each that gave way.

    A return to an earlier IRI would close a cycle. The edge by which that IRI was left goes
    instead, so that every name that the concept had in between still leads to the present one.
    """
    evolution = Evolution(draft)
    stale = [
        edge
        for edge in evolution.outgoing(target)
        if source in reach([edge.target], evolution.successors)
    ]
    edge = Edge(source, kind, target, bounds(first_dimension(region))[0])
    draft.apply([*deletions(each.triple for each in stale), *additions([edge.triple])])
    short = draft.prefixes.shorten
    return [
        f"The event “{short(each.source)} {in_words(each.triple[1])} {short(each.target)}” "
        "is withdrawn, since a concept cannot evolve into itself."
        for each in stale
    ]


def pass_on(draft: Draft, old: Term, new: Term, region: Element) -> None:
    """Give a new IRI the declared lifespan within `region`, and the events that it then starts."""
    if region.dimensions > 1:  # Lifespans and events know the first dimension only.
        return
    evolution = Evolution(draft)
    for edge in evolution.outgoing(old):
        day = evolution.day(edge)
        within = region == ALWAYS if day is None else (day,) in region
        if within and new not in reach([edge.target], evolution.successors):
            draft.apply([*deletions([edge.triple]), *additions([edge._replace(source=new).triple])])
    if lived := draft.validity(lifespan_triple(old)) & region:
        ends = (False, old), (True, new)
        draft.apply(Operation(adds, lifespan_triple(each), lived) for adds, each in ends)
