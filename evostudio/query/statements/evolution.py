"""The statements that declare lifespans and record evolution terms."""

from __future__ import annotations

from evostudio.changes.evolution import EventKind, parse_weight
from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.evolution import terms
from evostudio.evolution.events import Event
from evostudio.query.statements.context import Context
from evostudio.query.terms import Node
from evostudio.time.days import parse_day


def lifespan(context: Context, concept: Node, element: Node) -> list[Operation]:
    return terms.declare(context.term(concept), context.region(element))


def event(context: Context, term: str, *arguments: Node) -> list[Operation]:
    *names, date, on, weight = arguments
    if date and on:
        raise InputError("give the date inside the brackets or after ON, but not both")
    kind, concepts = EventKind(term.lower()), tuple(map(context.term, names))
    cut = len(concepts) - 1 if kind is EventKind.JOIN else 1
    day = parse_day(date or on) if date or on else None
    made = Event(kind, concepts[:cut], concepts[cut:], day, parse_weight(weight or "1"))
    operations = terms.enact(context.draft, made) if date else terms.record(made)
    terms.refuse_cycle(context.draft, made)
    return operations
