"""Answer an evolution-unaware query."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from evostudio.query.answers import Answer, Answers, Explanation, Setting, Value
from evostudio.query.unaware.bounds import Bounds
from evostudio.query.unaware.forests import Forests
from evostudio.query.unaware.joining import plan
from evostudio.query.unaware.lineages import Lineages
from evostudio.query.unaware.matching import Matcher
from evostudio.query.unaware.search import Search
from evostudio.query.unaware.syntax import Atom, Query, read_query
from evostudio.time.element import union


def prepare(text: str, setting: Setting) -> Answers:
    """Mistakes in the text are raised at once. Nothing is matched until a row is asked for."""
    query = read_query(text, setting.snapshot)
    return Answers([variable[1:] for variable in query.head], _rows(query, setting))


def _rows(query: Query, setting: Setting) -> Iterator[Answer]:
    if not all(test.holds({}) for test in query.comparisons if not test.variables):
        return
    lineages = Lineages(setting)
    matches = Matcher(query, setting, lineages).matches()
    forests = Forests(lineages, setting.progress)
    steps = plan(query, matches, lineages, setting.progress)
    bounds = Bounds(query, matches, lineages, forests)
    supplying = _supplying(query)
    for candidate, forest, row in Search(query, steps, bounds, forests, setting.progress):
        picked = [(step.atom, fact) for step, fact in zip(steps, candidate.facts, strict=True)]
        picked.sort(key=lambda pair: query.atoms.index(pair[0]))
        values: dict[str, Value] = {
            variable[1:]: value if isinstance(value, str) else tuple(sorted(value))
            for variable, value in zip(query.head, row, strict=True)
        }
        times = [matches[atom][fact] for atom, fact in picked if atom in supplying]
        facts = tuple(dict.fromkeys(fact for _, fact in picked))
        yield Answer(
            float(Decimal(forest.cost) / forests.scale),
            values,
            union(times) if times else None,
            Explanation(forest.edges, facts, forest.trees),
        )


def _supplying(query: Query) -> list[Atom]:
    """The atoms that give the head a name or a value; failing those, a concept; else all."""
    head = set(query.head)
    return (
        [atom for atom in query.atoms if head & {atom.attribute, atom.value}]
        or [atom for atom in query.atoms if atom.concept in head]
        or list(query.atoms)
    )
