"""Each term's condition on parts: Definition 5 of Bykau et al.

A liaison ties an earlier whole to a later one: a part that both have, or a part of the earlier
that evolves into a part of the later.
"""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.changes.evolution import PART_OF, EventKind
from evostudio.changes.operations import additions
from evostudio.evolution.checking.findings import Fix, Problem
from evostudio.evolution.events import Event
from evostudio.evolution.graph import Evolution, bounds, reach
from evostudio.ontology.labels import Labels
from evostudio.rdf.terms import Term
from evostudio.time.element import ALWAYS, Element
from evostudio.wording import listing

_MAX_FIXES = 4


class LiaisonRules:
    def __init__(self, evolution: Evolution, labels: Labels) -> None:
        self._evolution, self._label = evolution, labels

    def of_event(self, event: Event) -> Iterator[Problem]:
        if event.kind is EventKind.BECOMES:
            return
        forward = event.kind in (EventKind.SPLIT, EventKind.DETACH)
        (whole,), others = (
            (event.sources, event.targets) if forward else (event.targets, event.sources)
        )
        every = event.kind in (EventKind.SPLIT, EventKind.JOIN)
        parts = self._evolution.parts(
            whole, self._moment(event, whole, forward) if every else ALWAYS
        )
        if not parts:
            return
        usable = [other for other in others if self._ordered(event, whole, other, forward)]
        across = {part for other in usable for part in (other, *self._evolution.parts(other))}
        step = self._evolution.successors if forward else self._evolution.predecessors
        stranded = [p for p in parts if p not in others and across.isdisjoint(reach([p], step))]
        if every:
            yield from (self._stranded(event, part, whole, forward) for part in stranded)
        elif len(stranded) == len(parts):
            verb = "passes to" if forward else "comes from"
            cause = f"no part of {self._label(whole)} {verb} {self._label(others[0])}"
            message = f"{event.in_words(self._label)}, but {cause}."
            yield Problem("liaison", message, event.concepts, None, event.edges[0])

    def _moment(self, event: Event, whole: Term, forward: bool) -> Element:
        """The last day of a whole that splits, or the first of one that is joined."""
        start, end = bounds(self._evolution.declared(whole) or ALWAYS)
        known = [day for day in (event.day, end if forward else start) if day is not None]
        if not known:
            return ALWAYS
        day = min(known) - 1 if forward else max(known)
        return Element.box((day, day + 1))

    def _ordered(self, event: Event, whole: Term, other: Term, forward: bool) -> bool:
        """The earlier whole must start first, as far as that is declared. A merge is exempt."""
        pair = (whole, other) if forward else (other, whole)
        first, second = (bounds(self._evolution.declared(each) or ALWAYS)[0] for each in pair)
        return event.kind is EventKind.MERGE or first is None or second is None or first < second

    def _stranded(self, event: Event, part: Term, whole: Term, forward: bool) -> Problem:
        others = event.targets if forward else event.sources
        names = listing(map(self._label, others), "or")
        verb = "does not pass to" if forward else "does not come from"
        message = f"{event.in_words(self._label)}, but its part {self._label(part)} {verb} {names}."
        fixes = tuple(filter(None, (self._fix(event, part, other, forward) for other in others)))
        triple = (part, PART_OF, whole)
        return Problem(
            "liaison", message, (*event.concepts, part), triple, event.edges[0], fixes[:_MAX_FIXES]
        )

    def _fix(self, event: Event, part: Term, other: Term, forward: bool) -> Fix | None:
        declared = self._evolution.declared
        region = Element.box((event.day, None) if forward else (None, event.day))
        region &= (declared(part) or ALWAYS) & (declared(other) or ALWAYS)
        whole = event.sources[0] if forward else event.targets[0]
        if not region or not self._ordered(event, whole, other, forward):
            return None
        title = f"Make {self._label(part)} part of {self._label(other)}"
        return Fix(title, lambda _: additions([(part, PART_OF, other)], region))
