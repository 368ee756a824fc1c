"""The order in which a candidate picks its triples, and which ones fit what it has so far."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator

from evostudio.progress import Progress
from evostudio.query.unaware.lineages import Lineages
from evostudio.query.unaware.matching import Matches
from evostudio.query.unaware.syntax import Atom, Binding, Group, Query
from evostudio.rdf.terms import Term, Triple, is_literal


class Step:
    """One atom, with its matches indexed by the lineages and values that earlier atoms settle."""

    def __init__(
        self, query: Query, atom: Atom, matches: Matches, later: list[Atom], lineages: Lineages
    ) -> None:
        self.atom, self._attributes, self._lineages = atom, query.attributes, lineages
        earlier = Counter(query.atoms) - Counter([atom, *later])
        settled = _terms(earlier).union(query.constants)
        self._joined = [(position, term) for position, term in atom.places if term in settled]
        self._comparisons = [
            comparison
            for comparison in query.comparisons
            if comparison.variables & _terms([atom]) and not comparison.variables & _terms(later)
        ]
        used = query.shared.union(query.head, *(c.variables for c in query.comparisons))
        self._places = [(position, term) for position, term in atom.places if term in used]
        # Triples that differ only where nothing looks would give the same answers.
        distinct = {tuple(t[n] for n, _ in self._places): t for t in sorted(matches)}
        self._index: dict[Hashable, list[Triple]] = defaultdict(list)
        for triple in distinct.values():
            key = tuple(self._key(self._value(term, triple[n])) for n, term in self._joined)
            self._index[key].append(triple)

    def options(self, binding: Binding) -> Iterator[Triple]:
        key = tuple(self._key(binding[term]) for _, term in self._joined)
        return iter(self._index.get(key, ()))

    def extend(self, binding: Binding, triple: Triple) -> Binding | None:
        """The binding with this triple picked, unless they disagree or fail a comparison."""
        binding = dict(binding)
        for position, term in self._places:
            value = self._value(term, triple[position])
            before = binding.setdefault(term, value)
            if before != value:
                if isinstance(before, str) or self._key(before) != self._key(value):
                    return None
                binding[term] = tuple(dict.fromkeys((*before, *value)))
        return binding if all(test.holds(binding) for test in self._comparisons) else None

    def _value(self, term: Term, found: Term) -> Term | Group:
        return found if is_literal(found) or term in self._attributes else (found,)

    def _key(self, value: Term | Group) -> Hashable:
        return value if isinstance(value, str) else self._lineages[value[0]]


def plan(
    query: Query, matches: dict[Atom, Matches], lineages: Lineages, progress: Progress
) -> list[Step]:
    """Joined atoms come before unrelated ones.

    Associations come early, since bounds treat their two ends as independent until they are
    picked. So do the head's atoms, which show that a candidate is subsumed.
    """
    waiting, settled, steps = list(query.atoms), set(query.constants), []

    def urgency(atom: Atom) -> tuple[bool, int, bool, int]:
        terms = _terms([atom])
        links = len(terms & query.shared)
        return terms.isdisjoint(settled), -links, terms.isdisjoint(query.head), len(matches[atom])

    while waiting:
        progress(0, "Joining atoms")
        atom = min(waiting, key=urgency)
        waiting.remove(atom)
        steps.append(Step(query, atom, matches[atom], waiting, lineages))
        settled |= _terms([atom])
    return steps


def _terms(atoms: Iterable[Atom]) -> set[Term]:
    return {term for atom in atoms for _, term in atom.places}
