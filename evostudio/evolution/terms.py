"""What the evolution terms do, as pure functions from a snapshot to operations."""

from __future__ import annotations

from itertools import chain

from evostudio.changes.evolution import CycleError, EventKind, lifespan_triple
from evostudio.changes.operations import Operation, additions, deletions
from evostudio.errors import InputError
from evostudio.evolution.events import ENDING, STARTING, Event
from evostudio.evolution.graph import Evolution, bounds, first_dimension, is_known, with_end
from evostudio.ontology import edits
from evostudio.ontology.draft import any_time
from evostudio.ontology.labels import Labels
from evostudio.ontology.validity import set_validity
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day, format_day
from evostudio.time.element import ALWAYS, NEVER, Element


def declare(concept: Term, lifespan: Element) -> list[Operation]:
    """Make `lifespan` the concept's. `NEVER` withdraws the declaration."""
    if lifespan.dimensions > 1:
        raise InputError("a lifespan is over the first dimension only")
    triple = lifespan_triple(concept)
    both = Operation(False, triple, ALWAYS - lifespan), Operation(True, triple, lifespan)
    return [operation for operation in both if operation.region]


def stretch(
    snapshot: Snapshot, concept: Term, lifespan: Element, mentions: bool = False
) -> list[Operation]:
    """Declare a lifespan. Its own statements that began or ended with the old one still do.

    With `mentions`, so do those that have it as their object.
    """
    old, operations = Evolution(snapshot).lifespan(concept), declare(concept, lifespan)
    if not lifespan:
        return operations
    (start, end), (new_start, new_end) = bounds(old), bounds(lifespan)
    for triple, valid in [
        *snapshot.timed(concept),
        *(snapshot.timed(o=concept) if mentions else ()),
    ]:
        first, last = bounds(valid)
        moved = Element.box(
            (new_start if first == start else first, new_end if last == end else last)
        )
        if moved and moved != valid and valid == Element.box((first, last)):
            operations += set_validity(snapshot, triple, moved)
    return operations


def redate(snapshot: Snapshot, concept: Term, old: Day, new: Day, last: bool) -> list[Operation]:
    """Move the first or the `last` end of a declared lifespan, if it lies on the `old` day."""
    lifespan = Evolution(snapshot).declared(concept)
    if old == new or not lifespan or bounds(lifespan)[last] != old:
        return []
    if not (moved := with_end(lifespan, new, last)):
        verb, other = ("end", "starts") if last else ("start", "ends")
        name, limit = _name(snapshot, concept), format_day(bounds(lifespan)[not last] or 0)
        raise InputError(f"{name} cannot {verb} on {format_day(new)}: it {other} on {limit}")
    return stretch(snapshot, concept, moved, mentions=True)


def record(event: Event) -> list[Operation]:
    """The event's edges, and nothing else."""
    return additions(edge.triple for edge in event.edges)


def erase(event: Event) -> list[Operation]:
    return deletions(edge.triple for edge in event.edges)


def enact(snapshot: Snapshot, event: Event, end_sources: bool = False) -> list[Operation]:
    """Record the event, and if it has a date, end and start its concepts on that date."""
    operations, day = record(event), event.day
    if day is None or set(event.sources) & set(event.targets):  # The commit names the cycle.
        return operations
    if event.kind is EventKind.MERGE:
        _require_alive(snapshot, event.targets[0], day)
    if event.kind in ENDING or end_sources:
        operations += chain.from_iterable(end(snapshot, source, day) for source in event.sources)
    if event.kind in STARTING:
        operations += chain.from_iterable(start(snapshot, target, day) for target in event.targets)
    return operations


def refuse_cycle(snapshot: Snapshot, event: Event) -> None:
    """The commit would refuse it too, but could not say which statement or row was at fault."""
    evolution = Evolution(snapshot)
    came_from: dict[Term, Term] = dict.fromkeys(event.targets, "")
    work = list(event.targets)
    for node in work:
        if node in event.sources:
            path = [node]
            while came_from[path[0]]:
                path.insert(0, came_from[path[0]])
            raise CycleError([node, *path], list(map(snapshot.prefixes.shorten, [node, *path])))
        fresh = [later for later in evolution.successors(node) if later not in came_from]
        came_from |= dict.fromkeys(fresh, node)
        work += fresh


def end(snapshot: Snapshot, concept: Term, day: Day) -> list[Operation]:
    """Cut the lifespan, and every statement that has the concept as subject or object."""
    lifespan, after = Evolution(snapshot).lifespan(concept), Element.box((day, None))
    if not lifespan & after:
        return []
    if lifespan - after == NEVER:
        name, first = _name(snapshot, concept), format_day(bounds(lifespan)[0] or 0)
        raise InputError(f"{name} cannot end on {format_day(day)}: it only starts on {first}")
    mentions = [triple for triple, _ in chain(snapshot.timed(concept), snapshot.timed(o=concept))]
    cuts = chain.from_iterable(edits.remove(snapshot, triple, after) for triple in mentions)
    return [*declare(concept, lifespan - after), *cuts]


def start(snapshot: Snapshot, concept: Term, day: Day) -> list[Operation]:
    """Declare the lifespan from `day`, unless it has one or its statements begin before."""
    beginnings = (bounds(first_dimension(valid))[0] for _, valid in snapshot.timed(concept))
    if Evolution(snapshot).declared(concept) or any(b is not None and b < day for b in beginnings):
        return []
    return declare(concept, Element.box((day, None)))


def _require_alive(snapshot: Snapshot, concept: Term, day: Day) -> None:
    if not is_known(snapshot, concept) or (day,) not in Evolution(snapshot).lifespan(concept):
        name = _name(snapshot, concept)
        raise InputError(
            f"{name} does not exist on {format_day(day)}, so nothing can merge into it"
        )


def _name(snapshot: Snapshot, concept: Term) -> str:
    labels = Labels(any_time(snapshot))
    return labels(concept) if labels.literal(concept) else snapshot.prefixes.shorten(concept)
