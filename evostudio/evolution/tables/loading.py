"""Load the two tables in one commit, or not at all."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from evostudio.changes.evolution import PART_OF, CycleError, Edge
from evostudio.changes.operations import Operation, additions
from evostudio.errors import InputError
from evostudio.evolution.graph import Evolution
from evostudio.evolution.tables.layout import CONCEPTS, EVENTS, Layout, Namer
from evostudio.evolution.tables.reading import Phase, Reader
from evostudio.evolution.terms import declare
from evostudio.files.table import Table, key
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf.terms import Term
from evostudio.releases.importing import Outcome
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import ALWAYS, Element, union
from evostudio.wording import counted, listing


def load_tables(
    store: Store,
    concepts: Path | None,
    events: Path | None,
    layout: Layout,
    base: str | None = None,
    message: str | None = None,
    progress: Progress = silent,
) -> Outcome:
    files = list(dict.fromkeys(path.name for path in (concepts, events) if path))
    if not files:
        raise InputError("give a concepts table, an events table or both")
    with store.transaction(), collector_paused():
        store.catalog.adopt_base(base)
        snapshot = Snapshot(store)
        namer = Namer(base or store.catalog.base(), snapshot.prefixes)
        reader, outcome = Reader(layout, namer), Outcome()
        phases: dict[Term, list[Phase]] = {}
        edges: dict[Edge, int] = {}
        source, headers = "", list[str]()
        if concepts:
            table = layout.open(concepts, CONCEPTS)
            headers += table.header
            outcome.notes += _near_misses(table, layout)
            phases = reader.phases(table, portion(progress, 0, 0.2))
        if events:
            table = layout.open(events, EVENTS)
            edges, source = reader.edges(table, portion(progress, 0.2, 0.3)), table.source
            outcome.notes += _unused(table, layout)
            headers += table.header
        if absent := [name for name in layout.ignore if key(name) not in map(key, headers)]:
            outcome.notes.append(f"There is no column {absent[0]} to ignore.")
        if concepts:
            outcome.notes += _strangers(store, namer, phases, edges, source)
        operations = [*_describe(phases, Evolution(snapshot).lifespans())]
        operations += additions([*reader.headings, *(edge.triple for edge in edges)])
        progress(0.4, "Saving")
        try:
            commit = store.edit(operations, message or f"Import {listing(files)}")
        except CycleError as error:
            raise _placed(error, edges, source) from error
        progress(1, "Saving")
        outcome.commits += [commit] if commit else []
        return outcome


def _describe(phases: dict[Term, list[Phase]], before: dict[Term, Element]) -> Iterator[Operation]:
    given = {c: union(p.period for p in rows) for c, rows in phases.items() if rows[0].is_dated}
    lifespans = before | given
    for concept, rows in phases.items():
        lifespan = lifespans.get(concept, ALWAYS)
        if before.get(concept) != given.get(concept) and concept in given:
            yield from declare(concept, lifespan)
        # A table with corrected dates must not leave its own statements outside them.
        lost = concept in before and before[concept] - lifespan
        for row in rows:
            period = row.period if row.is_dated else lifespan
            for predicate, value in row.facts:
                shared = predicate == PART_OF and period & lifespans.get(value, ALWAYS)
                yield Operation(True, (concept, predicate, value), shared or period)
                if lost:
                    yield Operation(False, (concept, predicate, value), lost)


def _strangers(
    store: Store, namer: Namer, phases: dict[Term, list[Phase]], edges: dict[Edge, int], source: str
) -> list[str]:
    """A note on the ids that only the events know. Lost leading zeros are an error."""
    ends = {end: line for e, line in reversed(edges.items()) for end in (e.source, e.target)}
    unknown = sorted((ends[t], t) for t in ends.keys() - phases.keys() if store.terms.id(t) < 0)
    if not unknown:
        return []
    unpadded = {text.lstrip("0"): text for text in map(namer.text, phases)}
    names = [(line, namer.text(term)) for line, term in unknown]
    for line, name in names:
        if twin := unpadded.get(name.lstrip("0")):
            cause = f"the concepts table has {twin}, not {name}; were leading zeros lost?"
            raise InputError(cause, source, line)
    shown = listing(f"{name} (line {line})" for line, name in names)
    return [f"{source}: {counted(len(names), 'id')} not in the concepts table: {shown}."]


def _placed(error: CycleError, edges: dict[Edge, int], source: str) -> InputError:
    steps = set(pairwise(error.cycle))
    lines = sorted(line for edge, line in edges.items() if (edge.source, edge.target) in steps)
    others = f" (lines {listing(map(str, lines), limit=12)})" if lines[1:] else ""
    return InputError(error.cause + others, source, lines[-1])


def _near_misses(table: Table, layout: Layout) -> Iterator[str]:
    """Columns that become plain attributes, though they look meant for a role that has none."""
    places = layout.places(table, CONCEPTS)
    spare = layout.spare(table, places).values()
    for role, words in (("label", "name|label"), ("start", "start|from"), ("end", "end|until|to")):
        like = [h for h in spare if re.search(rf"(?i)(?<![a-z])({words})(?![a-z])", h)]
        if like and not places[role]:
            yield (
                f"{table.source}: there is no {role} column, and “{like[0]}” was read as a text "
                f"attribute. If it is the {role}, undo this and map it (--column {role}=…)."
            )


def _unused(table: Table, layout: Layout) -> Iterator[str]:
    """An edge has no attributes, so a column of the events without a role is not loaded."""
    places = layout.places(table, EVENTS)
    spare = [
        f"“{header}”" if header else f"column {index + 1}"
        for index, header in layout.spare(table, places).items()
    ]
    if spare:
        free = [role for role in EVENTS.optional if not places[role]]
        advice = f" If one is the {' or '.join(free)}, undo this and map it (--column)."
        note = f"{table.source}: not loaded, for want of a role: {listing(spare)}."
        yield note + advice * bool(free)
