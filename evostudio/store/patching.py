"""Apply an RDF Patch to a project, as one commit."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from evostudio.changes.operations import Operation, additions, deletions
from evostudio.changes.patch import read_patch
from evostudio.changes.placing import Placing, is_lasting, storable
from evostudio.changes.reduction import reduce
from evostudio.errors import InputError
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf import blanks
from evostudio.rdf.terms import Triple, has_blank, is_blank
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import ALWAYS, Element, partition, union


@dataclass(frozen=True)
class Applied:
    commit: Commit | None
    """`None` if the patch changed nothing."""
    note: str = ""


def apply_patch(
    store: Store,
    path: Path,
    region: Element = ALWAYS,
    message: str | None = None,
    progress: Progress = silent,
) -> Applied:
    """Apply the part of a patch that lies in `region`."""
    dimensions = store.catalog.dimensions()
    patch = read_patch(path, dimensions, portion(progress, 0, 0.4))
    used = max((time.dimensions for time in {op.region for op in patch.operations}), default=0)
    if used > len(dimensions):
        name = patch.dimensions[used - 1]
        raise InputError(f"it uses the dimension {name}, which the project lacks", path)
    with store.transaction(), collector_paused():
        cut = [Operation(adds, triple, time & region) for adds, triple, time in patch.operations]
        snapshot = Snapshot(store)
        placed, missed = _placed(snapshot, cut, portion(progress, 0.4, 0.7))
        ground = reduce(operation for operation in cut if not has_blank(operation.triple))
        progress(0.7, "Saving")
        commit = store.edit(ground + placed, message or f"Apply {path.name}")
        if commit:
            known = snapshot.prefixes.namespaces
            new = {name: space for name, space in patch.prefixes.items() if name not in known}
            store.catalog.add_prefixes(new, commit.number)
        progress(1, "Saving")
    note = f"Deletions whose blank nodes match nothing in the project: {len(missed):,}."
    return Applied(commit, note if missed else "")


def _placed(
    snapshot: Snapshot, operations: list[Operation], progress: Progress
) -> tuple[list[Operation], set[Triple]]:
    """The operations on blank nodes under their stored labels, and deletions that found none."""
    operations = [
        Operation(a, storable(t), time) for a, t, time in operations if time and has_blank(t)
    ]
    if not operations:
        return [], set()
    first = {operation.triple: operation.adds for operation in reversed(operations)}
    passing = {triple for triple, adds in first.items() if adds}
    wanted: dict[tuple[bool, Element], list[Triple]] = defaultdict(list)
    for adds, triple, region in reduce(operations):
        if adds or triple not in passing or all(map(is_lasting, filter(is_blank, triple))):
            wanted[adds, region].append(triple)
    stored: dict[Element, list[Triple]] = defaultdict(list)
    for triple, valid in snapshot.timed():
        if has_blank(triple):
            stored[valid].append(triple)
    # A label may stand for different content at different times, so each stretch is matched alone.
    regions = [region for _, region in wanted]
    pieces = partition(union(regions), dict.fromkeys([*regions, *stored]))
    placed: list[Operation] = []
    found: set[Triple] = set()
    missed: set[Triple] = set()
    for index, piece in enumerate(pieces):
        progress(index / len(pieces), "Matching blank nodes")
        there = (t for valid, triples in stored.items() if piece <= valid for t in triples)
        placing = Placing(blanks.separate(there)[1])
        gone, new = (
            [t for (adds, time), ts in wanted.items() if adds == side and piece <= time for t in ts]
            for side in (False, True)
        )
        placed += deletions(placing.deletions(gone, passing), piece)
        placed += additions(placing.additions(new), piece)
        missed |= placing.missed
        found |= set(gone) - placing.missed
    return reduce(placed), missed - found
