"""Where days fall along a stretch of pixels, and which of them to label."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from evostudio.time.days import Day, date_of, day_of, format_day
from evostudio.time.element import Interval


@dataclass(frozen=True)
class Axis:
    start: Day
    end: Day
    left: float
    right: float

    def x(self, day: Day) -> float:
        return self.left + (day - self.start) / (self.end - self.start) * (self.right - self.left)

    def day(self, x: float) -> Day:
        fraction = (x - self.left) / ((self.right - self.left) or 1)
        return self.start + round(fraction * (self.end - self.start))

    def extent(self, interval: Interval) -> tuple[float, float]:
        """The pixels of an interval, cut off at the ends of the axis."""
        first = self.start if interval[0] is None else min(max(interval[0], self.start), self.end)
        last = self.end if interval[1] is None else min(max(interval[1], self.start), self.end)
        return self.x(first), self.x(last)

    def labels(self, gap: float) -> Iterator[tuple[Day, str]]:
        """Round dates that are at least `gap` pixels apart."""
        needed = (self.end - self.start) / 30.44 * gap / max(abs(self.right - self.left), 1)
        step = next(months for months in _steps() if months >= needed)
        for index in count(date_of(self.start)[0] * 12 // step):
            year, month = divmod(index * step, 12)
            day = day_of(year, month + 1)
            if day > self.end:
                return
            if day >= self.start:
                yield day, str(year) if step >= 12 else format_day(day)[:-3]


def _steps() -> Iterator[int]:
    yield from (1, 3, 6)
    for power in count():
        yield from (12 * years * 10**power for years in (1, 2, 5))
