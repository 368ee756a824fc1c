import random

import pytest

from evostudio.errors import InputError
from evostudio.time.days import day_of as d
from evostudio.time.element import ALWAYS, NEVER, Element, union
from evostudio.time.parsing import parse_element
from evostudio.time.spelling import format_element

box = Element.box
SINCE_1990 = box((d(1990), None))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1990]", box((d(1990), d(1991)))),
        ("[2000-02]", box((d(2000, 2), d(2000, 3)))),
        ("[-0043-03-15]", box((d(-43, 3, 15), d(-43, 3, 16)))),
        ("[1949, 1990]", box((d(1949), d(1991)))),
        ("[1949, 1990)", box((d(1949), d(1990)))),
        ("[1990-06, 1990]", box((d(1990, 6), d(1991)))),
        ("FROM 1990", SINCE_1990),
        ("from '1990-01-01'", SINCE_1990),
        ("[1990, Now]", SINCE_1990),
        ("[1990, UC)", SINCE_1990),
        ("UNTIL 1990", box((None, d(1990)))),
        ("ALWAYS", ALWAYS),
        ("UNTIL 1990+FROM 1990", ALWAYS),
        ("[1950, 1960] + [1970, 1980]", box((d(1950), d(1961))) | box((d(1970), d(1981)))),
        ("[1990, 2000) x FROM 1995", box((d(1990), d(2000)), (d(1995), None))),
        ("FROM 1990 + ALWAYS × UNTIL 1995", SINCE_1990 | box((None, None), (None, d(1995)))),
    ],
)
def test_typed_times(text, expected):
    assert parse_element(text, 2) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected ALWAYS, FROM, UNTIL or “[”, but the text ends"),
        ("[1990", "expected “,” or “]”, but the text ends"),
        ("FROM soon", "expected a date, but found “soon”"),
        ("[1991, 1990]", "must end after it starts"),
        ("[1990, 1990)", "must end after it starts"),
        ("[2019-02-30]", "not a day of the calendar"),
        ("ALWAYS x FROM 1990", "2 dimensions are given, but the project has 1"),
    ],
)
def test_errors_quote_the_time_and_give_the_cause(text, cause):
    with pytest.raises(InputError) as caught:
        parse_element(text, 1)
    assert f"“{text}”" in str(caught.value)
    assert cause in str(caught.value)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_the_spelling_reads_back(dimensions):
    rng = random.Random(dimensions)
    years = (-12_345_678, -1_234_567, -43, 0, 7, 1990, 12_000, 20_190_401)
    days = [d(year) + shift for year in years for shift in (0, 45)]

    def interval():
        return [rng.choice((day, day, None)) for day in sorted(rng.sample(days, 2))]

    for _ in range(100):
        element = union(box(*(interval() for _ in range(dimensions))) for _ in range(3))
        assert parse_element(format_element(element), dimensions) == element


def test_the_spelling_is_short():
    assert format_element(box((d(1990), d(2000, 3)))) == "[1990, 2000-03-01)"
    assert format_element(NEVER) == "NEVER"
