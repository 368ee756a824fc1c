"""The syntax of RDF Patch: rows of a code and some terms, each ended by a full stop."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from evostudio.errors import InputError
from evostudio.rdf.terms import Term, Triple, iri, literal
from evostudio.rdf.vocabulary import PREFIXES, TYPE, term

_IRI = r"<[^<>\s]*>"
_NAME = r"""(?:[^\s<>"'\#\\.]++|\\.|\.++(?=[^\s<>"'\#.]))++"""
_STRING = (
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?!"")(?:[^"\\\n]++|\\.)*+"|'
    r"'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?!'')(?:[^'\\\n]++|\\.)*+'"
)
_TERM = re.compile(rf"{_IRI}|({_STRING})(?:@([\w-]+)|\^\^({_IRI}|{_NAME}))?|(?!\.\D){_NAME}", re.S)
_SPACE = re.compile(r"(?:\s+|#.*)*")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.S)
_ESCAPED = dict(zip("nrtbf\"'\\", "\n\r\t\b\f\"'\\", strict=True))
BLANK_LABEL = re.compile(r"_:\w(?:[\w.-]*[\w-])?")
_SHORTHANDS = (
    (re.compile(r"[+-]?[0-9]+"), term("xsd:integer")),
    (re.compile(r"[+-]?[0-9]*\.[0-9]+"), term("xsd:decimal")),
    (re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)[eE][+-]?[0-9]+"), term("xsd:double")),
    (re.compile(r"true|false"), term("xsd:boolean")),
)
_CHANGES = {"A ": True, "D ": False}
_LONGEST_RUN = 500_000
"""In distinct rows, whose text is held until the run ends."""

Change = tuple[bool, Triple]
"""An `A` or `D` row. There are millions of them, so it is a bare tuple."""


class Row(NamedTuple):
    """Any other row, with its values as they were written."""

    code: str
    values: list[str]


class Terms(dict[str, Term]):
    """The term for each spelling, under the prefixes that are declared at the moment."""

    def __init__(self) -> None:
        self.prefixes: dict[str, str] = {}

    def declare(self, prefixes: dict[str, str]) -> None:
        if prefixes != self.prefixes:
            self.prefixes = prefixes
            self.clear()

    def __missing__(self, text: str) -> Term:
        match = _TERM.fullmatch(text)
        if not match:
            raise InputError(f"“{text[:60]}” is not a term")
        if match[1]:
            datatype = self[match[3]] if match[3] else ""
            if datatype[:1] not in "<":
                raise InputError(f"the datatype {match[3]} is not an IRI")
            found = literal(unquote(match[1]), match[2] or "", datatype)
        else:
            found = self._resource(text)
        self[text] = found = text if found == text else found
        return found

    def _resource(self, text: str) -> Term:
        if text.startswith("<_:") and len(text) > 4:
            return text[1:-1]
        if text[0] == "<":
            return iri(_unescape(text[1:-1]))
        if BLANK_LABEL.fullmatch(text):
            return text
        prefix, colon, local = text.partition(":")
        if colon:
            namespace = self.prefixes.get(prefix) or PREFIXES.get(prefix)
            if namespace is None:
                raise InputError(f"the prefix “{prefix}:” of “{text[:60]}” is not declared")
            return iri(namespace + re.sub(r"\\(.)", r"\1", local))
        for pattern, datatype in _SHORTHANDS:
            if pattern.fullmatch(text):
                return literal(text, "", datatype)
        if text == "a":
            return TYPE
        raise InputError(f"“{text[:60]}” is not a term; is a full stop missing before it?")


class Scanner:
    """Reads rows from lines. `line` is where the latest row began, for placing an error."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = enumerate(lines, 1)
        self.terms = Terms()
        self.line = 0
        self.overridden = 0
        """How many changes `deciding` has left out."""

    def __iter__(self) -> Iterator[Change | Row]:
        for number, text in self._lines:
            self.line = number
            adds = _CHANGES.get(text[:2])
            if adds is not None and (triple := self._plain(text)):
                yield adds, triple
            else:
                yield from self._rows(text)

    def deciding(self) -> Iterator[Change | Row]:
        """Rows with the same effect: a change that its run of changes repeats comes only once."""
        latest: dict[str, bool] = {}  # For each spelling of a triple, whether it is added.
        triples: dict[Triple, None] = {}
        for number, text in self._lines:
            adds = _CHANGES.get(text[:2])
            if adds is not None:
                latest[text[2:]] = adds
                if len(latest) == len(triples):
                    self.overridden += 1
                    continue
                if len(triples) < _LONGEST_RUN and (triple := self._plain(text)):
                    triples[triple] = None
                    if len(latest) == len(triples):  # A second spelling ends the run.
                        continue
            if latest:
                yield from zip(latest.values(), triples, strict=False)
                latest, triples = {}, {}
            self.line = number
            yield from self._rows(text)
        yield from zip(latest.values(), triples, strict=True)

    def _plain(self, text: str) -> Triple | None:
        """The triple of a line that is one change, spaced as programs write it. Nearly all are."""
        if not text.endswith(" .\n"):
            return None
        terms = self.terms
        try:
            s, p, o = text[2:-3].split(" ", 2)
            triple = terms[s], terms[p], terms[o]
        except (ValueError, InputError):
            return None
        return triple if triple[0][0] != '"' and triple[1][0] == "<" else None

    def _rows(self, text: str) -> Iterator[Change | Row]:
        for code, *values in self._statements(text):
            if code in ("A", "D"):
                yield code == "A", self.triple(values)
            else:
                yield Row(code, values)

    def triple(self, values: list[str]) -> Triple:
        terms = [self.terms[value] for value in values]
        if len(terms) == 4:
            raise InputError("this row has a fourth term, a graph name; only triples can be read")
        if len(terms) != 3:
            raise InputError(f"a triple has three terms, but this row has {len(terms)}")
        if terms[0][0] == '"':
            raise InputError("a literal cannot be a subject")
        if terms[1][0] != "<":
            raise InputError("a predicate must be an IRI")
        return terms[0], terms[1], terms[2]

    def _statements(self, text: str) -> Iterator[list[str]]:
        """The rows that begin on this line. The last may run on over further lines."""
        tokens: list[str] = []
        number, at = self.line, 0
        while True:
            at = space.end() if (space := _SPACE.match(text, at)) else at
            if at == len(text):
                if not tokens:
                    return
                number, text, at = *self._more("the row does not end with a full stop"), 0
            elif match := _TERM.match(text, at):
                self.line = self.line if tokens else number
                tokens.append(match[0])
                at = match.end()
            elif text[at] == "." and tokens:
                yield tokens
                tokens, at = [], at + 1
            elif (quotes := text[at : at + 3]) in ('"""', "'''"):
                pieces = [text[at:]]
                while len(pieces) == 1 or quotes not in pieces[-1]:
                    number, more = self._more(f"the {quotes} that opens here is never closed")
                    pieces.append(more)
                text, at = "".join(pieces), 0
            else:
                raise InputError(_unexpected(text[at:]), line=number, column=at + 1)

    def _more(self, otherwise: str) -> tuple[int, str]:
        found = next(self._lines, None)
        if found is None:
            raise InputError(otherwise)
        return found


def spell(triple: Triple) -> str:
    """A triple as the values of a row. Only angle brackets can hold an unusual blank label."""
    s, p, o = triple
    if s[0] == "_" or o[0] == "_":
        s, o = (f"<{t}>" if t[0] == "_" and not BLANK_LABEL.fullmatch(t) else t for t in (s, o))
    return f"{s} {p} {o}"


def unquote(value: str) -> str:
    """The text of a value that is a string, an IRI or a bare word."""
    if value[0] == "<":
        return _unescape(value[1:-1])
    if value[0] not in "\"'":
        return value
    quotes = 3 if value[:3] == value[0] * 3 else 1
    return _unescape(value[quotes : value.rindex(value[0]) + 1 - quotes])


def _unescape(text: str) -> str:
    if "\\" not in text:
        return text
    try:
        plain = _ESCAPE.sub(lambda m: _ESCAPED[m[3]] if m[3] else chr(int(m[1] or m[2], 16)), text)
        # Java writes a character beyond U+FFFF as two escapes.
        return plain.encode("utf-16", "surrogatepass").decode("utf-16")
    except KeyError as error:
        raise InputError(
            f"\\{error.args[0]} is not an escape; write \\\\ for a backslash"
        ) from error
    except (ValueError, OverflowError) as error:
        raise InputError("an escape names no Unicode character") from error


def _unexpected(text: str) -> str:
    if text.startswith("<<"):
        return "triple terms belong to RDF 1.2, which cannot be read"
    if text[0] in "\"'":
        return f"the {text[0]} that opens here is never closed"
    if text[0] == "<":
        return "the IRI that opens here holds a space or is never closed"
    return f"“{text[0]}” is not expected here"
