"""What a bare word or a `quoted name` means in a query."""

from __future__ import annotations

from evostudio.changes.evolution import PART_OF, RESERVED, EventKind
from evostudio.errors import InputError
from evostudio.evolution.graph import Evolution
from evostudio.ontology.labels import Labels
from evostudio.ontology.search import named, search
from evostudio.rdf.terms import Term
from evostudio.store import survey
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot
from evostudio.time.wording import in_words

_LISTED = 8


def find(snapshot: Snapshot, text: str, as_property: bool = False) -> Term:
    """The resource with that label or local name; of several, the one alive at the viewed date.

    With `as_property`, resources that are used as a predicate come before the others.
    """
    text, anytime = " ".join(text.split()), AnyTime(snapshot)
    found = [term for term in named(anytime, text) if _is_mentioned(snapshot, term)]
    found = found or [
        t for t in survey.ending_in(snapshot.store, text) if _is_mentioned(snapshot, t)
    ]
    if as_property:
        found = [term for term in found if any(anytime.triples(p=term))] or found
    if not found and text in list(EventKind):
        return f"{RESERVED}{text}>"
    if not found and text == Labels(anytime)(PART_OF):
        return PART_OF
    if not found:
        near = [hit.entity for hit in search(anytime, Labels(anytime), text[:4], _LISTED)]
        hint = f"; the nearest are {_listed(snapshot, near)}" if near else ""
        raise InputError(f"nothing is named “{text}”{hint}")
    if len(found) > 1:
        evolution, day = Evolution(snapshot), snapshot.version.point[:1]
        alive = [term for term in found if day in evolution.lifespan(term)]
        if len(alive) != 1:
            options = _listed(snapshot, sorted(alive or found))
            raise InputError(f"“{text}” could be {options}; give its IRI, or view another date")
        return alive[0]
    return found[0]


def _is_mentioned(snapshot: Snapshot, term: Term) -> bool:
    return any(any(snapshot.recorded(**{place: term})) for place in "spo")


def _listed(snapshot: Snapshot, terms: list[Term]) -> str:
    evolution, labels = Evolution(snapshot), Labels(AnyTime(snapshot))
    shown = [
        f"{labels(term)} {snapshot.prefixes.shorten(term)} "
        f"({' and '.join(in_words(evolution.lifespan(term), ['valid']))})"
        for term in terms[:_LISTED]
    ]
    return ", ".join(shown) + (f" or {len(terms) - _LISTED:,} more" if terms[_LISTED:] else "")
