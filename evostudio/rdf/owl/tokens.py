"""The words of the functional and Manchester syntaxes, which spell names and literals alike."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable

from evostudio.errors import InputError
from evostudio.rdf.owl.names import Names, resolve, typed
from evostudio.rdf.terms import Term, literal

_TOKEN = re.compile(
    r"""(?:\s++|\#[^\n]*+)*+
    ( "(?:[^"\\]++|\\.)*+" | <(?!=|[\d.+-]+,)[^<>"\s]*+> | [<>]=? | -> | \^\^ | @[\w-]*+
    | [^\s()\[\]{},<>"=^]++ | . | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r'\\(["\\])')


class Tokens:
    """A cursor over a document's words. The last word is empty."""

    def __init__(self, text: str, base: str) -> None:
        self.words: list[str] = []
        self._starts: list[int] = []
        for found in _TOKEN.finditer(text):
            self.words.append(found[1])
            self._starts.append(found.start(1))
        self._breaks = [found.end() for found in re.finditer("\n", text.rstrip())]
        self._base, self._terms = base, dict[str, Term]()
        self.names, self.index = Names(), 0

    def peek(self, ahead: int = 0) -> str:
        index = self.index + ahead
        return self.words[index] if index < len(self.words) else ""

    def take(self) -> str:
        self.index += 1
        return self.words[self.index - 1]

    def skip(self, word: str) -> bool:
        found = self.words[self.index] == word
        self.index += found
        return found

    def expect(self, word: str) -> None:
        if not self.skip(word):
            raise self.unexpected(f"“{word}”")

    def line(self, ahead: int = 0) -> int:
        return bisect(self._breaks, self._starts[self.index + ahead]) + 1

    def unexpected(self, wanted: str) -> InputError:
        word = self.peek()
        if word == '"':
            return InputError('the " that opens here is never closed', line=self.line())
        if word == "<":
            cause = "the IRI that opens here holds a space or is never closed"
            return InputError(cause, line=self.line())
        found = f"not “{word.splitlines()[0][:80]}”" if word else "but the file ends"
        return InputError(f"expected {wanted}, {found}", line=self.line())

    def prefix(self, separator: str = "") -> None:
        """Read a prefix and its namespace."""
        if not self.peek().endswith(":"):
            raise self.unexpected("a prefix that ends in a colon")
        name = self.take()[:-1]
        if separator:
            self.expect(separator)
        if not self.peek().startswith("<"):
            raise self.unexpected("an IRI in angle brackets")
        self.names.prefixes[name] = self.name()[1:-1]
        self._terms.clear()

    def name(self, wanted: str = "a name") -> Term:
        word = self.peek()
        if word not in self._terms:
            if not word or word[0] in '()[]{},>"=^@' or word in ("<", "<=", "->"):
                raise self.unexpected(wanted)
            self._terms[word] = self._placed(lambda: self._term(word))
        self.index += 1
        return self._terms[word]

    def at_string(self) -> bool:
        return self.peek()[:1] == '"' and len(self.peek()) > 1

    def string(self) -> Term:
        text = _ESCAPE.sub(r"\1", self.take()[1:-1])
        if self.skip("^^"):
            datatype = self.name("a datatype")
            return self._placed(lambda: typed(text, datatype), -1)
        language = self.take()[1:] if self.peek().startswith("@") else ""
        return self._placed(lambda: literal(text, language), -1)

    def _placed(self, make: Callable[[], Term], ahead: int = 0) -> Term:
        """What `make` gives, or its error with a line."""
        try:
            return make()
        except InputError as error:
            raise InputError(error.cause, line=self.line(ahead)) from error

    def _term(self, word: str) -> Term:
        if word[0] == "<":
            return resolve(word[1:-1], self._base)
        return self.names.anonymous(word) if word.startswith("_:") else self.names.expand(word)
