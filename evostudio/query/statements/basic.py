"""Grandi's statements: three on triples, and three on properties that are made of those."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent, unite
from evostudio.ontology.rewriting import rewrite
from evostudio.query.filters import Filter, read_filter
from evostudio.query.statements.context import Context
from evostudio.query.statements.inserting import insertions
from evostudio.query.statements.matching import filled, solutions
from evostudio.query.statements.patterns import PatternReader
from evostudio.query.terms import Node, is_variable, placed, rule
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Triple
from evostudio.time.element import Element


def insert_data(context: Context, triples: Node, valid: Node) -> list[Operation]:
    _require_bound(context, triples, [], "INSERT DATA takes no variable such as {}; use UPDATE")
    new = PatternReader(context.term)(triples)
    return _change(context.draft, [], new, context.region(valid))


def delete(context: Context, triples: Node, valid: Node, where: Node) -> list[Operation]:
    return update(context, triples, None, valid, where)


def delete_data(context: Context, triples: Node, valid: Node) -> list[Operation]:
    _require_bound(context, triples, [], "DELETE DATA takes no variable such as {}; leave out DATA")
    return delete(context, triples, valid, None)


def update(context: Context, old: Node, new: Node, valid: Node, where: Node) -> list[Operation]:
    read = PatternReader(context.term)
    pattern, template, conditions = (read(block) if block else [] for block in (old, new, where))
    tests = [node for node in where.children if rule(node) == "filter"] if where else []
    for node in filter(None, [new, *tests]):
        _require_bound(context, node, pattern + conditions, "{} occurs in no pattern to match")
    filters = [read_filter(node, context.term) for node in tests]
    return _change(context.draft, pattern, template, context.region(valid), conditions, filters)


def add_property(
    context: Context, owner: Node, name: Node, values: Node, valid: Node
) -> list[Operation]:
    subject = context.term(name)
    new = [(subject, v.DOMAIN, context.term(owner)), (subject, v.RANGE, context.term(values))]
    return _change(context.draft, [], new, context.region(valid))


def change_property_range(
    context: Context, name: Node, values: Node, valid: Node
) -> list[Operation]:
    subject = context.term(name)
    old, new = (subject, v.RANGE, "?range"), (subject, v.RANGE, context.term(values))
    return _change(context.draft, [old], [new], context.region(valid))


def del_property(context: Context, owner: Node, name: Node, valid: Node) -> list[Operation]:
    subject, region = context.term(name), context.region(valid)
    patterns = (subject, v.DOMAIN, context.term(owner)), (subject, v.RANGE, "?range")
    return [op for pattern in patterns for op in _change(context.draft, [pattern], [], region)]


def _change(
    draft: Draft,
    old: list[Triple],
    new: list[Triple],
    region: Element,
    conditions: Sequence[Triple] = (),
    filters: Sequence[Filter] = (),
) -> list[Operation]:
    found = solutions(draft, [*old, *conditions], filters, region)
    matched: Extent = {}
    for binding, time in found:
        unite(matched, {filled(pattern, binding): time for pattern in old})
    return rewrite(draft, matched, insertions(draft, new, found, region))


def _require_bound(context: Context, node: Node, patterns: list[Triple], complaint: str) -> None:
    bound = set(filter(is_variable, chain(*patterns)))
    for part in node.iter_subtrees_topdown():
        if rule(part) == "variable" and context.term(part) not in bound:
            with placed(part):
                raise InputError(complaint.format(part.children[0]))
