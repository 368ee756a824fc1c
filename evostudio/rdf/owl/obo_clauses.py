"""Split an OBO file into stanzas, and each line into its tag, words, references and qualifiers."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from evostudio.errors import InputError

_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_PAIR = rf'([^\s=,{{}}"]++)\s*=\s*({_QUOTED}|[^\s,{{}}"]++)'
_QUALIFIERS = rf"\{{(?P<qualifiers>(?:\s*+{_PAIR}\s*+,?)++)\}}"
_END = rf"\s*+(?:{_QUALIFIERS})?\s*+(?:!.*)?"
_WORD = rf'{_QUOTED}|(?:[^\s\\"\[{{!]|\\.)(?:[^\s\\"]++|\\.)*+'
_STRUCTURED = re.compile(
    rf'(?P<words>(?:\s*+(?:{_WORD}))*+)\s*+(?:\[(?P<references>(?:{_QUOTED}|\\.|[^\]"\\])*+)\])?{_END}'
)
_FREE = re.compile(rf"(?P<words>(?:\\.?|[^\s\\]|\s++(?!!|{{[^\s=]++\s*=.*}}))*+){_END}")
_REFERENCE = re.compile(rf'((?:\\.|[^,"{{\\])++)({_QUOTED})?\s*(?:\{{((?:{_QUOTED}|[^}}"])*+)\}})?')
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
_WITH_WORDS = {
    *("id", "def", "synonym", "xref", "is_a", "relationship", "intersection_of", "union_of"),
    *("property_value", "subsetdef", "synonymtypedef", "idspace", "holds_over_chain"),
    *("equivalent_to_chain", "expand_expression_to", "expand_assertion_to"),
    *("exact_synonym", "narrow_synonym", "broad_synonym", "related_synonym"),
}
_MOST_WORDS = {"id": 1, "is_a": 1, "union_of": 1, "intersection_of": 2, "relationship": 2} | {
    "idspace": 3,
    "subsetdef": 2,
    "synonymtypedef": 3,
    "property_value": 3,
}
Pairs = list[tuple[str, str]]


@dataclass(frozen=True)
class Reference:
    name: str
    description: str
    qualifiers: Pairs


@dataclass(frozen=True)
class Clause:
    tag: str
    words: list[str]
    """Free text is one word."""
    quoted: list[bool]
    references: list[Reference]
    qualifiers: Pairs
    line: int

    def word(self, index: int = 0) -> str:
        if index >= len(self.words):
            raise InputError(f"“{self.tag}:” lacks a value", line=self.line)
        return self.words[index]


@dataclass
class Stanza:
    kind: str
    line: int
    clauses: list[Clause] = field(default_factory=list)

    def all(self, tag: str) -> list[Clause]:
        return [clause for clause in self.clauses if clause.tag == tag]

    def first(self, tag: str) -> str:
        return next((clause.word() for clause in self.clauses if clause.tag == tag), "")


def stanzas(text: str) -> list[Stanza]:
    """The header, and then every stanza."""
    found = [Stanza("", 1)]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line[0] == "!":
            continue
        if heading := re.fullmatch(r"\[(\w+)\]\s*(?:!.*)?", line):
            found.append(Stanza(heading[1], number))
        else:
            found[-1].clauses.append(_clause(line, number))
    return found


def _clause(line: str, number: int) -> Clause:
    tag, colon, rest = map(str.strip, line.partition(":"))
    if not colon or len(tag.split()) != 1:
        raise InputError(f"expected “tag: value”, not “{line[:80]}”", line=number)
    if tag == "owl-axioms":
        return Clause(tag, [_plain(rest)], [False], [], [], number)
    found = (_STRUCTURED if tag in _WITH_WORDS else _FREE).fullmatch(rest)
    if not found and tag not in _WITH_WORDS:  # Braces that hold no qualifiers are text.
        return Clause(tag, [_plain(rest)], [False], [], [], number)
    if not found:
        cause = f"a quote, bracket or brace in this “{tag}:” is out of place or never closed"
        raise InputError(cause, line=number)
    words = re.findall(_WORD, found["words"]) if tag in _WITH_WORDS else [found["words"]]
    if len(words) > _MOST_WORDS.get(tag, len(words)):
        raise InputError(f"“{words[-1][:80]}” is a value too many for “{tag}:”", line=number)
    if not words:
        raise InputError(f"“{tag}:” lacks a value", line=number)
    quoted = [tag in _WITH_WORDS and word[0] == '"' for word in words]
    words = [_plain(w[1:-1] if q else w) for w, q in zip(words, quoted, strict=True)]
    references = [
        Reference(_plain(name.strip()), _plain(description[1:-1]), _pairs(pairs))
        for name, description, pairs in _REFERENCE.findall(
            found.groupdict().get("references") or ""
        )
        if name.strip()
    ]
    return Clause(tag, words, quoted, references, _pairs(found["qualifiers"]), number)


def _pairs(text: str | None) -> Pairs:
    pairs = re.findall(_PAIR, text) if text else []
    return [(key, _plain(value[1:-1] if value[0] == '"' else value)) for key, value in pairs]


def _plain(text: str) -> str:
    return re.sub(r"\\(.)", lambda m: _ESCAPES.get(m[1], m[1]), text) if "\\" in text else text
