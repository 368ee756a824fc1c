"""Labels of several words that were typed without their quotes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from evostudio.errors import InputError
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.syntax import tokens
from evostudio.ontology.rendering import in_quotes
from evostudio.ontology.search import named

_MOST_WORDS = 8
_WORDS = re.compile(r"[\w-]+(?: [\w-]+)+ ?|[\w-]+ ")


def last_phrases(text: str) -> Iterator[str]:
    """The runs of bare words that a text ends in, longest first. Each has a space."""
    for token in list(tokens(text))[-_MOST_WORDS:]:
        if _WORDS.fullmatch(phrase := text[token.start_pos :]):
            yield phrase


def unquoted_label(names: Names, text: str, error: InputError) -> InputError | None:
    """A better error, if the fault is in or just after such a label."""
    line, place = text.split("\n")[(error.line or 1) - 1], (error.column or 1) - 1
    spans = [(token.start_pos or 0, token.end_pos or 0) for token in tokens(line)]
    at = sum(start <= place for start, _ in spans) - 1
    for count in range(_MOST_WORDS, 1, -1):
        for first in range(max(at - count, 0), min(at, len(spans) - count) + 1):
            start, end = spans[first][0], spans[first + count - 1][1]
            if _WORDS.fullmatch(phrase := line[start:end]) and named(names.snapshot, phrase):
                cause = f"a name with spaces needs single quotes: {in_quotes(phrase)}"
                return InputError(cause, line=error.line, column=start + 1)
    return None
