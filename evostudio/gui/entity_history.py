"""The History section of the entity page: what each commit did to the entity's statements."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from evostudio.changes.evolution import LIFESPAN
from evostudio.changes.operations import Operation
from evostudio.gui.history.operation_list import sign
from evostudio.gui.rich import link, markup, span
from evostudio.gui.session import Session
from evostudio.ontology.description import AXIOM_TITLES, spell_value
from evostudio.ontology.rendering import Piece, Renderer
from evostudio.rdf.terms import Term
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
        ordered = sorted(operations, key=lambda each: (each.triple[1], each.adds, each.triple))
        lines += [_change(session, number, operation) for operation in ordered[:_CHANGES]]
        if more := len(operations[_CHANGES:]):
            lines.append(span(f"    and {more:,} more", "muted"))
        yield "<br>".join(lines), commit.message + byline, target


def _change(session: Session, number: int, operation: Operation) -> str:
    labels, triple = session.view.labels, operation.triple
    where = Version(operation.region.sample(len(session.point)), number - (not operation.adds))
    pieces = spell_value(Renderer(Snapshot(session.store, where), labels), triple)
    if triple[1] == LIFESPAN:
        pieces = [Piece("; ".join(in_words(operation.region, session.dimensions)))]
    short = [piece._replace(text=_shortened(piece.text)) for piece in pieces]
    title = span(f" {AXIOM_TITLES.get(triple[1]) or labels(triple[1])}  ", "muted")
    return span("    ") + sign(operation.adds) + title + markup(short)


def _shortened(text: str) -> str:
    return text.replace("\n", " ")[:_LONGEST] + "…" * (len(text) > _LONGEST)
