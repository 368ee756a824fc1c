"""FILTER for rows that OPT and UNION may leave partly unbound, which adds BOUND to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from evostudio.errors import InputError
from evostudio.query.filters import Filter, read_filter
from evostudio.query.functions import boolean
from evostudio.query.terms import Node, placed, rule
from evostudio.rdf.terms import Term
from evostudio.time.element import Element

_Read = Callable[[Node], Term]
_IS_BOUND = " is bound"
"""`BOUND(?x)` is read as the variable `?x is bound`, which no query can spell."""


def read_condition(node: Node, operand: _Read, variable: _Read) -> Filter:
    """`variable` reads the argument of BOUND, and `operand` every other term."""
    flags: dict[int, Term] = {}
    for call in list(node.iter_subtrees()):
        if rule(call) == "call" and call.children[0].upper() == "BOUND":
            arguments = call.children[1].children
            if [rule(argument) for argument in arguments] != ["variable"]:
                with placed(call):
                    raise InputError("BOUND takes one variable")
            flags[id(call)] = variable(arguments[0]) + _IS_BOUND
            call.data, call.children = "variable", []
    inner = read_filter(node, lambda each: flags.get(id(each)) or operand(each))
    asked = {flag: flag.removesuffix(_IS_BOUND) for flag in flags.values()}
    return Filter(
        frozenset(asked.get(name, name) for name in inner.variables),
        lambda row: inner.expression({**row, **{f: boolean(n in row) for f, n in asked.items()}}),
    )


def passes(filters: Iterable[Filter], values: Mapping[Term, Term | Element]) -> bool:
    # Only BOUND may ask about a time, so any term can stand in for one.
    return all(
        each.passes({k: v if isinstance(v, str) else k for k, v in values.items()})
        for each in filters
    )
