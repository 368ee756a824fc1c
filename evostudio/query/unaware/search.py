"""Build candidates best first, so that answers come in rank order and most are never built."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from evostudio.errors import InputError
from evostudio.progress import Progress
from evostudio.query.unaware.bounds import Bounds, Rank
from evostudio.query.unaware.forests import Coalescence, Forests
from evostudio.query.unaware.joining import Step
from evostudio.query.unaware.subsumption import Given, Row
from evostudio.query.unaware.syntax import Binding, Group, Query
from evostudio.rdf.terms import Term, Triple

MOST_WAITING = 500_000
"""The candidates that may wait for their turn at one time."""


@dataclass(slots=True)
class Candidate:
    binding: Binding
    facts: tuple[Triple, ...] = ()
    """One for each step taken."""
    options: Iterator[Triple] | None = None
    """The triples that it has yet to try for the next step."""
    forest: Coalescence | None = None


class Search:
    """A candidate waits under a lower bound on its rank, and at last under its exact rank.

    Whatever subsumes an answer ranks no later, so only the answers given need to be consulted.
    """

    def __init__(
        self, query: Query, steps: list[Step], bounds: Bounds, forests: Forests, progress: Progress
    ) -> None:
        self._query, self._steps, self._bounds, self._forests = query, steps, bounds, forests
        self._progress = progress
        self._waiting: list[tuple[Rank, int, int, Candidate]] = []
        self._arrivals = count()
        self._given = Given()

    def __iter__(self) -> Iterator[tuple[Candidate, Coalescence, Row]]:
        start: Binding = {concept: (concept,) for concept in self._query.constants}
        if rank := self._bounds.rank(start):
            self._wait(rank, Candidate(start))
        while self._waiting:
            self._progress(0, "Ranking answers")
            rank, _, _, candidate = heappop(self._waiting)
            if candidate.forest:
                row = self._row(candidate.binding, candidate.forest)
                if not self._given.subsumes(row):
                    self._given.add(row)
                    yield candidate, candidate.forest, row
            elif not self._given.subsumes(self._bounds.certain(candidate.binding)):
                if len(candidate.facts) < len(self._steps):
                    self._extend(rank, candidate)
                else:
                    self._solve(candidate)

    def _extend(self, rank: Rank, candidate: Candidate) -> None:
        """Stop at a triple that keeps the rank: its answer may be the last that anyone wants."""
        step = self._steps[len(candidate.facts)]
        candidate.options = candidate.options or step.options(candidate.binding)
        for triple in candidate.options:
            self._progress(0, "Ranking answers")
            binding = step.extend(candidate.binding, triple)
            if binding is not None and (bound := self._bounds.rank(binding)):
                self._wait(max(bound, rank), Candidate(binding, (*candidate.facts, triple)))
                if bound <= rank:
                    self._wait(rank, candidate)
                    return

    def _solve(self, candidate: Candidate) -> None:
        groups = [value for value in candidate.binding.values() if isinstance(value, tuple)]
        forest = candidate.forest = self._forests.cheapest(groups)
        row = self._row(candidate.binding, forest)
        if not self._given.subsumes(row):
            members = sum(len(value) for value in row if isinstance(value, frozenset))
            self._wait((forest.cost, members), candidate)

    def _row(self, binding: Binding, forest: Coalescence) -> Row:
        values = (binding[variable] for variable in self._query.head)
        return [value if isinstance(value, str) else _members(value, forest) for value in values]

    def _wait(self, rank: Rank, candidate: Candidate) -> None:
        if len(self._waiting) >= MOST_WAITING:
            raise InputError(
                f"ranking further would hold more than {MOST_WAITING:,} candidates; "
                "ask for fewer answers, or add a condition that fewer concepts meet"
            )
        # Of those that tie, the most advanced goes first, or all of them would be expanded.
        depth = len(candidate.facts) + bool(candidate.forest)
        heappush(self._waiting, (rank, -depth, next(self._arrivals), candidate))


def _members(group: Group, forest: Coalescence) -> frozenset[Term]:
    return frozenset(next((tree for tree in forest.trees if group[0] in tree), group))
