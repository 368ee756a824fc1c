"""Turn the text of a query into its tree."""

from __future__ import annotations

from dataclasses import replace

from evostudio.errors import InputError
from evostudio.files.grammar import parse
from evostudio.query.aware.conditions import read_condition
from evostudio.query.aware.expressions import PathReader
from evostudio.query.aware.syntax import Group, Link, Opt, Pattern, Query, Union, term_variables
from evostudio.query.terms import Node, TermReader, placed, rule, variables_in
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot

GRAMMAR = "query/aware/aware.lark"

_DEEPEST = 100


def read_query(text: str, snapshot: Snapshot) -> Query:
    tree: Node = parse(GRAMMAR, "query", text)
    _check_depth(tree)
    terms = TermReader(snapshot.prefixes.namespaces, snapshot.store.catalog.base())
    *prefixes, body = tree.children
    for node in prefixes:
        terms.declare(node)
    paths = PathReader(snapshot, terms)
    if rule(body) == "select":
        return _Select(paths).read(*body.children)
    path = paths.path(body)
    if variables := term_variables(path):
        with placed(body):
            raise InputError(f"{variables[0]} needs a query that starts with Select")
    link = Link("?from", path, "?to", "?time")
    return Query(("?from", "?to", "?time"), link, frozenset(paths.constants))


def _check_depth(tree: Node) -> None:
    """Reading and evaluating recurse once for each level, and never along a chain."""
    level = [tree]
    for _ in range(_DEEPEST):
        level = [child for node in level for child in node.children if hasattr(child, "children")]
    if level:
        raise InputError("the query is nested too deeply", line=tree.meta.line, column=1)


class _Select:
    def __init__(self, paths: PathReader) -> None:
        self._paths = paths
        self._is_time: dict[Term, bool] = {}
        """The variables of the patterns, in order of appearance."""

    def read(self, columns: Node, body: Node) -> Query:
        for node in body.iter_subtrees_topdown():
            if rule(node) == "pattern":
                self._declare(node)
        for node in columns.children:
            self._declared(node)
        names = dict.fromkeys(map(self._paths.term, columns.children)) or self._is_time
        pattern = self._pattern(body)
        return Query(tuple(names), pattern, frozenset(self._paths.constants))

    def _declare(self, pattern: Node) -> None:
        for node in variables_in(pattern):
            name, is_time = self._paths.term(node), node is pattern.children[3]
            if self._is_time.setdefault(name, is_time) != is_time:
                with placed(node):
                    raise InputError(f"{name} cannot stand for both a time and a node")

    def _declared(self, node: Node) -> Term:
        if (name := self._paths.term(node)) not in self._is_time:
            with placed(node):
                raise InputError(f"{name} is in no pattern")
        return name

    def _pattern(self, node: Node) -> Pattern:
        if rule(node) == "union":
            return Union(tuple(map(self._group, node.children)))
        if rule(node) == "group":
            return self._group(node)
        source, middle, target, time = node.children
        paths = self._paths
        start = paths.end(source)
        path = paths.term(middle) if rule(middle) == "variable" else paths.path(middle)
        return Link(start, path, paths.end(target), time and paths.term(time))

    def _group(self, node: Node) -> Group:
        parts = [self._part(child) for child in node.children if rule(child) != "filter"]
        filters = [
            read_condition(child, self._operand, self._declared)
            for child in node.children
            if rule(child) == "filter"
        ]
        return Group(tuple(parts), tuple(filters))

    def _part(self, node: Node) -> Pattern | Opt:
        if rule(node) != "optional":
            return self._pattern(node)
        pattern = self._pattern(node.children[0])
        if isinstance(pattern, Group):
            return Opt(replace(pattern, filters=()), pattern.filters)
        return Opt(pattern)

    def _operand(self, node: Node) -> Term:
        if rule(node) == "variable" and self._is_time[name := self._declared(node)]:
            with placed(node):
                raise InputError(f"FILTER cannot compare the time {name}; put [from, to] on a path")
        return self._paths.term(node)
