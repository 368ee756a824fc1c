"""Spell the edits that a release disagrees with, for whoever must keep or drop them."""

from __future__ import annotations

from collections.abc import Iterable

from evostudio.changes.operations import Operation
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, is_literal, local_name, split_literal
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.spelling import format_element


def spell_edits(store: Store, edits: Iterable[Operation]) -> list[str]:
    """One line each. A name with a number in it, as in OBO, is followed by its label."""
    listed, snapshot = list(edits), Snapshot(store)
    terms = {term for edit in listed for term in edit.triple if is_iri(term)}
    numbered = [term for term in terms if any(map(str.isdigit, local_name(term)))]
    labels: dict[Term, str] = {}
    for graph in (AnyTime(snapshot), snapshot):  # Today's label wins.
        found = [
            (s, split_literal(o)) for s, _, o in graph.values(numbered, v.LABELS) if is_literal(o)
        ]
        found.sort(key=lambda pair: (pair[1].language[:2] in ("", "en"), pair[1].text))
        labels |= {entity: " ".join(label.text.split()) for entity, label in found}

    def name(term: Term) -> str:
        short, label = snapshot.prefixes.shorten(term), labels.get(term)
        return f"{short} ({label})" if label and label != local_name(term) else short

    return [
        " ".join(["added" if adds else "removed", *map(name, triple), format_element(region)])
        for adds, triple, region in listed
    ]
