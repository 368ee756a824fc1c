"""SPARQL's functions on strings and terms."""

from __future__ import annotations

import re
from collections.abc import Callable

from evostudio.errors import InputError
from evostudio.query.values import value_of
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank, is_iri, is_literal, literal, split_literal

TRUE, FALSE = (literal(text, datatype=v.term("xsd:boolean")) for text in ("true", "false"))
_FLAGS = {"i": re.IGNORECASE, "s": re.DOTALL, "m": re.MULTILINE, "x": re.VERBOSE}


class Undefined(Exception):
    """SPARQL's type error: the expression has no value, so its filter does not pass."""


def boolean(value: object) -> Term:
    return TRUE if value else FALSE


def _text(term: Term) -> str:
    value = value_of(term)
    if value.kind != "text":
        raise Undefined
    return str(value.key)


def _like(model: Term, text: str) -> Term:
    return literal(text, value_of(model).language)


def _str(term: Term) -> Term:
    if is_blank(term):
        raise Undefined
    return literal(term[1:-1] if is_iri(term) else split_literal(term).text)


def _lang(term: Term) -> Term:
    if not is_literal(term):
        raise Undefined
    return literal(split_literal(term).language)


def _datatype(term: Term) -> Term:
    language = _text(_lang(term))
    return split_literal(term).datatype or v.term("rdf:langString" if language else "xsd:string")


def _lang_matches(tag: Term, wanted: Term) -> Term:
    have, want = _text(tag).lower(), _text(wanted).lower()
    return boolean(have if want == "*" else f"{have}-".startswith(f"{want}-"))


def _regex(text: Term, pattern: Term, flags: Term = '""') -> Term:
    try:
        compiled = re.compile(_text(pattern), sum(_FLAGS[flag] for flag in set(_text(flags))))
    except KeyError as error:
        raise InputError(f"{flags} are not flags of REGEX; use i, s, m or x") from error
    except (re.error, OverflowError) as error:
        raise InputError(f"{pattern} is not a regular expression: {error}") from error
    return boolean(compiled.search(_text(text)))


def _integer(term: Term) -> int:
    value = value_of(term)
    if value.kind != "number" or not -1e18 < value.key < 1e18:
        raise Undefined
    return round(float(value.key))


def _substr(text: Term, start: Term, length: Term | None = None) -> Term:
    first = _integer(start) - 1
    end = None if length is None else max(first + _integer(length), 0)
    return _like(text, _text(text)[max(first, 0) : end])


def _before(text: Term, mark: Term) -> Term:
    index = _text(text).find(_text(mark))
    return '""' if index < 0 else _like(text, _text(text)[:index])


def _after(text: Term, mark: Term) -> Term:
    index = _text(text).find(_text(mark))
    return '""' if index < 0 else _like(text, _text(text)[index + len(_text(mark)) :])


FUNCTIONS: dict[str, Callable[..., Term]] = {
    "STR": _str,
    "LANG": _lang,
    "DATATYPE": _datatype,
    "LANGMATCHES": _lang_matches,
    "SAMETERM": lambda a, b: boolean(a == b),
    "ISIRI": lambda term: boolean(is_iri(term)),
    "ISURI": lambda term: boolean(is_iri(term)),
    "ISBLANK": lambda term: boolean(is_blank(term)),
    "ISLITERAL": lambda term: boolean(is_literal(term)),
    "ISNUMERIC": lambda term: boolean(value_of(term).kind == "number"),
    "STRLEN": lambda text: literal(str(len(_text(text))), datatype=v.term("xsd:integer")),
    "UCASE": lambda text: _like(text, _text(text).upper()),
    "LCASE": lambda text: _like(text, _text(text).lower()),
    "CONTAINS": lambda text, part: boolean(_text(part) in _text(text)),
    "STRSTARTS": lambda text, part: boolean(_text(text).startswith(_text(part))),
    "STRENDS": lambda text, part: boolean(_text(text).endswith(_text(part))),
    "STRBEFORE": _before,
    "STRAFTER": _after,
    "SUBSTR": _substr,
    "CONCAT": lambda *texts: literal("".join(map(_text, texts))),
    "REGEX": _regex,
}
