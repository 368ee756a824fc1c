"""The conditions that an edge puts on the lifespans of its two concepts."""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.changes.evolution import Edge, EventKind
from evostudio.evolution.checking.findings import Fix, Problem, redeclare, when
from evostudio.evolution.events import ENDING, STARTING, Event
from evostudio.evolution.graph import Evolution, bounds
from evostudio.ontology.labels import Labels
from evostudio.rdf.terms import Term
from evostudio.time.days import Day, format_day
from evostudio.time.element import Element

_Fault = tuple[str, tuple[Fix, ...]]


class DateRules:
    def __init__(self, evolution: Evolution, labels: Labels) -> None:
        self._declared, self._label = evolution.declared, labels

    def of_edge(self, edge: Edge) -> Iterator[Problem]:
        earlier, later = self._declared(edge.source), self._declared(edge.target)
        ends = edge.source, edge.target
        if (
            edge.kind is EventKind.BECOMES
            and earlier
            and later
            and (fault := self._overlap(edge, earlier, later))
        ):
            yield Problem(
                "overlap", f"{self._spelled(edge)}, but {fault[0]}.", ends, None, edge, fault[1]
            )
        if edge.day is None:
            return
        faults = [*self._of_source(edge, edge.day, earlier)] if earlier else []
        faults += self._of_target(edge, edge.day, later) if later else ()
        if faults:
            causes = ", and ".join(cause for cause, _ in faults)
            message = f"{self._spelled(edge)} on {format_day(edge.day)}, but {causes}."
            fixes = tuple(fix for _, offered in faults for fix in offered)
            yield Problem("event-date", message, ends, None, edge, fixes)

    def _overlap(self, edge: Edge, earlier: Element, later: Element) -> _Fault | None:
        end, start = bounds(earlier)[1], bounds(later)[0]
        if end is not None and start is not None and end <= start:
            return None
        cause = f"the first exists {when(earlier)} and the second {when(later)}"
        if start is not None:
            return cause, self._ending(edge.source, earlier, start)
        return cause, () if end is None else self._starting(edge.target, later, end)

    def _of_source(self, edge: Edge, day: Day, lifespan: Element) -> Iterator[_Fault]:
        (start, end), name = bounds(lifespan), self._label(edge.source)
        gap_allowed = edge.kind in (EventKind.BECOMES, EventKind.JOIN)
        if start is not None and start > day:
            yield f"{name} only starts on {format_day(start)}", ()
        elif edge.kind in ENDING and (end is None or end > day):
            yield f"{name} still exists then", self._ending(edge.source, lifespan, day)
        elif end is not None and end < day and not gap_allowed:
            cause = f"{name} already ends on {format_day(end)}"
            yield cause, self._ending(edge.source, lifespan, day)

    def _of_target(self, edge: Edge, day: Day, lifespan: Element) -> Iterator[_Fault]:
        start, name = bounds(lifespan)[0], self._label(edge.target)
        if edge.kind in STARTING and start != day:
            cause = "has no start" if start is None else f"starts on {format_day(start)}"
            yield f"{name} {cause}", self._starting(edge.target, lifespan, day)
        elif (day,) not in lifespan:
            late = start is not None and start > day
            fixes = self._starting(edge.target, lifespan, day) if late else ()
            yield f"{name} exists only {when(lifespan)}", fixes

    def _ending(self, concept: Term, lifespan: Element, day: Day) -> tuple[Fix, ...]:
        end = bounds(lifespan)[1]
        longer = lifespan if end is None else lifespan | Element.box((end, day))
        title = f"End {self._label(concept)} on {format_day(day)}"
        return redeclare(title, concept, longer & Element.box((None, day)))

    def _starting(self, concept: Term, lifespan: Element, day: Day) -> tuple[Fix, ...]:
        start = bounds(lifespan)[0]
        longer = lifespan if start is None else lifespan | Element.box((day, start))
        title = f"Start {self._label(concept)} on {format_day(day)}"
        return redeclare(title, concept, longer & Element.box((day, None)))

    def _spelled(self, edge: Edge) -> str:
        return Event(edge.kind, (edge.source,), (edge.target,)).in_words(self._label)
