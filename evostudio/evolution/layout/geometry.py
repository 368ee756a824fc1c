"""The result of a layout, in pixels at 100%."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from evostudio.evolution.events import Event
from evostudio.evolution.layout.lineage import Concept
from evostudio.evolution.layout.scale import Scale
from evostudio.rdf.terms import Term

Measure = Callable[[str, int], float]
"""The width of a text at a font size."""
Spot = tuple[float, float]
Route = tuple[Spot, ...]

NAME_SIZE, NOTE_SIZE = 12, 10
BAR_HEIGHT, TAG_HEIGHT = 17, 15
LEADING = 11
"""What each further line adds to a tag's height."""
PADDING = 6
TIP = 7
"""The length of the arrow in which an open lifespan ends."""


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


@dataclass(frozen=True)
class Bar:
    concept: Concept
    box: Box
    text: str
    gaps: tuple[tuple[float, float], ...]
    """The stretches of x in which an interrupted lifespan does not hold."""


@dataclass(frozen=True)
class Connector:
    """`box` is its tag. Routes lead from the sources to the tag, and from there to the targets."""

    event: Event
    box: Box
    lines: tuple[tuple[str, float], ...]
    """Each line of the tag, and its width."""
    dated: bool
    inward: dict[Term, Route]
    outward: dict[Term, Route]


@dataclass(frozen=True)
class Layout:
    bars: dict[Term, Bar]
    connectors: dict[Event, Connector]
    parts: dict[tuple[Term, Term], Route]
    scale: Scale
    width: float
    height: float

    def box(self, item: Term | Event) -> Box:
        return self.connectors[item].box if isinstance(item, Event) else self.bars[item].box
