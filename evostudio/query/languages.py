"""Tell which language a text is in, and hand it to that one."""

from __future__ import annotations

import re
from enum import StrEnum
from importlib import import_module

from evostudio.errors import InputError
from evostudio.query.answers import Answers, Setting


class Language(StrEnum):
    AWARE = "evolution-aware"
    UNAWARE = "evolution-unaware"
    SPARQL = "SPARQL"
    STATEMENTS = "statements"


QUOTED = (
    r'"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\''
    r'|(?<!\\)"(?:[^"\\\n]|\\.)*"|(?<![\w\\])\'(?:[^\'\\\n]|\\.)*\'|`[^`]*`'
)
IRI = r"<[^\s<>\"{}|^`]*>"
_OPAQUE = re.compile(rf"(?P<comment>#[^\n]*)|{QUOTED}|{IRI}")
_DECLARATIONS = re.compile(r"(?i)(?:\s*@?(?:prefix\s+[^\s:]*:|base)\s*<>(?:\s*[.;])?)*\s*")
_STATEMENT = re.compile(
    r"(?i)(?:insert|delete|update|lifespan|(?:add|del)_property|change_property_range)\b(?!:)"
    r"|(?:split|join|merge|detach|becomes)\s*\("
)
_MODULES = {
    Language.AWARE: "aware.evaluation",
    Language.UNAWARE: "unaware.evaluation",
    Language.SPARQL: "sparql",
}


def language_of(text: str) -> Language:
    bare = _OPAQUE.sub(lambda found: " " if found["comment"] else "<>", text)
    declarations = _DECLARATIONS.match(bare)
    body = bare[declarations.end() :] if declarations else bare
    if re.search(r"(?<!:):-", body) or body.startswith("$"):
        return Language.UNAWARE
    if _STATEMENT.match(body) or (not body and bare.strip()):
        return Language.STATEMENTS
    if re.match(r"(?i)(?:ask|construct|describe)\b|select\b[^{]*\{", body):
        return Language.SPARQL
    return Language.AWARE


def prepare(text: str, setting: Setting) -> Answers:
    """Parse a query and resolve its names. The work is done as its rows are read."""
    if not text.strip():
        raise InputError("the query is empty")
    language = language_of(text)
    if language is Language.STATEMENTS:
        raise InputError("this is a statement that edits, not a query; use “run”")
    answers: Answers = import_module(f"evostudio.query.{_MODULES[language]}").prepare(text, setting)
    return answers
