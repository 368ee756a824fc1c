"""Load a lark grammar, and turn its failures into errors that say what was expected."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from lark.lexer import PatternStr

from evostudio.errors import InputError

_PACKAGE = Path(__file__).parent.parent


def parse(grammar: str, start: str, text: str) -> Tree[Token]:
    """The syntax tree of `text`, by a grammar file named relative to the package."""
    parser = _parser(grammar, start)
    try:
        return parser.parse(text)
    except UnexpectedInput as error:
        raise _explained(parser, error, text) from error


@cache
def _parser(grammar: str, start: str) -> Lark:
    return Lark.open(
        str(_PACKAGE / grammar),
        parser="lalr",
        start=start,
        import_paths=[str(_PACKAGE)],
        propagate_positions=True,
    )


def _explained(parser: Lark, error: UnexpectedInput, text: str) -> InputError:
    assert isinstance(error, UnexpectedToken | UnexpectedCharacters)
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    offset = len(text.rstrip()) if at_end else error.pos_in_stream or 0
    found = "the text ends" if at_end else f"found “{text[offset:].split(None, 1)[0][:30]}”"
    accepted = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
    names = sorted({_describe(parser, name) for name in accepted})
    expected = f"{', '.join(names[:-1])} or {names[-1]}" if len(names) > 1 else names[0]
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(f"expected {expected}, but {found}", line=line, column=column)


def _describe(parser: Lark, terminal: str) -> str:
    if terminal == "$END":
        return "the end"
    pattern = parser.get_terminal(terminal).pattern
    if isinstance(pattern, PatternStr):
        return pattern.value if pattern.value[0].isupper() else f"“{pattern.value}”"
    name = terminal.rpartition("__")[2].strip("_").lower().replace("_", " ").replace("iri", "IRI")
    return f"{'an' if name[0] in 'aeioI' else 'a'} {name}"
