from datetime import UTC, date, datetime

import pytest

from evostudio.errors import InputError
from evostudio.store.records import Kind, Release, Version
from evostudio.store.versions import revision, select, version
from evostudio.time.days import day_of, today
from tests.store.samples import scratch_store

HISTORY = [
    ((2019, 4, 1, 12, 30, 15, 500), "3", 2001),
    ((2019, 4, 1, 23, 59, 59), "2020-01-01", 2002),
    ((2019, 12, 31), "v@1", 2003),
    ((2021, 6, 1), "2.0", 2004),
]


@pytest.fixture(scope="module")
def store():
    with scratch_store(["efficacy"]) as made, made.transaction():
        for instant, tag, year in HISTORY:
            recorded = datetime(*instant, tzinfo=UTC)
            commit = made.commit([], tag, kind=Kind.RELEASE, recorded=recorded)
            made.catalog.add_release(Release(commit.number, day_of(year), tag))
        yield made


@pytest.mark.parametrize(
    ("given", "commit"),
    [
        (2, 2),
        ("3", 3),
        ("tag:3", 1),
        ("2.0", 4),
        ("2020-01-01", 2),
        ("date:2020-01-01", 3),
        ("2018", 0),
        ("2019", 3),
        ("2019-04", 2),
        ("2019-04-01", 2),
        ("2019-04-01T12:29", 0),
        ("2019-04-01T12:30", 1),
        ("2019-04-01T12:30:15Z", 1),
        ("2019-04-01T12:30:15.000499Z", 0),
        ("2019-04-02T01:00:00+02:00", 1),
        ("9999", 4),
        ("9999-12-31T23:59:59", 4),
        ("-0043-03-15", 0),
        ("0001-01-01T00:00", 0),
        ("today", 4),
    ],
)
def test_revision(store, given, commit):
    assert revision(store, given) == commit


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (5, "no commit 5; the latest is 4"),
        (2019, "no commit 2019"),
        ("-1", "no commit -1"),
        ("v9", "not a commit number, a tag or a date"),
        ("", "not a commit number"),
        ("tag:v9", "no tag “v9”"),
        ("date:2019-02-30", "not a day"),
        ("date:12:99", "not an instant"),
    ],
)
def test_bad_revision(store, given, message):
    with pytest.raises(InputError, match=message):
        revision(store, given)


def test_select(store):
    early, late, now = day_of(1990), day_of(1995, 6), today()
    assert select(store) == Version((now, now), 4)
    assert select(store, "1990") == select(store, date(1990, 1, 1)) == Version((early, now), 4)
    assert select(store, ["efficacy=1995-06", "1990"], 2) == Version((early, late), 2)
    assert select(store, {"efficacy": date(1990, 1, 1)}) == Version((now, early), 4)
    assert select(store, tag="3") == Version((day_of(2001),) * 2, 1)
    assert select(store, "1990", 4, "3") == Version((early, day_of(2001)), 4)
    with pytest.raises(InputError, match="no dimension “legal”; there is valid, efficacy"):
        select(store, "legal=1990")
    with pytest.raises(InputError, match="two dates"):
        select(store, ["1990", "valid=1991"])


def test_version(store):
    assert version(store, "v@1") == version(store, "tag:v@1") == select(store, tag="v@1")
    assert version(store, "2020-01-01") == Version((day_of(2002),) * 2, 2)
    assert version(store, "date:2020-01-01") == select(store, "2020")
    assert version(store, "1990@2.0") == select(store, "1990", 4)
    assert version(store, "@1") == select(store, as_of=1)
    with pytest.raises(InputError, match="“v9” is not a tag, and"):
        version(store, "v9")
