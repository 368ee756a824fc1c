"""The Evolution section of the entity page: lifespan, predecessors and successors."""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.changes.evolution import spell_weight
from evostudio.evolution.graph import Evolution
from evostudio.gui.rich import link, span
from evostudio.gui.session import Session
from evostudio.ontology.description import is_erased
from evostudio.rdf.terms import Term
from evostudio.time.days import format_day
from evostudio.time.wording import in_words, years

_SHOWN = 30


def entries(session: Session, entity: Term) -> Iterator[tuple[str, str, str, str]]:
    """Each row's title, its HTML, its text, and the link that Enter follows."""
    evolution, labels = Evolution(session.view.snapshot), session.view.labels
    words = " and ".join(in_words(evolution.lifespan(entity), session.dimensions))
    remark = "" if evolution.declared(entity) else "  (from its statements)"
    if is_erased(session.view.snapshot, entity):
        words, remark = "none", ""
    change = f"&nbsp;&nbsp;{link('Change', 'lifespan:')}" * session.editable
    yield "lifespan", span(words) + span(remark, "muted") + change, words, "lifespan:"
    sides = ("predecessor", evolution.incoming(entity)), ("successor", evolution.outgoing(entity))
    for title, edges in sides:
        for edge in edges[:_SHOWN]:
            other, day = edge.source if edge.target == entity else edge.target, evolution.day(edge)
            how = edge.kind + ("" if day is None else f" on {format_day(day)}")
            how += f", weight {spell_weight(edge.weight)}" * (edge.weight != 1)
            aside = span(f"  {years(evolution.lifespan(other))}   by {how}", "muted")
            yield title, link(labels(other), other) + aside, labels(other), other
        if more := len(edges[_SHOWN:]):
            yield title, link(f"and {more:,} more", "lineage:"), f"and {more:,} more", "lineage:"
