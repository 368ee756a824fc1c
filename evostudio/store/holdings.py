"""Every ordinary triple in memory, sorted by stamp, for work that compares whole graphs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from evostudio.changes.evolution import LIFESPAN
from evostudio.rdf.terms import Triple
from evostudio.store.guarding import EDGE_TEXT
from evostudio.store.store import Store
from evostudio.store.writing import Change, Written
from evostudio.time.element import Element


class Holdings:
    """Valid inside one transaction, whose commits it follows."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._by_stamp: dict[int, set[Triple]] = defaultdict(set)
        self._unread: list[Change] = []
        store.followers.add(self)
        text = dict(store.connection.stream("select id, text from terms"))
        sql = f"""select s, p, o, stamp from triples where +p not in (
                      select id from terms where {EDGE_TEXT}
                      union select id from terms where text = ?
                  )"""
        try:
            for s, p, o, stamp in store.connection.stream(sql, LIFESPAN):
                self._by_stamp[stamp].add((text[s], text[p], text[o]))
        except KeyError as error:
            raise store.connection.damaged() from error

    def __iter__(self) -> Iterator[tuple[Element, set[Triple]]]:
        for change in self._unread:
            self._by_stamp[change.before].difference_update(change.triples)
            self._by_stamp[change.after].update(change.triples)
            self._by_stamp[change.after].difference_update(change.reserved)
        self._unread.clear()
        return ((self._store.times[n], found) for n, found in self._by_stamp.items() if found)

    def follow(self, written: Written) -> None:
        self._unread += written.changes


def adoptions(store: Store) -> dict[Triple, dict[int, Element]]:
    """For each triple, the releases that agreed with an edit of it, and over which region."""
    rows = store.connection.rows(
        "select s, p, o, commit_id, region from adoptions cross join triples on id = triple"
    )
    text = store.terms.texts({term for row in rows for term in row[:3]})
    found: dict[Triple, dict[int, Element]] = defaultdict(dict)
    for s, p, o, commit, region in rows:
        found[text[s], text[p], text[o]][commit] = store.times[region]
    return found


def add_adoptions(store: Store, commit: int, regions: dict[Triple, Element]) -> None:
    ids = store.terms.ids({term for triple in regions for term in triple})
    store.connection.run_many(
        "insert into adoptions select id, ?, ? from triples where s = ? and p = ? and o = ?",
        [(commit, store.times.id(r), ids[s], ids[p], ids[o]) for (s, p, o), r in regions.items()],
    )
