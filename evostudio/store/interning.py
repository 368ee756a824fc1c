"""Terms and temporal elements, each stored once and referred to by number."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import count, islice

from evostudio.rdf.terms import Term
from evostudio.store.connection import Connection, array
from evostudio.time.element import Element


class Terms:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def id(self, term: Term) -> int:
        """The number of a term, or -1, which matches no row, if it is not stored."""
        return self._connection.value("select id from terms where text = ?", term) or -1

    def ids(self, terms: Iterable[Term]) -> dict[Term, int]:
        """The numbers of those terms that are stored."""
        sql = "select text, terms.id from json_each(?) cross join terms on text = value"
        return dict(self._connection.rows(sql, array(terms)))

    def starting_with(self, start: str) -> list[Term]:
        sql = "select text from terms where text >= ? and text < ?"
        return [text for (text,) in self._connection.rows(sql, start, f"{start}\U0010ffff")]

    def last_numbered(self, stem: str) -> int:
        """The highest number that follows `stem` in any IRI ever stored; 0 if there is none."""
        sql = """select max(cast(substr(text, length(?1) + 1) as integer)) from terms
                 where text >= ?1 || '0' and text < ?1 || ':'
                 and substr(text, length(?1) + 1) not glob '*[^0-9>]*'"""
        return self._connection.value(sql, f"<{stem}") or 0

    def texts(self, ids: set[int]) -> dict[int, Term]:
        """The terms with these numbers, which the tables refer to."""
        sql = "select terms.id, text from json_each(?) cross join terms on terms.id = value"
        found = dict(self._connection.rows(sql, array(ids)))
        if len(found) < len(ids):
            raise self._connection.damaged()
        return found

    def intern(
        self, terms: Iterable[Term], stored: dict[Term, int]
    ) -> tuple[list[int], dict[Term, int]]:
        """Store the `terms` that `stored` lacks. Returns all numbers, in order and by term."""
        ids = defaultdict(count(self._connection.next_id("terms")).__next__, stored)
        numbers = list(map(ids.__getitem__, terms))
        ids.default_factory = None
        new = list(islice(ids, len(stored), None))
        with self._connection.loading("terms", len(new)):
            self._connection.insert("terms (text)", 1, new)
        return numbers, ids


class Times(dict[int, Element]):
    """Elements by number, loaded when first asked for."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._ids: dict[Element, int] = {}
        connection.on_rollback += [self.clear, self._ids.clear]

    def __missing__(self, number: int) -> Element:
        text = self._connection.value("select element from times where id = ?", number)
        try:
            self[number] = Element.from_json(text)
        except (ValueError, TypeError, LookupError) as error:
            raise self._connection.damaged() from error
        return self[number]

    def id(self, element: Element) -> int:
        """The number of an element, which is stored if it is new."""
        if element not in self._ids:
            text = element.to_json()
            self._connection.run("insert or ignore into times (element) values (?)", text)
            sql = "select id from times where element = ?"
            self._ids[element] = self._connection.value(sql, text)
        return self._ids[element]
