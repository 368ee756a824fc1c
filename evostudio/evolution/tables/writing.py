"""The two tables of an evolution graph, in the form that loads back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

from evostudio.changes.evolution import PART_OF, Edge, spell_weight
from evostudio.evolution.graph import Evolution, first_dimension
from evostudio.evolution.tables.layout import CONCEPTS, EVENTS, absolute
from evostudio.evolution.tables.reading import ALWAYS_WORD
from evostudio.files.delimited import spell
from evostudio.files.table import key
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, is_literal, split_literal
from evostudio.releases.dates import spell_day
from evostudio.time.element import ALWAYS, Element, Interval
from evostudio.wording import counted, listing

Name = Callable[[Term], str]
_Column = tuple[Term, int]
"""A property, and which of a row's values for it."""


def events_table(edges: list[Edge], name: Name) -> str:
    rows = sorted(
        (name(e.source), name(e.target), e.kind.value, spell_day(e.day), spell_weight(e.weight))
        for e in edges
    )
    return spell([EVENTS.roles, *rows])


def concepts_table(evolution: Evolution, concepts: list[Term], name: Name, label: Name) -> str:
    """`label` gives a concept's label, for one that has none without a language tag."""
    rows = [row for concept in concepts for row in _rows(evolution, concept, name, label)]
    fixed = [(v.LABEL, 0), (PART_OF, 0)]
    extra = sorted({column for *_, cells in rows for column in cells}.difference(fixed))
    lines = [[*CONCEPTS.roles, *(_header(predicate, name) for predicate, _ in extra)]]
    for concept, start, end, cells in rows:
        title, *values = (cells.get(column, "") for column in fixed + extra)
        lines.append([concept, title, start, end, *values])
    return spell(lines)


def losses(evolution: Evolution, concepts: list[Term], label: Name) -> Iterator[str]:
    """Notes on the concepts' statements that would not load back from the table as they are."""
    unfit, redated = Counter[Term](), Counter[Term]()
    for concept in concepts:
        lifespan = evolution.declared(concept)
        for (_, predicate, value), valid in evolution.snapshot.timed(concept):
            if not _fits(predicate, value):
                unfit[predicate] += 1
            elif valid != (first_dimension(valid) & lifespan if lifespan else ALWAYS):
                redated[predicate] += 1
    for lost, what in (
        (unfit, "hold no datatypes, language tags or links, so they leave out"),
        (redated, "date by declared lifespans only, so they lose the valid time of"),
    ):
        if lost:
            names = listing(label(predicate) for predicate, _ in lost.most_common())
            yield f"The tables {what} {counted(lost.total(), 'statement')} ({names})."


def _fits(predicate: Term, value: Term) -> bool:
    return is_iri(value) if predicate == PART_OF else is_literal(value) and value[-1] == '"'


def _header(predicate: Term, name: Name) -> str:
    if predicate == PART_OF:
        return "part_of"
    return absolute(predicate) if key(name(predicate)) in CONCEPTS.roles else name(predicate)


def _rows(
    evolution: Evolution, concept: Term, name: Name, label: Name
) -> Iterator[tuple[str, str, str, dict[_Column, str]]]:
    """A row for each stretch of the lifespan in which nothing in the row changes."""
    facts = [
        (p, name(o) if p == PART_OF else split_literal(o).text, first_dimension(valid))
        for (_, p, o), valid in evolution.snapshot.timed(concept)
        if _fits(p, o)
    ]
    spare = "" if any(fact[0] == v.LABEL for fact in facts) else label(concept)
    declared = evolution.declared(concept)
    for start, end in _stretches(declared, [f[2] for f in facts]) if declared else [(None, None)]:
        cells, seen = {(v.LABEL, 0): spare}, Counter[Term]()
        for predicate, text in sorted(f[:2] for f in facts if f[2] & Element.box((start, end))):
            cells[predicate, seen[predicate]] = text
            seen[predicate] += 1
        unbounded = ALWAYS_WORD if declared and end is None else ""
        yield name(concept), spell_day(start) or unbounded, spell_day(end), cells


def _stretches(lifespan: Element, times: list[Element]) -> Iterator[Interval]:
    cuts = sorted({cut for time in (lifespan, *times) for cut in time.cuts})
    return (pair for pair in pairwise([None, *cuts, None]) if lifespan & Element.box(pair))
