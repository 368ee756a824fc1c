"""Set apart the changed triples that a change of IRI explains."""

from __future__ import annotations

from collections import defaultdict
from itertools import chain

from evostudio.diff.axioms import Unit, content, units
from evostudio.diff.entries import Entry, Kind, Span
from evostudio.diff.renames import Renames, moved_namespaces, namespace_move, renamed
from evostudio.diff.spelling import Names
from evostudio.diff.triples import Delta
from evostudio.rdf.terms import Term, Triple, is_literal


def explain(
    delta: Delta, renames: Renames, names: Names
) -> tuple[list[Entry], list[Unit], list[Unit]]:
    """The entries for the renames, and the removed and added units that are left."""
    removed, added = units(delta.removed), units(delta.added)
    waiting = defaultdict(list)
    for unit in added if renames else ():
        waiting[content(unit)].append(unit)
    moves = moved_namespaces(renames)
    owned: dict[Term, tuple[list[Triple], list[Triple]]] = {old: ([], []) for old in renames}
    left = []
    for unit in removed:
        read = renamed(unit, renames)
        # Subjects come first, so that a triple goes with the entity that it describes.
        owner = next(filter(renames.__contains__, chain(*zip(*unit, strict=True))), None)
        twins = owner and (waiting[content(read)] or waiting[content(_relinked(read, moves))])
        if owner and twins:
            owned[owner][0].extend(unit)
            owned[owner][1].extend(twins.pop())
        else:
            left.append(Unit(unit, read))
    taken = {triple for _, triples in owned.values() for triple in triples}
    entries = [_entry(old, renames[old], *triples, names) for old, triples in owned.items()]
    return entries, left, [Unit(unit, unit) for unit in added if unit[0] not in taken]


def _relinked(triples: list[Triple], moves: list[tuple[str, str]]) -> list[Triple]:
    """Publishers move a namespace by search and replace, which also changes links in texts."""
    for source, target in moves:
        triples = [(s, p, o.replace(source, target) if is_literal(o) else o) for s, p, o in triples]
    return triples


def _entry(old: Term, new: Term, removed: list[Triple], added: list[Triple], names: Names) -> Entry:
    move = namespace_move(old, new)
    before, after = (term[1:-1] if move else names.identifier(term) for term in (old, new))
    headline = [Span(f"IRI changed from {before} to {after}")]
    same = "Namespace moved from {} to {}".format(*move) if move else ""
    return Entry(Kind.RENAMED, new, headline, removed, added, same=same, former=old)
