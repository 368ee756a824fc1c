"""The queries that a project keeps, and those that are written for an entity."""

from __future__ import annotations

from evostudio.errors import InputError
from evostudio.store.store import Store

_SECTION = "queries"

ABOUT_ENTITY = {
    "Its ancestors": "# What it came from, nearest first\n"
    "Select ?earlier\n({0}, backward / backward* / self, ?earlier)",
    "Its successors": "# What it became, nearest first\n"
    "Select ?later\n({0}, forward / forward* / self, ?later)",
    "Everything through all its phases": "# All that is said of it, before and after it changed\n"
    "Select ?phase, ?property, ?value, ?when\n"
    "({0}, backward* | forward*, ?phase) AND\n(?phase, ?property, ?value, ?when)",
}
"""By title. `{0}` stands for the entity."""


def saved_queries(store: Store) -> dict[str, str]:
    return store.catalog.section(_SECTION)


def save_query(store: Store, name: str, text: str | None) -> None:
    """`None` removes it."""
    if text is None:
        if name not in saved_queries(store):
            raise InputError(f"no query is saved as “{name}”")
        store.catalog.unset(_SECTION, name)
    elif not name.strip() or not name.isprintable():
        raise InputError("a saved query needs a name on one line")
    else:
        store.catalog.set(_SECTION, name.strip(), text)
