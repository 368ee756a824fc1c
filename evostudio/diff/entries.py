"""One change in a curator's words, before any format is chosen."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from evostudio.rdf.terms import Term, Triple


class Kind(StrEnum):
    """In the order in which an entity's changes are listed."""

    CREATED = "created"
    DELETED = "deleted"
    OBSOLETED = "obsoleted"
    RENAMED = "renamed"
    RELABELLED = "relabelled"
    MOVED = "moved"
    DEFINITION = "definition changed"
    SYNONYM = "synonym changed"
    DOMAIN = "domain changed"
    RANGE = "range changed"
    AXIOM_REMOVED = "axiom removed"
    AXIOM_ADDED = "axiom added"
    ANNOTATION = "annotation changed"
    EVOLUTION = "evolution changed"
    LIFESPAN = "lifespan changed"


class Span(NamedTuple):
    """A run of text. It names `entity` if that is set."""

    text: str
    entity: Term = ""
    style: Literal["", "keyword", "aside", "old", "new"] = ""


Line = list[Span]


@dataclass(frozen=True, eq=False)
class Entry:
    kind: Kind
    entity: Term
    """Empty for an axiom that belongs to no one entity."""
    headline: Line
    removed: list[Triple]
    added: list[Triple]
    details: tuple[Line, ...] = ()
    minor: tuple[Line, ...] = ()
    """Further details, which release notes leave out."""
    same: str = ""
    """What to call it when many entities have this very change, if not by its headline."""
    similar: str = ""
    """What to call it when very many have it with different values, if that is routine."""
    former: Term = ""
    """The IRI that a renamed entity had."""


_BRACKETS = {"old": "[-{}-]", "new": "{{+{}+}}"}


def as_text(line: Iterable[Span]) -> str:
    """Removed and added words are bracketed as `git diff --word-diff` does."""
    return "".join(_BRACKETS.get(span.style, "{}").format(span.text) for span in line)


def joined(lines: Iterable[Line], separator: str = ", ") -> Line:
    return [span for line in lines for span in (Span(separator), *line)][1:]
