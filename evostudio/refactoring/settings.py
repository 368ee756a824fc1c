"""What a project keeps beside the log and that names entities: prefixes, queries, part-of."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from evostudio.evolution.graph import Evolution, set_part_of
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store

_NAME = re.compile(r"<[^\s<>]*>|[\w-]*:[\w.-]*[\w-]")


def moved_prefixes(snapshot: Snapshot, prefixes: Mapping[str, str]) -> list[str]:
    """A note on each. Those that belong to no commit come first, since they need a warning."""
    own = snapshot.store.catalog.prefixes(Version(snapshot.version.point, 0))
    warning = " (you declared it, so Undo will not change it back)"
    return [
        f"The prefix {name}: now stands for {prefixes[name]}{warning * (name in own)}"
        for name in sorted(prefixes, key=lambda name: name not in own)
    ]


def stale_queries(
    snapshot: Snapshot, going: Collection[Term], prefixes: Mapping[str, str] | None = None
) -> list[str]:
    """Notes on the saved queries that spell an IRI that goes. Undo could not take an edit back.

    A name under one of the changing `prefixes` follows by itself.
    """
    if not (queries := snapshot.store.catalog.section("queries")):
        return []
    after = Prefixes(snapshot.prefixes.declared | dict(prefixes or {}))
    names = {name: term for term in going for name in (term, after.shorten(term))}
    return [
        f"The saved query “{title}” still names {snapshot.prefixes.shorten(names[word])}; edit it."
        for title, text in queries.items()
        for word in dict.fromkeys(_NAME.findall(text.replace("::", " ")))
        if word in names
    ]


def part_of_heirs(snapshot: Snapshot, heirs: Mapping[Term, Collection[Term]]) -> list[Term]:
    """The new IRIs of the properties that count as part-of."""
    counting = Evolution(snapshot).part_of
    return [heir for old in counting for heir in heirs.get(old, ()) if heir not in counting]


def lost_part_of(snapshot: Snapshot, old: Term, new: Term) -> list[str]:
    """An existing property has statements of its own, so only the user can make it count."""
    return [
        f"{snapshot.prefixes.shorten(old)} counts as part of, but "
        f"{snapshot.prefixes.shorten(each)} does not."
        for each in part_of_heirs(snapshot, {old: [new]})
    ]


def count_as_part_of(store: Store, properties: Collection[Term]) -> None:
    """The old IRIs go on counting, for the dates and the commits that have them."""
    if properties:
        set_part_of(store, [*Evolution(Snapshot(store)).part_of, *properties])
