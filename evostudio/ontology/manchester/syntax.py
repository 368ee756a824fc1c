"""Text to a syntax tree, and what may follow an unfinished text."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from evostudio.errors import InputError

_DEEPEST = 40
_DESCRIBED = {
    "$END": "the end",
    "NAME": "a name",
    "NUMBER": "a number",
    "TEXT": "a text in double quotes",
    "VARIABLE": "a ?variable",
    "COMPARISON": "a comparison such as >=",
    "RELATION": "a keyword such as SubClassOf",
    "GROUP": "DisjointClasses:",
    "RULE": "Rule:",
    "CHAIN": "",
    "FACTS": "",
}


@cache
def _parser() -> Lark:
    # The basic lexer reads whole words, where the contextual one takes `order` for `or der`.
    grammar = str(Path(__file__).with_name("axiom.lark"))
    return Lark.open(grammar, parser="lalr", lexer="basic")


def syntax_tree(text: str) -> Tree[Token]:
    try:
        tree = _parser().parse(text)
    except (UnexpectedToken, UnexpectedCharacters) as error:
        raise _explained(error, text) from error
    level = [tree]
    for _ in range(_DEEPEST):
        level = [child for node in level for child in node.children if isinstance(child, Tree)]
    if level:
        inner = (child for node in level[0].iter_subtrees_topdown() for child in node.children)  # type: ignore[no-untyped-call]
        token = next(child for child in inner if isinstance(child, Token))
        cause = f"the expression is nested more than {_DEEPEST} deep; name a part of it"
        raise InputError(cause, line=token.line, column=token.column)
    return tree


def tokens(text: str) -> Iterator[Token]:
    """The words of a text, as far as they can be read."""
    with suppress(UnexpectedInput):
        yield from _parser().lex(text)


def following(text: str) -> set[str]:
    """The terminals that can come next. There are none after a fault."""
    parser = _parser().parse_interactive(text)
    try:
        parser.exhaust_lexer()
    except UnexpectedInput:
        return set()
    return set(parser.accepts())  # type: ignore[no-untyped-call]


def spelling(terminal: str) -> str:
    """The fixed text of a terminal, if it has one."""
    return "" if terminal in _DESCRIBED else _parser().get_terminal(terminal).pattern.value


def _explained(error: UnexpectedToken | UnexpectedCharacters, text: str) -> InputError:
    ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    offset = len(text.rstrip()) if ended else error.pos_in_stream or 0
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    if isinstance(error, UnexpectedCharacters) and text[offset] in "'\"":
        return InputError("this quotation mark is never closed", line=line, column=column)
    found = "the text ends" if ended else f"found “{text[offset:].split(None, 1)[0][:30]}”"
    names = {_DESCRIBED.get(name, f"“{spelling(name)}”") for name in following(text[:offset])}
    *others, last = sorted(filter(None, names))
    expected = f"{', '.join(others)} or {last}" if others else last
    return InputError(f"expected {expected}, but {found}", line=line, column=column)
