"""Follow a path expression from given nodes, along it or against it, cheapest paths first."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple, TypeVar

from evostudio.query.aware.automaton import END, START, Automaton
from evostudio.query.aware.base import Arc, Base
from evostudio.query.aware.syntax import PREDICATE, During, Path, Sequence, Step
from evostudio.query.aware.trails import Trail
from evostudio.query.terms import is_variable
from evostudio.rdf.terms import Term, Triple
from evostudio.time.element import ALWAYS, NEVER, Element

Terms = tuple[tuple[Term, Term], ...]
"""The evolution term that each variable inside a path stands for."""

_Key = TypeVar("_Key")
_Witness = tuple[Element, tuple[Triple, ...]]
_UNTESTED: list[_Witness] = [(ALWAYS, ())]


class Match(NamedTuple):
    """The fewest evolution steps between two nodes, by `trail`, and the time of all paths."""

    cost: int
    time: Element
    trail: Trail


class _Visit(NamedTuple):
    cost: int
    state: int
    node: Term
    time: Element
    result: Element | None
    """Going backwards, the path's time is settled at the first evolution step met.

    From there on, `time` only checks that the stretch between two such steps is not empty.
    """
    trail: Trail


class Walker:
    def __init__(self, base: Base) -> None:
        self._base = base
        self._automaton = cache(Automaton)
        self._witnesses = cache(self._test)
        self._rest = cache(lambda path: Sequence(path.parts[1:]))
        self.matches = cache(self._matches)

    def reach(self, path: Path, nodes: Iterable[Term], backwards: bool) -> list[Term]:
        """Where the path leads from any of the nodes."""
        return list(dict.fromkeys(node for node, _ in self._search(path, nodes, backwards)))

    def arcs(self, step: Step, places: dict[int, Term], terms: Terms = ()) -> list[Arc]:
        """What a step other than `self` may cross with these places given, before a nested test."""
        term = dict(terms).get(step.term) if step.term and is_variable(step.term) else step.term
        for place, value in ((step.tested, step.name), (PREDICATE, term)):
            if value and places.setdefault(place, value) != value:
                return []
        read = self._base.edges if step.evolves else self._base.triples
        arcs = read(*map(places.get, range(3)))
        if step.dated is None:
            return arcs
        days = ((arc, arc.edge and self._base.evolution.day(arc.edge)) for arc in arcs)
        return [arc for arc, day in days if isinstance(day, int) and (day,) in step.dated]

    def through(
        self, before: Path, node: Term, after: Path, terms: Terms
    ) -> dict[tuple[Term, Term], Match]:
        """The matches of `before/after` that meet at a node, found outwards from it."""
        onward = cache(lambda time: _united(self._search(after, [node], False, terms, time)))
        return _united(
            ((source, target), Match(a.cost + b.cost, b.time, a.trail.then(b.trail)))
            for source, a in self._search(before, [node], True, terms)
            for target, b in self._base.ticking(onward(a.time).items())
        )

    def _matches(self, path: Path, node: Term, backwards: bool, terms: Terms) -> dict[Term, Match]:
        return _united(self._search(path, [node], backwards, terms))

    def _search(
        self,
        path: Path,
        nodes: Iterable[Term],
        backwards: bool,
        terms: Terms = (),
        time: Element = ALWAYS,
    ) -> Iterator[tuple[Term, Match]]:
        """A node is visited again only with time that no cheaper visit had."""
        transitions = self._automaton(path, backwards).transitions
        queue = deque(_Visit(0, START, node, time, None, Trail()) for node in nodes)
        seen: dict[tuple[int, Term, Element | None], Element] = {}
        while queue:
            self._base.tick()
            cost, state, node, time, result, trail = queue.popleft()
            covered = seen.get((state, node, result), NEVER)
            if not (time := time - covered):
                continue
            seen[state, node, result] = covered | time
            if state == END:
                yield node, Match(cost, result or time, trail)
            for label, after in transitions[state]:
                if isinstance(label, Element):
                    queue.appendleft(_Visit(cost, after, node, time & label, result, trail))
                    continue
                visit = _Visit(cost, after, node, time, result, trail)
                add = queue.append if label.evolves else queue.appendleft
                for moved in self._moves(label, visit, backwards, terms):
                    add(moved)

    def _moves(self, step: Step, visit: _Visit, backwards: bool, terms: Terms) -> Iterator[_Visit]:
        cost, state, node, time, result, trail = visit
        origin, goal = (step.goal, step.origin) if backwards else (step.origin, step.goal)
        arcs = self._stay(step, node) if step.stays else self.arcs(step, {origin: node}, terms)
        for triple, valid, edge in arcs:
            self._base.tick()
            tests = self._witnesses(step.nested, triple[step.tested]) if step.nested else _UNTESTED
            for holds, facts in tests:
                if not edge:
                    facts = facts if step.stays else (triple, *facts)
                    longer = Trail((), facts, trail, backwards) if facts else trail
                    yield _Visit(cost, state, triple[goal], time & valid & holds, result, longer)
                    continue
                longer = Trail((edge,), facts, trail, backwards)
                if not backwards:
                    yield _Visit(cost + 1, state, triple[goal], holds, None, longer)
                elif stretch := time & holds:
                    yield _Visit(cost + 1, state, triple[goal], ALWAYS, result or stretch, longer)

    def _stay(self, step: Step, node: Term) -> list[Arc]:
        if step.name not in (None, node):
            return []
        return [Arc((node, node, node), self._base.evolution.lifespan(node))]

    def _test(self, path: Path, node: Term) -> list[_Witness]:
        """The time of a nested test at a node, in pieces, each with triples that show it."""
        pieces, covered = [], NEVER
        for time, trails in self._ways(path, node):
            if new := time - covered:
                pieces.append((new, tuple(fact for each in trails for fact in each.crossed()[1])))
                if (covered := covered | new) == ALWAYS:
                    break
        return pieces

    def _ways(self, path: Path, node: Term) -> Iterator[tuple[Element, list[Trail]]]:
        if not isinstance(path, Sequence):
            yield from ((m.time, [m.trail]) for _, m in self._search(path, [node], False))
            return
        evolves = _is_evolution_step(path.parts[0])
        for middle, first in self._search(path.parts[0], [node], False):
            for _, rest in self._search(self._rest(path), [middle], False):
                yield first.time if evolves else first.time & rest.time, [first.trail, rest.trail]
                if evolves:
                    break


def _united(matches: Iterable[tuple[_Key, Match]]) -> dict[_Key, Match]:
    found: dict[_Key, Match] = {}
    for key, match in matches:
        other = found.get(key, match)
        found[key] = (match if match.cost < other.cost else other)._replace(
            time=match.time | other.time
        )
    return found


def _is_evolution_step(path: Path) -> bool:
    while isinstance(path, During):
        path = path.path
    return isinstance(path, Step) and path.evolves
