"""What shares a lane: a chain of successors, with the tags of their events."""

from __future__ import annotations

from collections.abc import Mapping

from evostudio.changes.evolution import EventKind
from evostudio.evolution.events import Event
from evostudio.evolution.layout.columns import Columns, Span
from evostudio.rdf.terms import Term
from evostudio.store.naming import fold

Row = dict[Term | Event, Span]


def rows_of(columns: Columns, labels: Mapping[Term, str]) -> list[Row]:
    """Nothing in a row overlaps. Rows are in the order of their first labels."""
    heirs = _heirs(columns, labels)
    rows: list[Row] = []
    homes: dict[Term, Row] = {}
    for first in sorted(labels.keys() - heirs.values(), key=lambda t: (fold(labels[t]), t)):
        chain = [first]
        while chain[-1] in heirs:
            chain.append(heirs[chain[-1]])
        rows.append({term: columns.bars[term] for term in chain})
        homes |= dict.fromkeys(chain, rows[-1])
    hosts = {event: _hosts(event, columns) for event in columns.events}
    # A tag between a concept and its heir has the first claim to their row.
    for event in sorted(hosts, key=lambda e: not any(heirs.get(s) in e.targets for s in e.sources)):
        left, right = tag = columns.events[event].tag
        for row in (homes[term] for term in hosts[event]):
            if all(end + 4 <= left or right <= start - 4 for start, end in row.values()):
                row[event] = tag
                break
        else:
            rows.append({event: tag})
    return rows


def extent(item: Term | Event, columns: Columns) -> Span:
    """Its own span, and that of the level lines which lead to and from it."""
    if isinstance(item, Event):
        return columns.events[item].before, columns.events[item].after
    xs = [columns.events[event].after for event in columns.incoming[item]]
    xs += [columns.events[event].before for event in columns.outgoing[item]]
    xs += columns.bars[item]
    return min(xs), max(xs)


def _hosts(event: Event, columns: Columns) -> list[Term]:
    """The concepts in whose row the tag could not be mistaken for another event's, best first."""
    sides = (event.targets, columns.incoming), (event.sources, columns.outgoing)
    single = [(len(events[terms[0]]), terms[0]) for terms, events in sides if not terms[1:]]
    return [term for _, term in sorted(single, key=lambda pair: pair[0])]


def _heirs(columns: Columns, labels: Mapping[Term, str]) -> dict[Term, Term]:
    """The successor that continues each concept's lane: by `becomes`, by name, by history."""
    offers = []
    for event, column in columns.events.items():
        pairs = [(e.source, e.target) for e in event.edges if labels.keys() >= {e.source, e.target}]
        pairs.sort(key=lambda pair: (fold(labels[pair[0]]), fold(labels[pair[1]])))
        for place, (source, target) in enumerate(pairs):
            if extent(source, columns)[1] < column.x < extent(target, columns)[0]:
                history = len(columns.incoming[source]) + len(columns.outgoing[target])
                rank = event.kind is not EventKind.BECOMES, labels[source] != labels[target]
                offers.append(
                    (rank, -history, abs(2 * place + 1 - len(pairs)), source, target, event)
                )
    heirs: dict[Term, Term] = {}
    taken: set[Term] = set()
    for *_, source, target, event in sorted(offers, key=lambda offer: offer[:5]):
        # A concept that several events leave keeps its lane for the one it becomes.
        alone = len(columns.outgoing[source]) == 1 or event.kind is EventKind.BECOMES
        if alone and source not in heirs and target not in taken:
            heirs[source] = target
            taken.add(target)
    return heirs
