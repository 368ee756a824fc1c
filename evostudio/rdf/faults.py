"""Place and word the errors of Oxigraph's parsers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import IO, cast

import pyoxigraph as ox

from evostudio.errors import InputError

_PLACE = re.compile(r"^Parser error (?:at|between) line \d+[^:]*: ")


def located(error: SyntaxError, text: str) -> InputError:
    cause = _PLACE.sub("", error.msg)
    if cause == "Unexpected end of file" and error.lineno and error.offset:
        line = "".join(text.split("\n", error.lineno)[error.lineno - 1 : error.lineno])
        if (opening := line[error.offset - 1 : error.offset]) in ('"', "'", "<"):
            cause = f"the {opening} that opens here is never closed"
    return InputError(one_line(cause), line=error.lineno, column=error.offset)


def one_line(cause: str) -> str:
    """Oxigraph quotes the offending text, which may run on for pages."""
    cause = re.sub(r"\s*\n\s*", " ", cause)
    return cause if len(cause) <= 300 else f"{cause[:200]} … {cause[-80:]}"


def failing_piece(pieces: Sequence[str], syntax: ox.RdfFormat, base: str, cause: str = "") -> int:
    """Parse again, a piece at a time, to see where an error without a place arises."""
    feed = _Piecemeal(pieces)
    parser = ox.parse(cast(IO[bytes], feed), syntax, base_iri=base)
    while True:
        try:
            if next(parser, None) is None:
                return feed.index
        except SyntaxError as error:
            if cause in error.msg or feed.index == len(pieces) - 1:
                return feed.index


class _Piecemeal:
    def __init__(self, pieces: Sequence[str]) -> None:
        self._pieces, self._rest, self.index = pieces, b"", -1

    def read(self, size: int) -> bytes:
        if not self._rest and self.index + 1 < len(self._pieces):
            self.index += 1
            self._rest = self._pieces[self.index].encode()
        data, self._rest = self._rest[:size], self._rest[size:]
        return data
