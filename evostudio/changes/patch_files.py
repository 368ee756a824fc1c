"""Reduce and compare patch files, under conditions that are files too."""

from __future__ import annotations

import logging
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path

from evostudio.changes import equivalence
from evostudio.changes.equivalence import Condition
from evostudio.changes.patch import Reader, write_patch
from evostudio.changes.reduction import Effect
from evostudio.errors import InputError
from evostudio.files.lines import read_lines
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Triple
from evostudio.time.spelling import format_element


@dataclass(frozen=True)
class Conditions:
    """Ontology files that say what is known of the base, and whether consequences count."""

    present: Path | None = None
    absent: Path | None = None
    over: Path | None = None
    semantic: bool = False

    def __post_init__(self) -> None:
        if self.over and (self.present or self.absent):
            raise InputError("a whole base already says what is present and absent; give it alone")

    def read(self, *effects: Effect) -> Condition:
        present, absent = (_triples(f, effects) for f in (self.over or self.present, self.absent))
        return Condition(present, absent, closed=self.over is not None)


@dataclass(frozen=True)
class Reduction:
    """How many operations a patch has before and after it is reduced, and the reduced `text`."""

    raw: int
    reduced: int
    _effect: Effect = field(repr=False)
    _dimensions: list[str] = field(repr=False)
    _prefixes: dict[str, str] = field(repr=False)

    @cached_property
    def text(self) -> str:
        # The headers are left out, since an `id` names the patch that was read and no other.
        return write_patch(self._effect, dimensions=self._dimensions, prefixes=self._prefixes)


@dataclass(frozen=True)
class Witness:
    """A triple that only the patch `left_by` (1 or 2) leaves, during the time `valid`.

    The base that shows it holds what is known present, and the triple too if `in_base`.
    """

    triple: Triple
    valid: str
    left_by: int
    in_base: bool


@dataclass(frozen=True)
class Equivalence:
    """True if two patches are equivalent. Otherwise it has a `witness`."""

    witness: Witness | None
    first: Reduction
    second: Reduction
    explanation: str

    def __bool__(self) -> bool:
        return self.witness is None


def reduce_file(path: Path, conditions: Conditions, progress: Progress = silent) -> Reduction:
    with collector_paused():
        reader = Reader(read_lines(path, progress), source=path)
        effect = reader.effect()
        return _reduction(reader, effect, conditions.read(effect), conditions.semantic)


def compare_files(
    first: Path, second: Path, conditions: Conditions, progress: Progress = silent
) -> Equivalence:
    semantic = conditions.semantic
    with collector_paused():
        one = Reader(read_lines(first, portion(progress, 0, 0.4, first.name)), source=first)
        a = one.effect()
        lines = read_lines(second, portion(progress, 0.4, 0.8, second.name))
        other = Reader(lines, one.dimensions, second)
        b = other.effect()
        progress(0.8, "Comparing")
        condition = conditions.read(a, b)
        sides = _reduction(one, a, condition, semantic), _reduction(other, b, condition, semantic)
        found = equivalence.difference(a, b, condition, semantic)
    if found is None:
        return Equivalence(None, *sides, _agreement(conditions))
    left_by = 1 if found.left_by_first else 2
    witness = Witness(found.triple, format_element(found.region), left_by, found.in_base)
    shown = Prefixes(one.prefixes | other.prefixes).show(found.triple)
    return Equivalence(witness, *sides, _disagreement(witness, shown, conditions))


def _reduction(reader: Reader, effect: Effect, condition: Condition, semantic: bool) -> Reduction:
    left = equivalence.reduced(effect, condition, semantic)
    size = len(left.added) + len(left.deleted)
    return Reduction(reader.count, size, left, reader.dimensions, reader.prefixes)


def _triples(path: Path | None, effects: tuple[Effect, ...]) -> frozenset[Triple]:
    """A file's triples. Blank nodes that the patches do not name are labelled by content."""
    if path is None:
        return frozenset()
    from evostudio.rdf import blanks
    from evostudio.rdf.reader import read_file

    document = read_file(path)
    for note in document.notes:
        logging.getLogger("evostudio").warning("%s: %s", path.name, note)
    ground, groups = blanks.separate(document.triples)
    changed = chain.from_iterable(chain(effect.added, effect.deleted) for effect in effects)
    named = {term for triple in changed for term in triple if term[0] == "_"} if groups else set()
    own = [group for group in groups if named.intersection(group.nodes)]
    return frozenset(ground + blanks.flatten(blanks.match(groups, own)))


def _agreement(conditions: Conditions) -> str:
    outcome = "results with the same consequences" if conditions.semantic else "the same result"
    if conditions.over:
        return f"Equivalent: they give {outcome} on {conditions.over.name}."
    which = " that meets the conditions" if conditions.present or conditions.absent else ""
    return f"Equivalent: they give {outcome} on every base{which}."


def _disagreement(witness: Witness, triple: str, conditions: Conditions) -> str:
    base = f"a base {'with' if witness.in_base else 'without'} this triple"
    verb = "implies" if conditions.semantic else "has"
    when = "" if witness.valid == "ALWAYS" else f"\nVALID {witness.valid}"
    return (
        f"Not equivalent: on {conditions.over.name if conditions.over else base}, only the result "
        f"of the {('first', 'second')[witness.left_by - 1]} patch {verb}\n{triple}{when}"
    )
