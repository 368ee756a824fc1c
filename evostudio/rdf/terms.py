"""RDF terms as strings in one canonical N-Triples spelling, so equal terms are equal strings."""

from __future__ import annotations

import re
from typing import NamedTuple

import pyoxigraph

from evostudio.errors import InputError

Term = str
Triple = tuple[Term, Term, Term]

_ESCAPE = re.compile(r"\\(?:u([0-9A-F]{4})|(.))")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", '"': '"', "\\": "\\"}


class Literal(NamedTuple):
    """A literal taken apart. A plain string has neither language nor datatype."""

    text: str
    language: str = ""
    datatype: Term = ""


def is_iri(term: Term) -> bool:
    return term[0] == "<"


def is_blank(term: Term) -> bool:
    return term[0] == "_"


def is_literal(term: Term) -> bool:
    return term[0] == '"'


def has_blank(triple: Triple) -> bool:
    return triple[0][0] == "_" or triple[2][0] == "_"


def iri(value: str) -> Term:
    """The term for an absolute IRI."""
    try:
        return str(pyoxigraph.NamedNode(value))
    except ValueError as error:
        raise InputError(f"“{value}” is not a valid IRI: {error}") from error


def literal(text: str, language: str = "", datatype: Term = "") -> Term:
    """The term for a literal, with its text kept exactly."""
    kind = pyoxigraph.NamedNode(iri(datatype[1:-1])[1:-1]) if datatype and not language else None
    try:
        made = pyoxigraph.Literal(text, language=language or None, datatype=kind)
    except (ValueError, TypeError) as error:
        if language:
            raise InputError(f"“{language}” is not a language tag, such as en or pt-BR") from error
        raise InputError("the text holds a character that is not valid Unicode") from error
    return with_usual_case(str(made))


def split_literal(term: Term) -> Literal:
    """The text, language and datatype of a literal."""
    quoted, _, suffix = term[1:].rpartition('"')
    text = _ESCAPE.sub(_unescaped, quoted) if "\\" in quoted else quoted
    return Literal(text, suffix[1:]) if suffix[:1] == "@" else Literal(text, "", suffix[2:])


def with_usual_case(term: Term) -> Term:
    """A literal with its language tag cased as BCP 47 advises: `en-GB`, `zh-Hant`."""
    if term[-1] in '">':
        return term
    head, _, tag = term.rpartition("@")
    parts = tag.lower().split("-")
    for index in range(1, len(parts)):
        if len(parts[index - 1]) == 1:  # Extensions and private use stay in lower case.
            break
        if len(parts[index]) in (2, 4):
            parts[index] = (
                parts[index].upper() if len(parts[index]) == 2 else parts[index].capitalize()
            )
    return f"{head}@{'-'.join(parts)}"


def split_iri(term: Term) -> tuple[str, str]:
    """The namespace and the local name, which is empty if the IRI ends in a separator."""
    value = term[1:-1]
    cut = max(value.rfind("#"), value.rfind("/"))
    cut = value.rfind(":") if cut < 0 else cut
    return value[: cut + 1], value[cut + 1 :]


def local_name(term: Term) -> str:
    """The last part of an IRI that is not empty."""
    return split_iri(f"{term[:-1].rstrip('/#')}>")[1] or term[1:-1]


def _unescaped(match: re.Match[str]) -> str:
    return chr(int(match[1], 16)) if match[1] else _ESCAPED[match[2]]
