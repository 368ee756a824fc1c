"""Find stored terms by a part of their text. These scan the terms, so they are not for views."""

from __future__ import annotations

from evostudio.rdf.terms import Term
from evostudio.store.store import Store


def typed_with(store: Store, datatype: Term) -> list[Term]:
    """The literals of a datatype."""
    ending = f'"^^{datatype}'
    sql = "select text from terms where substr(text, -?) = ?"
    return [text for (text,) in store.connection.rows(sql, len(ending), ending)]


def under(store: Store, namespace: str) -> list[Term]:
    """The IRIs that start with `namespace`, and the literals whose datatype does."""
    start = f"<{namespace}"
    rows = store.connection.rows("select text from terms where instr(text, ?)", start)
    return [text for (text,) in rows if text.rpartition('"')[2].lstrip("^").startswith(start)]
