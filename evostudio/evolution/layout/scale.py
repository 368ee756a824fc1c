"""Time along x. It runs at an even pace, except where a short phase needs room for its label."""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from evostudio.time.days import Day, date_of, day_of, format_day


def short_date(day: Day) -> str:
    """The year alone for 1 January, as dates are typed."""
    year, month, number = date_of(day)
    return str(year).replace("-", "−") if (month, number) == (1, 1) else format_day(day)


@dataclass(frozen=True)
class Scale:
    """Linear between knots. The outer two are margins; a drawing without dates has none."""

    days: tuple[Day, ...] = ()
    xs: tuple[float, ...] = ()
    gutters: tuple[tuple[float, float], ...] = ()
    """The stretches that events take. A year marked there would seem to be a bar's end."""

    @property
    def dates(self) -> tuple[Day, ...]:
        """The days on which something in the drawing happens."""
        return self.days[1:-1]

    def x(self, day: Day) -> float:
        """Days beyond the margins fall on them."""
        return _between(self.days, self.xs, min(max(day, self.days[0]), self.days[-1]))

    def day(self, x: float) -> Day:
        return round(_between(self.xs, self.days, x))

    def snapped(self, x: float, reach: float, also: Sequence[Day] = ()) -> Day:
        """A date of the drawing within `reach` of `x`, or else the roundest one."""
        dates = [*self.dates, *(day for day in also if self.days[0] <= day <= self.days[-1])]
        nearest = min(dates, key=lambda day: abs(self.x(day) - x))
        if abs(self.x(nearest) - x) <= reach:
            return nearest
        first, day, last = self.day(x - reach), self.day(x), self.day(x + reach)
        rounded = day_of(date_of(day + 182)[0]), day_of(*date_of(day + 15)[:2])
        return next((each for each in rounded if first <= each <= last), day)

    def ticks(self, width: Callable[[str], float]) -> list[tuple[float, str]]:
        """Labels that do not touch: the drawing's own dates first, then round years."""
        placed: list[tuple[float, str]] = []

        def offer(day: Day, spacing: float) -> None:
            x, text = self.x(day), short_date(day)
            at = bisect_right(placed, (x, text))
            near = placed[max(at - 1, 0) : at + 1]
            if all(abs(x - o) >= (width(text) + width(t)) / 2 + spacing for o, t in near):
                insort(placed, (x, text))

        for day in self.dates:
            offer(day, width("0"))
        for first, last in pairwise(self.days):
            room = (self.x(last) - self.x(first)) / width("0" * 11)
            for day in _round_years(first, last, room):
                if not any(left <= self.x(day) <= right for left, right in self.gutters):
                    offer(day, width("000"))
        return placed


def _between(known: Sequence[float], wanted: Sequence[float], value: float) -> float:
    at = min(max(bisect_right(known, value), 1), len(known) - 1)
    share = (value - known[at - 1]) / (known[at] - known[at - 1])
    return wanted[at - 1] + share * (wanted[at] - wanted[at - 1])


def _round_years(first: Day, last: Day, most: float) -> Iterator[Day]:
    start, end = date_of(first)[0], date_of(last)[0]
    steps = (years * 10**power for power in count() for years in (1, 2, 5))
    step = next(step for step in steps if step * most >= end - start)
    return map(day_of, range((start // step + 1) * step, end + 1, step))
