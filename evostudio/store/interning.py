"""Terms and temporal elements, each stored once and referred to by number."""

from __future__ import annotations

from collections.abc import Collection, Iterable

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

    def texts(self, ids: Iterable[int]) -> dict[int, Term]:
        sql = "select terms.id, text from json_each(?) cross join terms on terms.id = value"
        return dict(self._connection.rows(sql, array(ids)))

    def add(self, terms: Collection[Term]) -> dict[Term, int]:
        """Store terms that are not stored yet, and return their numbers."""
        first = self._connection.next_id("terms")
        with self._connection.loading("terms", len(terms)):
            self._connection.run_many("insert into terms values (?, ?)", enumerate(terms, first))
        return {term: number for number, term in enumerate(terms, first)}


class Times(dict[int, Element]):
    """Elements by number, loaded when first asked for."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._ids: dict[Element, int] = {}
        connection.on_rollback += [self.clear, self._ids.clear]

    def __missing__(self, number: int) -> Element:
        text = self._connection.value("select element from times where id = ?", number)
        self[number] = Element.from_json(text)
        return self[number]

    def id(self, element: Element) -> int:
        """The number of an element, which is stored if it is new."""
        if element not in self._ids:
            text = element.to_json()
            self._connection.run("insert or ignore into times (element) values (?)", text)
            sql = "select id from times where element = ?"
            self._ids[element] = self._connection.value(sql, text)
        return self._ids[element]
