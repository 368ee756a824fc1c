import random
from datetime import date

import pytest

from evostudio.errors import InputError
from evostudio.time.days import date_of, day_of, format_day, parse_day, parse_granule, today


def test_days_agree_with_the_standard_library():
    for day in random.Random(0).sample(range(1, date.max.toordinal()), 2000):
        assert format_day(day) == date.fromordinal(day).isoformat()
        assert parse_day(format_day(day)) == day


@pytest.mark.parametrize("first", [-402, -2, 9998])
def test_days_run_on_beyond_the_standard_library(first):
    day = day_of(first)
    for year in range(first, first + 4):
        leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
        for month, length in enumerate([31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], 1):
            assert parse_granule(f"{year:+05}-{month:02}") == (day, day + length)
            for number in range(1, length + 1):
                assert (date_of(day), day_of(year, month, number)) == ((year, month, number), day)
                day += 1


def test_remote_years_keep_their_spelling_and_order():
    typed = ["-10000-01-01", "-0043-03-15", "0000-02-29", "0001-01-01", "12000-12-31"]
    days = [parse_day(text) for text in typed]
    assert days == sorted(days)
    assert [format_day(day) for day in days] == typed


@pytest.mark.parametrize("text", ["1990", " 1990-01 ", "'1990-1-1'", '"1990"'])
def test_a_point_is_the_first_day(text):
    assert parse_day(text) == date(1990, 1, 1).toordinal()


def test_today():
    assert today() <= parse_day("Today") <= today()


@pytest.mark.parametrize(
    "text", ["", "soon", "20190401", "01-04-19", "1/2/2019", "2019-13", "2019-00", "1900-02-29"]
)
def test_what_is_no_date_is_quoted_in_the_error(text):
    with pytest.raises(InputError, match=f"“{text}” is not a"):
        parse_day(text)
