"""What a drawing shows, read from a snapshot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count

from evostudio.evolution.events import Event, events_of
from evostudio.evolution.graph import Evolution, reach
from evostudio.ontology.labels import Labels
from evostudio.rdf.terms import Term
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day
from evostudio.time.element import ALWAYS, Element
from evostudio.wording import counted

_SMALL = 12
LIMIT = 300
"""The most concepts in one drawing."""


@dataclass(frozen=True)
class Concept:
    term: Term
    label: str
    lifespan: Element = ALWAYS
    declared: bool = False
    is_part: bool = False
    """Whether it is only there as a part of another."""

    @property
    def dated(self) -> bool:
        return self.lifespan != ALWAYS


@dataclass(frozen=True)
class Lineage:
    """An event is whole, so it may name concepts that are among the `hidden`."""

    concepts: Sequence[Concept] = ()
    events: Mapping[Event, Day | None] = field(default_factory=dict)
    """Each with its own date, or else the one that the lifespans imply."""
    parts: Sequence[tuple[Term, Term]] = ()
    """Pairs of a part and its whole."""
    hidden: int = 0

    @property
    def notice(self) -> str:
        shown = len(self.concepts)
        whole = counted(shown + self.hidden, "concept")
        return f"Showing {shown:,} of {whole}; the rest are left out" if self.hidden else ""


def read_lineages(
    snapshot: Snapshot, concepts: Sequence[Term], parts: bool = False, language: str = "en"
) -> Lineage:
    """The lineages of these concepts, or the nearest `LIMIT` concepts of them."""
    evolution = Evolution(snapshot)
    found = reach(concepts, lambda term: evolution.predecessors(term) + evolution.successors(term))
    return _read(evolution, found, len(found), parts, language)


def read_around(snapshot: Snapshot, concepts: Sequence[Term], language: str = "en") -> Lineage:
    """Their lineages if those are small, and otherwise these concepts alone. Always quick."""
    evolution, steps = Evolution(snapshot), count()

    def around(term: Term) -> list[Term]:
        near = next(steps) <= _SMALL
        return evolution.predecessors(term) + evolution.successors(term) if near else []

    found = reach(concepts, around)
    found = found if len(found) <= _SMALL else list(concepts)
    return _read(evolution, found, len(found), False, language)


def read_everything(snapshot: Snapshot) -> Lineage:
    """One lineage after another, up to `LIMIT` concepts."""
    evolution = Evolution(snapshot)
    everything, _ = evolution.portion(None)
    found: dict[Term, None] = {}
    for concept in everything:
        if concept not in found:
            lineage = evolution.lineage(concept)
            if found and len(found) + len(lineage) > LIMIT:
                break
            found |= dict.fromkeys(lineage)
    return _read(evolution, list(found), len(everything), False, "en")


def _read(
    evolution: Evolution, found: list[Term], total: int, parts: bool, language: str
) -> Lineage:
    links: dict[tuple[Term, Term], None] = {}

    def parts_of(whole: Term) -> list[Term]:
        direct = sorted(triple[0] for triple, _ in evolution.part_links(None, whole))
        links.update(dict.fromkeys((part, whole) for part in direct))
        return direct

    members = set(found)
    extra = [t for t in reach(found[:LIMIT], parts_of) if t not in members] if parts else []
    terms = (found + extra)[:LIMIT]
    drawn = set(terms)
    snapshot = evolution.snapshot
    labels = Labels(snapshot, language, Labels(AnyTime(snapshot), language))
    labels.load(terms)
    concepts = [
        Concept(t, labels(t), evolution.lifespan(t), bool(evolution.declared(t)), t not in members)
        for t in terms
    ]
    events = {
        event: evolution.day(event.edges[0])
        for event in events_of(chain.from_iterable(map(evolution.touching, sorted(terms))))
        if drawn.intersection(event.sources) and drawn.intersection(event.targets)
    }
    shown = [link for link in links if drawn.issuperset(link)]
    return Lineage(concepts, events, shown, total + len(extra) - len(terms))
