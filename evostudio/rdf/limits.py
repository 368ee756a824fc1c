"""Refuse a document whose nesting or entities would exhaust the stack or the memory."""

from __future__ import annotations

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter

from evostudio.errors import InputError
from evostudio.files.text import line_at

DEPTH = 10_000
"""Of XML elements and Turtle's brackets. Some tools write a list as two levels for each member."""
JSON_DEPTH = 500
ENTITIES = 5_000
ENTITY_GROWTH, ENTITY_ALLOWANCE = 20, 8_000_000

# Each alternative matches to the end of the text if it must, so nothing is scanned twice.
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_TURTLE = (
    r"""[^"'<#\\\[\](){}]++|<<|<[^>]*+>?|#[^\n\r]*+|\\.?"""
    r'|"""(?:[^"\\]++|\\.|"(?!""))*+(?:""")?'
    r"|'''(?:[^'\\]++|\\.|'(?!''))*+(?:''')?"
    rf"|{_STRING}|'(?:[^'\\]++|\\.)*+'?"
)
_TURTLE_BRACKET = re.compile(rf"(?s)(?:{_TURTLE})*+(?:([\[({{])|([\])}}])|\Z)")
_JSON_BRACKET = re.compile(rf'(?s)(?:[^"\[\]{{}}]++|{_STRING})*+(?:([\[{{])|([\]}}])|\Z)')
_PREDEFINED = ("amp", "lt", "gt", "apos", "quot")
_LIVE_REFERENCE = re.compile(r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|&([^\s&;#]++);")
_REFERENCE = re.compile(r"&([^\s&;#]++);")


def check_turtle(text: str) -> None:
    _check_brackets(text, _TURTLE_BRACKET, DEPTH)


def check_json(text: str) -> None:
    _check_brackets(text, _JSON_BRACKET, JSON_DEPTH)


def too_deep(what: str, limit: int, line: int) -> InputError:
    return InputError(f"{what} are nested more than {limit:,} deep, which is the limit", line=line)


class Expansion:
    """How far an XML document's entities and default attributes may make it grow."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._values: dict[str, str] = {}
        self._room = self._limit = max(ENTITY_ALLOWANCE, ENTITY_GROWTH * len(text))

    def declare(self, name: str, value: str, line: int) -> None:
        self._values.setdefault(name, value)
        if len(self._values) > ENTITIES:
            cause = f"more than {ENTITIES:,} entities are declared, which is the limit"
            raise InputError(cause, line=line)

    def foresee(self, line: int) -> None:
        """Add up what the references would expand to, before any of them is expanded."""
        if not self._values:
            return
        inner = {name: _REFERENCE.findall(value) for name, value in self._values.items()}
        sizes: dict[str, int] = {}
        try:
            for name in TopologicalSorter(inner).static_order():
                own = len(self._values.get(name, " "))
                sizes[name] = min(own + sum(sizes[n] for n in inner.get(name, ())), self._limit + 1)
        except CycleError as error:
            cause = f"the entity {error.args[1][0]} is defined in terms of itself"
            raise InputError(cause, line=line) from error
        used = Counter(found[1] for found in _REFERENCE.finditer(self._text))
        if sum(sizes.get(name, 0) * count for name, count in used.items()) > self._limit:
            raise self._too_large(line)

    def undeclared(self) -> int | None:
        """The line of the first reference to an entity that the document does not declare."""
        for found in _LIVE_REFERENCE.finditer(self._text):
            if found[1] and found[1] not in self._values and found[1] not in _PREDEFINED:
                return line_at(self._text, found.start())
        return None

    def spend(self, characters: int, line: int) -> None:
        self._room -= characters
        if self._room < 0:
            raise self._too_large(line)

    def _too_large(self, line: int) -> InputError:
        cause = f"its entities expand to more than {self._limit:,} characters, which is the limit"
        return InputError(cause, line=line)


def _check_brackets(text: str, bracket: re.Pattern[str], limit: int) -> None:
    if sum(map(text.count, "[({")) <= limit:
        return
    depth = 0
    for found in bracket.finditer(text):
        depth += 1 if found.lastindex == 1 else -1
        if depth > limit:
            raise too_deep("brackets", limit, line_at(text, found.end()))
