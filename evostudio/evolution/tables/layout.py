"""What a table's columns mean, and how its ids become IRIs."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import get_args
from urllib.parse import quote, unquote

from evostudio.errors import InputError
from evostudio.files.table import Table, key, open_table
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, iri
from evostudio.releases.dates import DateStyle

_ABSOLUTE = re.compile(r"<([A-Za-z][\w+.-]*:\S*)>|([A-Za-z][\w+.-]*://\S*|urn:\S+)")


@dataclass(frozen=True)
class Shape:
    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def roles(self) -> tuple[str, ...]:
        return self.required + self.optional


CONCEPTS = Shape("concepts", ("id",), ("label", "start", "end", "part_of"))
EVENTS = Shape("events", ("from", "to"), ("term", "date", "weight"))


@dataclass(frozen=True)
class Layout:
    """`columns` gives a role's header where that is not its name; an empty one means none."""

    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    dates: DateStyle | None = None
    encoding: str = ""
    sheets: Sequence[str] = ()

    def __post_init__(self) -> None:
        roles = CONCEPTS.roles + EVENTS.roles
        if unknown := [role for role in self.columns if role not in roles]:
            raise InputError(f"“{unknown[0]}” is not one of the columns {', '.join(roles)}")
        if self.dates not in (None, *get_args(DateStyle)):
            raise InputError(f"dates must be “dmy”, “mdy” or “serial”, not “{self.dates}”")

    def open(self, path: Path, shape: Shape) -> Table:
        if missing := [role for role in shape.required if self.columns.get(role) == ""]:
            raise InputError(f"choose the column that holds “{missing[0]}”", path)
        required = [self.columns.get(role, role) for role in shape.required]
        return open_table(path, required, self.encoding, (*self.sheets, shape.name))

    def places(self, table: Table, shape: Shape) -> dict[str, list[int]]:
        """The columns of each role. Only `part_of` may have several."""
        taken = {key(self.columns[role]) for role in shape.roles if role in self.columns}
        skipped, keys, found = taken.union(map(key, self.ignore)), list(map(key, table.header)), {}
        for role in shape.roles:
            name = self.columns.get(role, "" if role in skipped else role)
            found[role] = [i for i, header in enumerate(keys) if name and header == key(name)]
            if self.columns.get(role) and not found[role]:
                raise InputError(f"no column is named {name}", table.source, table.line)
            if found[role][1:] and role != "part_of":
                raise InputError(f"two columns are named {name}", table.source, table.line)
        return found

    def spare(self, table: Table, places: dict[str, list[int]]) -> dict[int, str]:
        """The header of each column that holds values, has no role and is not ignored."""
        used = {index for indexes in places.values() for index in indexes}
        ignored = set(map(key, self.ignore))
        return {
            index: header
            for index, header in enumerate(table.header)
            if index not in used and key(header) not in ignored
            if any(row.values[index] for row in table.rows)
        }


class Namer:
    """An IRI or a prefixed name stands for itself. Any other text goes under the base."""

    def __init__(self, base: str, prefixes: Prefixes) -> None:
        self.namespace = iri(base)[1:-1] + ("" if base[-1] in "#/:_=" else "#")
        self._prefixes = prefixes
        self.term = cache(self._term)

    def text(self, term: Term) -> str:
        """The shortest text that `term` reads back from."""
        short = unquote(term[1:-1].removeprefix(self.namespace))
        under = f"<{self.namespace}{_escaped(short)}>" == term
        return short if under and re.fullmatch(r"[^\s:<]([^:]*[^\s:])?", short) else absolute(term)

    def _term(self, text: str) -> Term:
        if found := _ABSOLUTE.fullmatch(text):
            return iri(found[1] or found[2])
        prefix, colon, local = text.partition(":")
        if colon and prefix in self._prefixes.namespaces and " " not in local:
            return self._prefixes.expand(text)
        return iri(self.namespace + _escaped(text))


def absolute(term: Term) -> str:
    return term[1:-1] if _ABSOLUTE.fullmatch(term[1:-1]) else term


def _escaped(text: str) -> str:
    return re.sub(r"[^\w.~-]+", lambda found: quote(found[0], safe=""), text)
