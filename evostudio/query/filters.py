"""Turn a `filter` node of `filters.lark` into a test of variable bindings."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from inspect import signature

from evostudio.errors import InputError
from evostudio.query.functions import FUNCTIONS, Undefined, boolean
from evostudio.query.terms import Node, is_variable, placed, rule
from evostudio.query.values import compare, value_of
from evostudio.rdf.terms import Term

Binding = Mapping[Term, Term]
_Expression = Callable[[Binding], Term]
_Read = Callable[[Node], Term]


@dataclass(frozen=True)
class Filter:
    variables: frozenset[Term]
    expression: _Expression

    def passes(self, binding: Binding) -> bool:
        try:
            return _truth(self.expression(binding))
        except Undefined:
            return False


def read_filter(node: Node, read: _Read) -> Filter:
    """`read` gives the term of an `iri`, `literal` or `variable` node."""
    variables = frozenset(read(n) for n in node.iter_subtrees() if rule(n) == "variable")
    return Filter(variables, _compiled(node.children[0], read))


def _compiled(node: Node, read: _Read) -> _Expression:
    kind, parts = rule(node), node.children
    if kind in ("either", "both"):
        return partial(_decide, kind == "either", [_compiled(part, read) for part in parts])
    if kind == "negation":
        return _negated(_compiled(parts[0], read))
    if kind == "comparison":
        return partial(_compare, _compiled(parts[0], read), parts[1], _compiled(parts[2], read))
    if kind in ("among", "not_among"):
        left, options = _compiled(parts[0], read), parts[1].children
        tests = [partial(_compare, left, "=", _compiled(option, read)) for option in options]
        among = partial(_decide, True, tests)
        return among if kind == "among" else _negated(among)
    if kind == "call":
        return _call(node, [_compiled(argument, read) for argument in parts[1].children])
    term = read(node)
    return partial(_bound, term) if is_variable(term) else lambda _: term


def _call(node: Node, arguments: list[_Expression]) -> _Expression:
    name = node.children[0].upper()
    with placed(node):
        if name not in FUNCTIONS:
            raise InputError(f"there is no function {name}; use {', '.join(sorted(FUNCTIONS))}")
        try:
            signature(FUNCTIONS[name]).bind(*arguments)
        except TypeError as error:
            raise InputError(f"{name} has the wrong number of arguments") from error

    def call(binding: Binding) -> Term:
        with placed(node):
            return FUNCTIONS[name](*(argument(binding) for argument in arguments))

    return call


def _bound(variable: Term, binding: Binding) -> Term:
    if variable not in binding:
        raise Undefined
    return binding[variable]


def _negated(expression: _Expression) -> _Expression:
    return lambda binding: boolean(not _truth(expression(binding)))


def _compare(left: _Expression, symbol: str, right: _Expression, binding: Binding) -> Term:
    if (answer := compare(left(binding), symbol, right(binding))) is None:
        raise Undefined
    return boolean(answer)


def _decide(decisive: bool, operands: Sequence[_Expression], binding: Binding) -> Term:
    """One true operand decides `||`, and one false one `&&`, even if another has no value."""
    undefined = False
    for operand in operands:
        try:
            if _truth(operand(binding)) == decisive:
                return boolean(decisive)
        except Undefined:
            undefined = True
    if undefined:
        raise Undefined
    return boolean(not decisive)


def _truth(term: Term) -> bool:
    kind, key, _ = value_of(term)
    if kind in ("term", "moment"):
        raise Undefined
    return bool(key) and key == key  # NaN is false.
