import pytest
from hypothesis import given
from hypothesis import strategies as st

from evostudio.errors import InputError
from evostudio.releases.dates import spell_day, table_day
from evostudio.time.days import format_day

SPELLINGS = {
    "1990-03-15": "1990-03-15|1990/3/15|19900315|15.03.1990|3/15/1990|15-Mar-1990|15 mars 1990|"
    "March 15th, 1990|Thursday, March 15, 1990|1990-03-15 00:00:00|1990-03-15T08:00:00Z|"
    "3/15/1990 12:00:00 AM|15. März 1990|15 de marzo de 1990|1990年3月15日|1990–03–15",
    "1990-03-01": "1990-03|March 1990|03/1990|1er mars 1990",
    "1990-01-01": "1990|1990.0|AD 1990|01/01/1990",
    "-0043-03-15": "-0043-03-15|15 March 44 BC|0044-03-15 BCE",
    "-0043-01-01": "44 BCE|44 b.c.|44BC|−43",
}


@pytest.mark.parametrize(("day", "texts"), SPELLINGS.items())
def test_spellings(day, texts):
    for text in texts.split("|"):
        assert format_day(table_day(text)) == day, text


@pytest.mark.parametrize(
    "text", ["01/02/2024", "15/03/90", "Mar-90", "43556", "31/02/1990", "5 jui 1990", "soon"]
)
def test_nothing_is_guessed(text):
    with pytest.raises(InputError, match=text):
        table_day(text)


def test_a_style_settles_it():
    assert format_day(table_day("01/02/2024", "dmy")) == "2024-02-01"
    assert format_day(table_day("01/02/2024", "mdy")) == "2024-01-02"
    assert format_day(table_day("43556", "serial")) == "2019-04-01"
    with pytest.raises(InputError, match="not a day of the calendar"):
        table_day("25/02/2024", "mdy")


@given(st.integers(-(10**8), 10**8))
def test_written_dates_read_back(day):
    assert table_day(spell_day(day)) == day
