"""The History section of the entity page: what each commit did to the entity's statements."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from evostudio.changes.evolution import LIFESPAN, is_edge
from evostudio.changes.operations import Operation
from evostudio.gui.history.operation_list import sign
from evostudio.gui.rich import link, markup, span
from evostudio.gui.session import Session
from evostudio.ontology.description import AXIOM_TITLES, spell_value
from evostudio.ontology.rendering import Piece, Renderer
from evostudio.rdf.terms import Term, Triple
from evostudio.store.commits import own_changes
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.time.wording import in_words

_CHANGES, _LONGEST = 3, 110


def entries(session: Session, entity: Term, limit: int) -> Iterator[tuple[str, str, str]]:
    """For each commit, newest first: its HTML, its text, and the link to it."""
    changes = own_changes(session.store, entity, session.view.snapshot.version.commit)
    for number, operations in islice(changes.items(), limit):
        commit, target = session.store.log.get(number), f"commit:{number}"
        byline = f"  {commit.author}, {commit.recorded:%Y-%m-%d}, commit {number}"
        lines = [link(commit.message[:_LONGEST], target) + span(byline, "muted")]
        ordered = sorted(_without_carried(operations), key=_order)
        lines += [_change(session, number, each, entity) for each in ordered[:_CHANGES]]
        if more := len(ordered[_CHANGES:]):
            lines.append(span(f"    and {more:,} more", "muted"))
        yield "<br>".join(lines), commit.message + byline, target


def _without_carried(operations: list[Operation]) -> list[Operation]:
    """A statement that only passed from one of the entity's IRIs to another is no news."""
    said = {(adds, triple[1:], region) for adds, triple, region in operations}
    return [op for op in operations if (not op.adds, op.triple[1:], op.region) not in said]


def _order(operation: Operation) -> tuple[bool, Term, bool, Triple]:
    return not is_edge(operation.triple[1]), operation.triple[1], operation.adds, operation.triple


def _change(session: Session, number: int, operation: Operation, entity: Term) -> str:
    labels, triple = session.view.labels, operation.triple
    where = Version(operation.region.sample(len(session.point)), number - (not operation.adds))
    pieces = spell_value(Renderer(Snapshot(session.store, where), labels), triple)
    if triple[1] == LIFESPAN:
        pieces = [Piece("; ".join(in_words(operation.region, session.dimensions)))]
    short = [piece._replace(text=_shortened(piece.text)) for piece in pieces]
    title = span(f" {AXIOM_TITLES.get(triple[1]) or labels(triple[1])}  ", "muted")
    if triple[0] != entity:
        former = session.view.snapshot.prefixes.shorten(triple[0])
        title = span(" ") + link(_shortened(former), triple[0]) + title
    return span("    ") + sign(operation.adds) + title + markup(short)


def _shortened(text: str) -> str:
    return text.replace("\n", " ")[:_LONGEST] + "…" * (len(text) > _LONGEST)
