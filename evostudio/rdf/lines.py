"""Turn the N-Triples lines that Oxigraph writes into triples that share their strings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from evostudio.rdf.plain_xml import NO_LANGUAGE
from evostudio.rdf.terms import Term, Triple, with_usual_case


class NewerRdf(Exception):
    """A triple term or a text direction, which RDF 1.1 lacks."""


class Terms(dict[str, Term]):
    """One shared string for each distinct term."""

    def __missing__(self, text: str) -> Term:
        term = text
        if text[0] == '"' and text[-1] not in '">':
            if text.endswith(("--ltr", "--rtl")):
                raise NewerRdf
            term = with_usual_case(text.removesuffix(f"@{NO_LANGUAGE}"))
        elif text.startswith("<<"):
            raise NewerRdf
        self[text] = term
        return term

    def triple(self, line: bytes) -> Triple:
        s, p, o = line[:-2].decode().split(" ", 2)
        return self[s], self[p], self[o]

    def triples(self, lines: Iterable[bytes]) -> Iterator[Triple]:
        return map(self.triple, lines)


class LineCache(dict[bytes, Triple]):
    """The lines of files read so far. Successive releases share nearly all of theirs."""

    def __init__(self) -> None:
        self._terms = Terms()

    def __missing__(self, line: bytes) -> Triple:
        triple = self[line] = self._terms.triple(line)
        return triple

    def triples(self, lines: Iterable[bytes]) -> Iterator[Triple]:
        return map(self.__getitem__, lines)

    def trim(self, in_use: int) -> None:
        """Start afresh once most lines are stale, so that memory follows one file's size."""
        if len(self) > 3 * in_use:
            self.clear()
            self._terms.clear()
