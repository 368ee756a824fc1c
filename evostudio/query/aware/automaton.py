"""A path expression as an automaton, which a search can run in either direction."""

from __future__ import annotations

from collections import defaultdict
from itertools import count, pairwise

from evostudio.query.aware.syntax import SELF, Choice, During, Path, Repeat, Sequence, Step
from evostudio.time.element import ALWAYS, Element

START, END = 0, 1


class Automaton:
    """A transition takes a step, or stays on the node and narrows the time."""

    def __init__(self, path: Path, backwards: bool) -> None:
        self.transitions: dict[int, list[tuple[Step | Element, int]]] = defaultdict(list)
        self._states, self._backwards = count(END + 1), backwards
        self._build(path, *((END, START) if backwards else (START, END)))

    def _add(self, before: int, label: Step | Element, after: int) -> None:
        if self._backwards:
            before, after = after, before
        self.transitions[before].append((label, after))

    def _build(self, path: Path, before: int, after: int) -> None:
        match path:
            case Step():
                self._add(before, path, after)
            case Sequence(parts):
                states = [before, *(next(self._states) for _ in parts[1:]), after]
                for part, ends in zip(parts, pairwise(states), strict=True):
                    self._build(part, *ends)
            case Choice(parts):
                for part in parts:
                    self._build(part, before, after)
            case During(inner, time):
                self._build(inner, before, middle := next(self._states))
                self._add(middle, time, after)
            case Repeat(inner):
                first, last = next(self._states), next(self._states)
                self._build(inner, first, last)
                self._add(before, SELF, after)
                for one, other in ((before, first), (last, first), (last, after)):
                    self._add(one, ALWAYS, other)
