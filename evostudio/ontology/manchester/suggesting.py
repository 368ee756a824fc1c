"""What can come next in an unfinished axiom."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import islice

from evostudio.errors import InputError
from evostudio.ontology.manchester import words as w
from evostudio.ontology.manchester.names import PROPERTIES, Kind, Names
from evostudio.ontology.manchester.phrases import last_phrases
from evostudio.ontology.manchester.syntax import following, spelling, tokens
from evostudio.ontology.search import search
from evostudio.rdf.terms import Term
from evostudio.store.naming import fold
from evostudio.store.outline import Outline

_LAST = re.compile(
    r"""(?:'(?:[^'\\\n]|\\.)*'|(?<!\\)"(?:[^"\\]|\\.)*"|<[^\s<>]*>)|('.*|[\w:-]++)\Z"""
    r"|[\w:-]+"  # An earlier word is passed over whole, not tried again from each letter.
)
_RESTRICTING = {"SOME", "ONLY", "VALUE", "SELF", "MIN", "MAX", "EXACTLY", "O"}
_OF_ROLES = ("SubPropertyOf", "SubPropertyChain", "InverseOf", "HasKey", "Facts", "inverse", "o")
_OF_INDIVIDUALS = ("value", "{", "SameAs", "DifferentFrom", "DifferentIndividuals")
_WORDS = {
    "RELATION": [*w.RELATIONS, "Characteristics", "Facts"],
    "GROUP": [f"{word}:" for word in w.GROUPS],
    "RULE": ["Rule:"],
}
_SHOWN, _POOL, _BROWSED = 12, 60, 500


def suggestions(names: Names, before: str, whole: bool = True) -> tuple[str, list[str]]:
    """The unfinished word or label that `before` ends in, and the texts that could replace it.

    `whole` is false where the axiom's keyword has been chosen already.
    """
    typed, texts = _for_word(names, before, whole)
    for phrase in last_phrases(before):
        done, first = before[: -len(phrase)], phrase.split()[0]
        # Words that make sense one by one are read so, as in `cell and` beside 'cell anchor'.
        if "NAME" in (accepted := following(done)) and not (
            texts and (_kinds(names, first) or first in map(spelling, accepted))
        ):
            found = _entities(names, phrase, _wanted(names, _said(done)))
            if fitting := [e for e in found if fold(names.labels(e)).startswith(fold(phrase))]:
                return phrase, [*map(names.written, fitting)]
    return typed, texts


def _said(text: str) -> list[str]:
    return [token.rstrip(":") or token for token in tokens(text)]


def _for_word(names: Names, before: str, whole: bool) -> tuple[str, list[str]]:
    typed = next((m[1] for m in _LAST.finditer(before) if m[1]), "")
    done = before[: len(before) - len(typed)]
    accepted, said = following(done), _said(done)
    last = said[-1] if said else ""
    if kinds := _kinds(names, last):
        role = not kinds.isdisjoint(PROPERTIES)
        accepted -= {"AND", "OR", "THAT"} if role else _RESTRICTING
    words = sorted(word for word in map(spelling, accepted) if word.isalpha())
    words += [word for kind in _WORDS if whole and kind in accepted for word in _WORDS[kind]]
    if last == "Characteristics" or "COMPARISON" in accepted:
        words = list(w.NAMED_FACETS if "COMPARISON" in accepted else w.CHARACTERISTICS)
        accepted = set()
    words = [word for word in words if word.lower().startswith(typed.lower())]
    found = _entities(names, typed.lstrip("'"), _wanted(names, said)) if "NAME" in accepted else []
    return typed, sorted([*map(names.written, found), *words], key=lambda text: text != typed)


def _kinds(names: Names, word: str) -> set[Kind]:
    if [token.type for token in tokens(word)] == ["NAME"]:
        with suppress(InputError):
            return set(names.kinds(names.meaning(word)))
    return set()


def _wanted(names: Names, said: list[str]) -> set[Kind]:
    """The kinds of entity that fit after these words."""
    while said[-1:] == [","] and len(said) > 2:  # A list goes on as it began.
        said = said[:-2]
    last = said[-1] if said else ""
    role = (
        _kinds(names, said[-3 if last.isdigit() else -2]) if said[1 + last.isdigit() :] else set()
    )
    if last in _OF_INDIVIDUALS or (said[-2:-1] == ["Facts"] and last != "not"):
        return {Kind.INDIVIDUAL}
    if last in (*_OF_ROLES, "DisjointProperties") or (
        last in w.OF_PROPERTIES and role & PROPERTIES
    ):
        return set(PROPERTIES)
    if last == "^^" or (Kind.DATA_PROPERTY in role and last != "Domain"):
        return {Kind.DATATYPE}
    if not last or "Rule" in said:
        return set(Kind)
    return {Kind.CLASS, *PROPERTIES} | (set() if Kind.OBJECT_PROPERTY in role else {Kind.DATATYPE})


def _entities(names: Names, typed: str, wanted: set[Kind]) -> list[Term]:
    snapshot = names.snapshot
    if typed or wanted == {Kind.DATATYPE}:
        pool = [hit.entity for hit in search(snapshot, names.labels, typed, _POOL, True)]
        pool += () if typed else w.COMMON_DATATYPES
    else:
        pool = list(islice(Outline(snapshot).starting_with(""), _BROWSED))
    fitting = [entity for entity in pool if names.kinds(entity) & wanted]
    undeclared = [e for e in pool if typed and not names.kinds(e) and any(snapshot.triples(e))]
    return (fitting + undeclared)[:_SHOWN]
