"""Where to start on a path when no variable says: at its most selective part."""

from __future__ import annotations

from functools import cache

from evostudio.query.aware.base import MANY, Base
from evostudio.query.aware.syntax import Choice, During, Path, Repeat, Sequence, Step
from evostudio.query.aware.walking import Walker
from evostudio.rdf.terms import Term

_EDGES, _TRIPLES, EVERYTHING = MANY * 10, MANY * 100, MANY * 1000


def outermost(path: Path, at_end: bool) -> Path:
    """The part that every match begins with, or ends with."""
    while isinstance(path, Sequence | During):
        path = path.path if isinstance(path, During) else path.parts[-at_end]
    return path


def pinned(path: Path, at_end: bool) -> Term | None:
    """The name in a leading or trailing `self::name`."""
    step = outermost(path, at_end)
    return step.name if isinstance(step, Step) and step.stays else None


def waist(path: Path) -> tuple[Path, Term, Path] | None:
    """A sequence cut in two at its first `self::name`."""
    if isinstance(path, Sequence):
        for index, part in enumerate(path.parts[:-1], 1):
            if name := pinned(part, at_end=True):
                return Sequence(path.parts[:index]), name, Sequence(path.parts[index:])
    return None


class Anchors:
    def __init__(self, base: Base, walker: Walker) -> None:
        self._base, self._walker = base, walker
        self.size, self.candidates = cache(self._size), cache(self._candidates)

    def _size(self, path: Path) -> int:
        """A guess at how much must be read to find its matches. Only the order matters."""
        match path:
            case Sequence(parts):
                return min(map(self.size, parts))
            case Choice(parts):
                return max(map(self.size, parts))
            case During(inner):
                return self.size(inner)
            case Repeat():
                return EVERYTHING
        if path.name and (path.stays or path.evolves):
            return self._base.degree(path.name)
        if path.name:
            # One more than a node with as many: a property may have any number.
            places = (path.name if place == path.tested else None for place in range(3))
            return self._base.count(*places) + 1
        untested = EVERYTHING if path.stays else _EDGES if path.evolves else _TRIPLES
        return min(untested, self.size(path.nested)) if path.nested else untested

    def _candidates(self, path: Path, at_end: bool) -> list[Term]:
        """Every node at which a match begins, or ends, and perhaps others."""
        match path:
            case Sequence(parts):
                return self._through(parts[::-1] if at_end else parts, at_end)
            case Choice(parts):
                return list(dict.fromkeys(n for p in parts for n in self.candidates(p, at_end)))
            case During(inner):
                return self.candidates(inner, at_end)
            case Repeat():
                return self._base.nodes
        return self._of_step(path, path.goal if at_end else path.origin)

    def _through(self, parts: tuple[Path, ...], at_end: bool) -> list[Term]:
        best = parts.index(min(parts, key=self.size))
        nodes = self.candidates(parts[best], at_end)
        # Part by part, as a nested test does not carry the time from one into the next.
        for part in reversed(parts[:best]):
            nodes = self._walker.reach(part, nodes, not at_end)
        return nodes

    def _of_step(self, step: Step, place: int) -> list[Term]:
        tested = [step.name] if step.name else None
        if step.nested and self.size(step.nested) == self.size(step):
            tested = self.candidates(step.nested, False)
        if step.stays:
            return self._base.nodes if tested is None else tested
        reads = [{}] if tested is None else [{step.tested: node} for node in tested]
        arcs = (arc for places in reads for arc in self._walker.arcs(step, places))
        return list(dict.fromkeys(arc.triple[place] for arc in arcs))
