"""Evolution edges and lifespans that differ between two commits. They count as no triples."""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.changes.evolution import LIFESPAN, VERBS, edge_of, spell_weight
from evostudio.diff.entries import Entry, Kind, Span
from evostudio.diff.spelling import Names
from evostudio.store.snapshot import Snapshot
from evostudio.store.survey import edge_triples
from evostudio.time.days import format_day
from evostudio.time.element import Element
from evostudio.time.wording import in_words


def evolution_entries(old: Snapshot, new: Snapshot, names: Names) -> Iterator[Entry]:
    if old.version.commit == new.version.commit:
        return
    before, after = set(edge_triples(old)), set(edge_triples(new))
    for verb, edges in (("Removed", before - after), ("Recorded", after - before)):
        for source, kind, target, day, weight in map(edge_of, sorted(edges)):
            details = "" if day is None else f" on {format_day(day)}"
            details += f", with weight {spell_weight(weight)}" * (weight != 1)
            line = [
                Span(f"{verb} that it {VERBS[kind]} "),
                Span(names(target), target),
                Span(details),
            ]
            yield Entry(Kind.EVOLUTION, source, line, [], [])
    was, now = ({t[0]: valid for t, valid in side.timed(p=LIFESPAN)} for side in (old, new))
    for concept in sorted(was.keys() | now.keys()):
        if was.get(concept) != now.get(concept):
            text = f"Lifespan: {_words(now.get(concept))} (was {_words(was.get(concept))})"
            yield Entry(Kind.LIFESPAN, concept, [Span(text)], [], [])


def _words(lifespan: Element | None) -> str:
    return " and ".join(in_words(lifespan, ["valid"])) if lifespan else "not declared"
