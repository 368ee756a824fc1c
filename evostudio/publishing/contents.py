"""A graph as a store may hold it: with other blank node labels, and literals respelled."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from functools import cached_property

import pyoxigraph as ox

from evostudio.rdf import blanks
from evostudio.rdf.blanks import Group
from evostudio.rdf.labelling import digest
from evostudio.rdf.terms import Term, Triple, is_blank, split_literal

_XSD = "http://www.w3.org/2001/XMLSchema#"


class Contents:
    """Ground triples and blank node groups, gathered where they are equal by value."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        self.triples = list(triples)
        self._values = _values({o for _, _, o in self.triples if o[0] == '"' and o[-1] == ">"})
        ground, groups = blanks.separate(self.triples)
        self.ground: dict[Triple, set[Triple]] = defaultdict(set)
        self.groups: dict[str, list[Group]] = defaultdict(list)
        for triple in ground:
            self.ground[self._by_value(triple)].add(triple)
        for group in groups:
            self.groups[self._key(group)].append(group)
        self.ground, self.groups = dict(self.ground), dict(self.groups)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with any triple or spelling, but not with order or blank node labels."""
        lines = [" ".join(triple) for same in self.ground.values() for triple in same]
        lines += [group.key for same in self.groups.values() for group in same]
        return digest("\n".join(sorted(lines)))

    def spellings(self, key: str) -> list[str]:
        """What tells apart the groups that have one value."""
        return sorted(group.key for group in self.groups.get(key, ()))

    def outline(self, triples: Iterable[Triple]) -> set[Triple]:
        """Some of the triples by value, with all blank nodes alike."""
        valued = map(self._by_value, triples)
        return {("[]" if is_blank(s) else s, p, "[]" if is_blank(o) else o) for s, p, o in valued}

    def beyond(self, other: Contents) -> list[Triple]:
        """The triples that `other` lacks in any spelling. Each twin counts."""
        found = [min(same) for value, same in self.ground.items() if value not in other.ground]
        for key, same in self.groups.items():
            found += blanks.flatten(same[len(other.groups.get(key, ())) :])
        return found

    def equals_by_value(self, other: Contents) -> bool:
        return not self.beyond(other) and not other.beyond(self)

    def _by_value(self, triple: Triple) -> Triple:
        value = self._values.get(triple[2])
        return (triple[0], triple[1], value) if value else triple

    def _key(self, group: Group) -> str:
        valued = list(map(self._by_value, group.triples))
        return group.key if valued == group.triples else blanks.separate(valued)[1][0].key


def _values(literals: set[Term]) -> dict[Term, Term]:
    """One spelling for each value of XML Schema's types, as Oxigraph's store chooses it."""
    typed = [term for term in literals if f'"^^<{_XSD}' in term]
    store = ox.Store()
    lines = (f"<v:{n}> <v:> {_plainer(term)} .\n" for n, term in enumerate(typed))
    store.load("".join(lines), ox.RdfFormat.N_TRIPLES)
    return {typed[int(str(quad.subject)[3:-1])]: str(quad.object) for quad in store}


def _plainer(term: Term) -> Term:
    """Some stores move an instant to UTC, and keep only its milliseconds."""
    text, _, datatype = split_literal(term)
    if datatype in (f"<{_XSD}dateTime>", f"<{_XSD}dateTimeStamp>"):
        with suppress(ValueError, OverflowError):
            given = datetime.fromisoformat(text)
            instant = given.replace(tzinfo=given.tzinfo or UTC).astimezone(UTC)
            return f'"{instant.isoformat(timespec="milliseconds")}"^^<{_XSD}dateTime>'
    return term
