"""Run the rules over a project, and keep the result current by looking only at what changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from evostudio.changes.evolution import LIFESPAN, Edge, is_edge, is_reserved
from evostudio.evolution.checking.dates import DateRules
from evostudio.evolution.checking.findings import Problem
from evostudio.evolution.checking.liaisons import LiaisonRules
from evostudio.evolution.checking.statements import StatementRules
from evostudio.evolution.events import events_of
from evostudio.evolution.graph import Evolution, reach
from evostudio.ontology.labels import Labels
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_iri
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot

_Key = tuple[object, ...]


class _Rules:
    def __init__(self, snapshot: Snapshot, language: str) -> None:
        self.snapshot, self.evolution = snapshot, Evolution(snapshot)
        parts = self.evolution, Labels(AnyTime(snapshot), language)
        self.statements, self.dates = StatementRules(*parts), DateRules(*parts)
        self.liaisons = LiaisonRules(*parts)

    def around(self, concept: Term) -> Iterator[Problem]:
        """The findings on its lifespan and on the statements that mention it."""
        yield from self.statements.of_lifespan(concept)
        for triple, valid in chain(self.snapshot.timed(concept), self.snapshot.timed(o=concept)):
            yield from self.statements.of_statement(triple, valid)

    def of_edges(self, edges: list[Edge]) -> Iterator[Problem]:
        """`edges` must hold whole events."""
        yield from chain.from_iterable(map(self.dates.of_edge, edges))
        yield from chain.from_iterable(map(self.liaisons.of_event, events_of(edges, False)))

    def whole_events(self, concepts: Iterable[Term]) -> list[Edge]:
        """The concepts' edges, with the other edges of the same splits and joins."""
        evolution = self.evolution
        edges = {edge for concept in concepts for edge in evolution.touching(concept)}
        splits = {edge.source for edge in edges if edge.kind == "split"}
        joins = {edge.target for edge in edges if edge.kind == "join"}
        edges.update(e for c in splits for e in evolution.outgoing(c) if e.kind == "split")
        edges.update(e for c in joins for e in evolution.incoming(c) if e.kind == "join")
        return list(edges)


class Findings:
    """The findings as of `commit`. It holds no connection, so it may change threads."""

    def __init__(
        self, snapshot: Snapshot, language: str = "en", progress: Progress = silent
    ) -> None:
        self.commit, self._language = snapshot.version.commit, language
        self._problems: dict[_Key, Problem] = {}
        self._involving: dict[Term | Triple | None, set[_Key]] = defaultdict(set)
        rules = _Rules(snapshot, language)
        with collector_paused():
            declared = rules.evolution.lifespans()
            for index, concept in enumerate(declared):
                if not index % 200:
                    progress(0.8 * index / len(declared), "Checking statements")
                self._add(rules.around(concept))
            for link in rules.evolution.part_links(None, None):
                self._add(rules.statements.of_statement(*link))
            progress(0.8, "Checking events")
            self._add(rules.of_edges(rules.evolution.edges()))

    def __len__(self) -> int:
        return len(self._problems)

    def all(self) -> list[Problem]:
        return _ordered(self._problems.values())

    def some(self, limit: int) -> list[Problem]:
        return _ordered(islice(self._problems.values(), limit))

    def about(self, concepts: Iterable[Term]) -> list[Problem]:
        keys = {key for concept in concepts for key in self._involving.get(concept, ())}
        return _ordered(self._problems[key] for key in keys)

    def catch_up(self, snapshot: Snapshot) -> None:
        """Move on to a later commit, at a cost that depends on what changed alone."""
        numbers = range(self.commit + 1, snapshot.version.commit + 1)
        changed = {op.triple for n in numbers for op in snapshot.store.log.operations(n)}
        rules = _Rules(snapshot, self._language)
        concepts = self._unsettled(rules.evolution, changed)
        statements = [triple for triple in changed if not is_reserved(triple[1])]
        stale: list[Term | Triple] = [*concepts, *statements]
        for key in {key for each in stale for key in self._involving.get(each, ())}:
            self._drop(key)
        for triple in statements:
            self._add(rules.statements.of_statement(triple, snapshot.validity(triple)))
        self._add(chain.from_iterable(map(rules.around, concepts)))
        self._add(rules.of_edges(rules.whole_events(concepts)))
        self.commit = snapshot.version.commit

    def _unsettled(self, evolution: Evolution, changed: set[Triple]) -> set[Term]:
        """The concepts whose findings a change may have affected, or whose name it changed."""
        concepts = {
            s for s, p, _ in changed if p == LIFESPAN or (p in v.LABELS and s in self._involving)
        }
        linked = {end for t in changed if t[1] in evolution.part_of for end in t[::2]}
        for source, predicate, target in changed:
            if is_edge(predicate):  # A liaison may have run through this edge.
                linked.update(reach([source], evolution.predecessors), [target])
                linked.update(reach([target], evolution.successors))
        wholes = reach(
            linked | concepts, lambda part: [t[2] for t, _ in evolution.part_links(part, None)]
        )
        return set(filter(is_iri, wholes))

    def _add(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            if problem.key in self._problems:
                self._drop(problem.key)
            self._problems[problem.key] = problem
            for each in (*problem.concepts, problem.triple):
                self._involving[each].add(problem.key)

    def _drop(self, key: _Key) -> None:
        problem = self._problems.pop(key)
        for each in (*problem.concepts, problem.triple):
            self._involving[each].discard(key)


def _ordered(problems: Iterable[Problem]) -> list[Problem]:
    return sorted(
        problems, key=lambda problem: (problem.concepts, problem.message, str(problem.key))
    )
