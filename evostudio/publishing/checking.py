"""Whether a served graph holds only what this project put there."""

from __future__ import annotations

from evostudio.publishing.contents import Contents
from evostudio.publishing.ledger import Record
from evostudio.rdf.prefixes import Prefixes


def left_unfinished(record: Record, versions: list[Contents], served: Contents) -> bool:
    """Whether the deliveries that were never confirmed account for the state of the graph."""
    if not record.pending:
        return False
    ours = set().union(*(version.outline(version.triples) for version in versions))
    if not versions or not served.outline(served.triples) <= ours:
        return False
    if record.uploading:
        return True  # Any part of an upload may be missing.
    return _keeps_the_rest(served, versions)


def _keeps_the_rest(served: Contents, versions: list[Contents]) -> bool:
    """Whether all that no change between the versions touches is still there."""
    first, *others = versions
    return all(
        value in served.ground
        for value, same in first.ground.items()
        if all(other.ground.get(value) == same for other in others)
    ) and all(
        len(served.groups.get(key, ())) == len(same)
        for key, same in first.groups.items()
        if all(other.spellings(key) == first.spellings(key) for other in others)
    )


def differences(served: Contents, expected: Contents, prefixes: Prefixes) -> list[str]:
    sides = ("only on the server", served, expected), ("missing there", expected, served)
    return [f"{word}: {prefixes.show(t)}" for word, a, b in sides for t in sorted(a.beyond(b))]
