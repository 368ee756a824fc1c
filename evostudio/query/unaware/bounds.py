"""The best rank that a partly matched candidate can still reach."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations
from typing import NamedTuple

from evostudio.query.unaware.distances import Choice
from evostudio.query.unaware.forests import Forests
from evostudio.query.unaware.lineages import Lineage, Lineages
from evostudio.query.unaware.matching import Matches
from evostudio.query.unaware.syntax import Atom, Binding, Group, Query
from evostudio.rdf.terms import Term, is_literal

Rank = tuple[int, int]
"""A cost, and the number of members of the head's concepts."""

_MOST_PARTITIONED = 5
_CACHED = 1 << 15


class _Tree(NamedTuple):
    """What is known of a tree that holds the groups of some variables."""

    variables: frozenset[Term]
    lineage: Lineage | None = None
    terminals: tuple[int, ...] = ()
    forced: int = 0
    """A mask of the concepts that it cannot avoid."""


class Bounds:
    """A forest divides the groups among its trees, so the best division bounds them all."""

    def __init__(
        self, query: Query, matches: dict[Atom, Matches], lineages: Lineages, forests: Forests
    ) -> None:
        self._head, self._lineages, self._forests = query.head, lineages, forests
        values: dict[Term, list[set[Term]]] = defaultdict(list)
        for atom, found in matches.items():
            for position, term in atom.places:
                if term not in query.attributes:
                    values[term].append({triple[position] for triple in found})
        for concept in query.constants:
            values[concept].append({concept})
        self._concepts = {
            term for term, sets in values.items() if not all(any(map(is_literal, s)) for s in sets)
        }
        """The terms that cannot turn out to be literals."""
        self._choices = {t: self._by_lineage(values[t]) for t in values if t in query.shared}
        self._tree = lru_cache(_CACHED)(self._tree_of)
        self._least = lru_cache(_CACHED)(self._least_of)

    def rank(self, binding: Binding) -> Rank | None:
        """No candidate that extends the binding ranks before it. `None` if there is none."""
        trees = self._trees(binding)
        least = self._divided(trees) if len(trees) <= _MOST_PARTITIONED else self._dearest(trees)
        if least is None:
            return None
        counted = {variable for tree in trees for variable in tree.variables}
        alone = sum(self._is_concept(v, binding) for v in self._head if v not in counted)
        return least[0], least[1] + alone

    def certain(self, binding: Binding) -> list[Term | frozenset[Term]]:
        """For each of the head's variables, its value, or members that it is bound to have."""
        members = {
            variable: frozenset(tree.lineage.members(tree.forced))
            for tree in self._trees(binding)
            for variable in tree.variables
            if tree.lineage and variable in self._head
        }
        values = ((variable, binding.get(variable, ())) for variable in self._head)
        return [v if isinstance(v, str) else members.get(name, frozenset(v)) for name, v in values]

    def _by_lineage(self, sets: list[set[Term]]) -> dict[Lineage, frozenset[Choice]]:
        """Where each place of a term can be matched, in the lineages where all of them can."""
        found: dict[Lineage, list[set[int]]] = defaultdict(lambda: [set() for _ in sets])
        for place, concepts in enumerate(sets):
            for concept in concepts:
                if not is_literal(concept):
                    lineage = self._lineages[concept]
                    found[lineage][place].add(lineage.numbers[concept])
        return {at: frozenset(map(frozenset, own)) for at, own in found.items() if all(own)}

    def _is_concept(self, term: Term, binding: Binding) -> bool:
        return isinstance(binding[term], tuple) if term in binding else term in self._concepts

    def _trees(self, binding: Binding) -> list[_Tree]:
        """One for each group that may need edges, or for several that cannot keep apart."""
        trees: list[_Tree] = []
        for term in self._choices:
            if self._is_concept(term, binding):
                tree = self._tree(term, binding.get(term, ()))
                for other in [t for t in trees if t.forced & tree.forced]:
                    if other.lineage is tree.lineage:
                        trees.remove(other)
                        tree = _joined(other, tree)
                trees.append(tree)
        return trees

    def _tree_of(self, term: Term, group: Group) -> _Tree:
        choices, variables = self._choices[term], frozenset([term])
        if not group and len(choices) != 1:
            return _Tree(variables)
        lineage = self._lineages[group[0]] if group else next(iter(choices))
        if lineage not in choices:
            return _Tree(variables, lineage)
        terminals = tuple(lineage.numbers[concept] for concept in group)
        forced = self._forests.within(lineage).forced(terminals, choices[lineage])
        return _Tree(variables, lineage, terminals, forced)

    def _divided(self, trees: Sequence[_Tree]) -> Rank | None:
        if len(trees) < 2:
            return self._least(trees[0]) if trees else (0, 0)
        best = None
        for joined, rest in _divisions(trees):
            own = self._least(joined)
            if own and (best is None or own < best) and (others := self._divided(rest)):
                rank = own[0] + others[0], own[1] + others[1]
                if not rank[0]:
                    return rank
                best = min(best or rank, rank)
        return best

    def _dearest(self, trees: Sequence[_Tree]) -> Rank | None:
        """A weaker bound, for more trees than it pays to divide in every way."""
        ranks = [rank for tree in trees if (rank := self._least(tree))]
        heads = sum(len(tree.variables.intersection(self._head)) for tree in trees)
        return (max(ranks)[0], heads) if len(ranks) == len(trees) else None

    def _least_of(self, tree: _Tree) -> Rank | None:
        by_variable = [self._choices[variable] for variable in tree.variables]
        best = None
        for lineage in [tree.lineage] if tree.lineage else min(by_variable, key=len):
            if all(lineage in choices for choices in by_variable):
                choices = frozenset[Choice]().union(*(each[lineage] for each in by_variable))
                cost, size = self._forests.within(lineage).least(tree.terminals, choices)
                size = max(size, tree.forced.bit_count())
                rank = cost, size * len(tree.variables.intersection(self._head))
                best = min(best or rank, rank)
                if not cost:
                    break
        return best


def _divisions(trees: Sequence[_Tree]) -> Iterator[tuple[_Tree, Sequence[_Tree]]]:
    """The first tree by itself, then joined with each subset of the others; and those left."""
    first, others = trees[0], trees[1:]
    yield first, others
    for size in range(1, len(trees)):
        for part in combinations(others, size):
            if len({tree.lineage for tree in (first, *part)} - {None}) < 2:
                yield reduce(_joined, part, first), [tree for tree in others if tree not in part]


def _joined(a: _Tree, b: _Tree) -> _Tree:
    terminals = tuple(dict.fromkeys(a.terminals + b.terminals))
    return _Tree(a.variables | b.variables, a.lineage or b.lineage, terminals, a.forced | b.forced)
