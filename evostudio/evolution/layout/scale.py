"""Time along x. It stands still across an event, and slows where a label needs room."""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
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
    halves: tuple[float, ...] = ()
    """How far each knot's day reaches to either side: an event's date is as wide as its gutter."""

    @property
    def dates(self) -> tuple[Day, ...]:
        """The days on which something in the drawing happens."""
        return self.days[1:-1]

    @property
    def gutters(self) -> list[tuple[float, float]]:
        """The stretches of x that each stand for one day."""
        return [(left, right) for left, right in self._spans.values() if left < right]

    @cached_property
    def _spans(self) -> dict[Day, tuple[float, float]]:
        knots = zip(self.days, self.xs, self.halves, strict=True)
        return {day: (x - half, x + half) for day, x, half in knots}

    @cached_property
    def _corners(self) -> tuple[list[Day], list[float]]:
        corners = [(day, x) for day, span in self._spans.items() for x in sorted(set(span))]
        return [day for day, _ in corners], [x for _, x in corners]

    def span(self, day: Day) -> tuple[float, float]:
        """From where to where it is this day. Days beyond the margins fall on them."""
        day = min(max(day, self.days[0]), self.days[-1])
        if day in self._spans:
            return self._spans[day]
        x = _between(*self._corners, day)
        return x, x

    def x(self, day: Day) -> float:
        return sum(self.span(day)) / 2

    def day(self, x: float) -> Day:
        days, xs = self._corners
        return round(_between(xs, days, x))

    def snapped(self, x: float, reach: float, also: Sequence[Day] = ()) -> Day:
        """A date of the drawing within `reach` of `x`, or else the roundest one."""

        def distance(day: Day) -> float:
            left, right = self.span(day)
            return max(left - x, x - right)

        dates = [*self.dates, *(day for day in also if self.days[0] <= day <= self.days[-1])]
        if distance(nearest := min(dates, key=distance)) <= reach:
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
            left, right = self.span(first)[1], self.span(last)[0]
            for day in _round_years(first, last, (right - left) / width("0" * 11)):
                # A year marked right beside a gutter would seem to be the date of a bar's end.
                if left + width("00") < self.x(day) < right - width("00"):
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
