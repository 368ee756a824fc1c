"""Find the triples that each atom can use, starting from the most selective one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import islice, repeat

from evostudio.changes.evolution import is_reserved
from evostudio.errors import InputError
from evostudio.evolution.graph import first_dimension
from evostudio.query.answers import Setting
from evostudio.query.terms import is_variable
from evostudio.query.unaware.lineages import Lineages
from evostudio.query.unaware.syntax import Atom, Comparison, Query
from evostudio.query.values import compare, value_of
from evostudio.rdf.terms import Term, Triple, is_iri, is_literal
from evostudio.time.element import UNBOUNDED, Element

MOST_MATCHES = 1_000_000
"""For one atom."""
_TURN = 256
"""The rows that a read takes before the next has its turn."""
_MATCH = 30
"""What a match counts for, in rows, since its lineage may have to be loaded."""

Matches = dict[Triple, Element]
"""Each with its time, over the first dimension."""
_Pattern = list[Term | None]


@dataclass(frozen=True)
class _Read:
    """One way to find an atom's matches. Each step is about as much work as reading one row."""

    atom: Atom
    steps: Iterator[None]
    found: Matches = field(default_factory=dict)


class Matcher:
    """The store keeps no statistics, so all possible reads take turns, and the first to end wins.

    Its matches confine their variables to some lineages, which opens new reads for other atoms.
    """

    def __init__(self, query: Query, setting: Setting, lineages: Lineages) -> None:
        self._query, self._setting, self._lineages = query, setting, lineages
        self._time = cache(self._time_of)
        self._domains: dict[Term, set[Term]] = {}
        self._reads: dict[tuple[Atom, int | None], _Read] = {}
        self._matches: dict[Atom, Matches] = {}

    def matches(self) -> dict[Atom, Matches]:
        """By atom, leaving out triples that lie in no lineage where the other atoms match."""
        for atom in self._query.atoms:
            self._start(atom, None, self._unconfined(atom))
        for term, concept in self._anchors():
            self._confine(term, [concept])
        while len(self._matches) < len(set(self._query.atoms)):
            winner = self._race()
            self._reads = {k: read for k, read in self._reads.items() if read.atom != winner.atom}
            self._keep(winner.atom, winner.found)
            if not self._matches[winner.atom]:
                return {atom: {} for atom in self._query.atoms}
        # A later atom may have narrowed what an earlier one can use.
        for atom in reversed(list(self._matches)):
            self._keep(atom, self._matches[atom])
        return {atom: self._matches[atom] for atom in self._query.atoms}

    def _unconfined(self, atom: Atom) -> Iterable[_Pattern]:
        """A text is looked up in each of its languages, which spares a scan of the attribute."""
        if is_literal(atom.value) and value_of(atom.value).kind == "text":
            quoted = atom.value[: atom.value.rindex('"') + 1]
            return _patterns(atom, 2, self._setting.snapshot.store.terms.starting_with(quoted))
        return [_pattern(atom)]

    def _anchors(self) -> Iterator[tuple[Term, Term]]:
        yield from ((concept, concept) for concept in self._query.constants)
        for left, symbol, right in self._query.comparisons:
            for variable, concept in ((left, right), (right, left)):
                if symbol == "=" and is_variable(variable) and is_iri(concept):
                    yield variable, concept

    def _race(self) -> _Read:
        while self._reads:
            self._setting.progress(0, "Matching atoms")
            for key, read in list(self._reads.items()):
                has_ended = len(list(islice(read.steps, _TURN))) < _TURN
                if len(read.found) > MOST_MATCHES:
                    del self._reads[key]
                elif has_ended:
                    return read
        raise InputError(
            f"an atom matches more than {MOST_MATCHES:,} triples; add a condition that fewer meet"
        )

    def _keep(self, atom: Atom, found: Matches) -> None:
        for position, term in atom.places:
            if (domain := self._domains.get(term)) is not None:
                found = {t: time for t, time in found.items() if t[position] in domain}
        self._matches[atom] = found
        for position, term in atom.places:
            if term in self._query.shared:
                self._confine(term, {triple[position] for triple in found})

    def _confine(self, term: Term, values: Iterable[Term]) -> None:
        domain = set(values)
        if term in self._query.shared and term not in self._query.attributes:
            for lineage in {self._lineages[value] for value in domain if not is_literal(value)}:
                domain.update(lineage.concepts)
        if term in self._domains:
            domain &= self._domains[term]
            if len(domain) == len(self._domains[term]):
                return
        self._domains[term] = domain
        for atom in self._query.atoms:
            for position, other in atom.places:
                if other == term and atom not in self._matches:
                    self._start(atom, position, _patterns(atom, position, domain))

    def _start(self, atom: Atom, position: int | None, patterns: Iterable[_Pattern]) -> None:
        found: Matches = {}
        self._reads[atom, position] = _Read(atom, self._steps(atom, patterns, found), found)

    def _steps(self, atom: Atom, patterns: Iterable[_Pattern], found: Matches) -> Iterator[None]:
        # A test against a literal has the same result for a group as for each of its members.
        tests = [c for c in self._query.comparisons if _tests_against_literal(c, atom.value)]
        wanted = atom.value if is_literal(atom.value) else None
        start = _common_start(wanted) if wanted else ""
        for pattern in patterns:
            yield None
            for triple, stamp in self._setting.snapshot.store.stamped(*pattern):
                yield None
                value = triple[2]
                if not value.startswith(start) or (wanted and not compare(value, "=", wanted)):
                    continue
                if is_reserved(triple[1]) or not all(c.holds({atom.value: value}) for c in tests):
                    continue
                if time := self._time(stamp):
                    found[triple] = time
                    yield from repeat(None, _MATCH)

    def _time_of(self, stamp: Element) -> Element | None:
        """All the time that a triple holds, provided that it holds on the dates asked for."""
        version, fixed = self._setting.snapshot.version, self._setting.fixed
        days = [(d, d + 1) if n in fixed else UNBOUNDED for n, d in enumerate(version.point)]
        time = first_dimension(stamp.section(version.commit) & Element.box(UNBOUNDED, *days[1:]))
        return time if time & Element.box(days[0]) else None


def _pattern(atom: Atom) -> _Pattern:
    return [None, None if is_variable(atom.attribute) else atom.attribute, None]


def _patterns(atom: Atom, position: int, values: Iterable[Term]) -> Iterator[_Pattern]:
    for value in values:
        pattern = _pattern(atom)
        pattern[position] = value
        yield pattern


def _common_start(constant: Term) -> str:
    """How every literal equal to this one begins, which is quicker to test than its value."""
    return constant[: constant.rindex('"') + 1] if value_of(constant).kind == "text" else '"'


def _tests_against_literal(comparison: Comparison, term: Term) -> bool:
    is_against_literal = is_literal(comparison.left) or is_literal(comparison.right)
    return is_against_literal and comparison.variables == {term}
