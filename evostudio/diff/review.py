"""Let someone decide which of an import's changes go in."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from evostudio.diff.comparison import Comparison, Side, compare_sides
from evostudio.diff.entries import Entry
from evostudio.progress import Progress
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reading import Document
from evostudio.rdf.terms import Triple
from evostudio.releases.importing import Sieve
from evostudio.store.snapshot import Snapshot

Reviewer = Callable[[Comparison], Collection[Entry]]
"""Returns the changes to reject. Anything that it raises calls the import off."""


def sieve(reviewer: Reviewer, merge: bool, language: str = "en") -> Sieve:
    def sift(
        snapshot: Snapshot, name: str, document: Document, edits: list[str], progress: Progress
    ) -> list[Triple]:
        stored, offered = canonical(snapshot.triples()), canonical(document.triples)
        old = Side("the project", stored, snapshot.prefixes.declared)
        new = Side(name, dict.fromkeys(stored + offered) if merge else offered, document.prefixes)
        comparison = replace(compare_sides(old, new, language, progress), displaced=tuple(edits))
        rejected = reviewer(comparison)
        if not rejected:
            return document.triples
        kept = comparison.without(rejected)
        # A merge would otherwise prolong stored triples that the file does not have.
        return list(filter(set(offered).__contains__, kept)) if merge else kept

    return sift
