"""SPARQL's AND, OPT, UNION and FILTER, passing what is bound on to the patterns that follow."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from evostudio.query.aware.base import Base
from evostudio.query.aware.conditions import passes
from evostudio.query.aware.links import Binding, Links, Row
from evostudio.query.aware.syntax import Group, Link, Opt, Pattern, Union
from evostudio.rdf.terms import Term
from evostudio.time.element import Element


class Joiner:
    def __init__(self, base: Base) -> None:
        self._base, self._links = base, Links(base)
        self._solved, self._plan = cache(self._solve), cache(self._order)

    def rows(self, pattern: Pattern, given: Binding) -> list[Row]:
        """The rows that the pattern has on its own and that agree with `given`."""
        shared = frozenset(item for item in given.items() if item[0] in pattern.variables)
        return self._solved(pattern, shared)

    def _solve(self, pattern: Pattern, shared: frozenset[tuple[Term, Term | Element]]) -> list[Row]:
        return list(self.stream(pattern, dict(shared)))

    def stream(self, pattern: Pattern, given: Binding) -> Iterator[Row]:
        """The same rows, as they are found."""
        if isinstance(pattern, Link):
            yield from self._links.rows(pattern, given)
        elif isinstance(pattern, Union):
            for part in pattern.parts:
                yield from self.rows(part, given)
        else:
            yield from self._grouped(pattern, given)

    def _grouped(self, group: Group, given: Binding) -> Iterator[Row]:
        first, *rest = self._plan(group, frozenset(given))
        assert not isinstance(first, Opt)
        # Under bindings a group is solved many times over, so its first part is worth keeping.
        for start in self.rows(first, given) if given else self.stream(first, given):
            rows = [start]
            for part in rest:
                rows = [longer for row in rows for longer in self._extended(row, part, given)]
            for row in self._base.ticking(rows):
                agrees = all(row.values.get(name, value) == value for name, value in given.items())
                if agrees and passes(group.filters, row.values):
                    yield row

    def _extended(self, row: Row, part: Pattern | Opt, given: Binding) -> list[Row]:
        self._base.tick()
        if not isinstance(part, Opt):
            return self._joined(row, self.rows(part, given | row.values))
        # Not `given`: a match that clashes with it still keeps the row from standing alone.
        joined = self._joined(row, self.rows(part.pattern, row.values))
        return [
            each for each in self._base.ticking(joined) if passes(part.filters, each.values)
        ] or [row]

    def _joined(self, row: Row, others: list[Row]) -> list[Row]:
        return [
            Row(row.values | values, row.cost + cost, row.time & time, row.trails + trails)
            for values, cost, time, trails in self._base.ticking(others)
        ]

    def _order(self, group: Group, known: frozenset[Term]) -> list[Pattern | Opt]:
        """Between one OPT and the next, always the part that looks least work by then."""
        order: list[Pattern | Opt] = []
        for pending, optional in _stages(group):
            while pending:
                self._base.tick()
                sizes = [self._size(part, known) for part in pending]
                order.append(pending.pop(sizes.index(min(sizes))))
                known |= order[-1].certain
            order += [optional] if optional else []
        return order

    def _size(self, pattern: Pattern, known: frozenset[Term]) -> int:
        if isinstance(pattern, Link):
            return self._links.size(pattern, known)
        sizes = [self._size(part, known) for part in pattern.parts if not isinstance(part, Opt)]
        return max(sizes) if isinstance(pattern, Union) else min(sizes)


def _stages(group: Group) -> list[tuple[list[Pattern], Opt | None]]:
    """The required parts before each OPT, and those after the last.

    A part moves ahead of an OPT if all that they share was bound before that OPT anyway.
    """
    stages: list[list[Pattern]] = [[]]
    optionals: list[Opt] = []
    unsettled: list[frozenset[Term]] = []
    certain: frozenset[Term] = frozenset()
    for part in group.parts:
        if isinstance(part, Opt):
            stages.append([])
            optionals.append(part)
            unsettled.append(part.variables - certain)
        else:
            blocked = (n + 1 for n, names in enumerate(unsettled) if names & part.variables)
            stages[max(blocked, default=0)].append(part)
            certain |= part.certain
    return list(zip(stages, [*optionals, None], strict=True))
