"""SPARQL 1.1 queries over one snapshot, through rdflib. Nothing is ever fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from types import MethodType
from typing import Any
from urllib.parse import urljoin

import rdflib
from pyparsing import ParseBaseException
from rdflib.plugins.sparql.algebra import translateQuery, traverse
from rdflib.plugins.sparql.evaluate import evalQuery
from rdflib.plugins.sparql.operators import RelationalExpression
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Query, SPARQLError

from evostudio.errors import EvoStudioError, InputError
from evostudio.query.answers import Answer, Answers, Setting
from evostudio.query.values import value_of
from evostudio.rdf.terms import Term
from evostudio.store.graph import as_graph, to_term

_TRIPLE = ["subject", "predicate", "object"]
_REFUSED = {
    "ServiceGraphPattern": ("SERVICE", "SERVICE is refused: a query never uses the network"),
    "DatasetClause": ("FROM", "FROM is refused: a query reads the viewed snapshot, and no file"),
    "GraphGraphPattern": ("GRAPH", "GRAPH cannot match: a snapshot has no named graphs"),
}


def prepare(text: str, setting: Setting) -> Answers:
    query = _translated(text, setting)
    kind = query.algebra.name
    if kind == "SelectQuery":
        columns = [str(variable) for variable in query.algebra.PV]
        if re.search(r"(?i)select\s+(?:distinct\s+|reduced\s+)?\*", text):  # rdflib gives a set.
            order = re.findall(r"[?$](\w+)", text)
            columns.sort(key=lambda name: order.index(name) if name in order else len(order))
    else:
        columns = ["result"] if kind == "AskQuery" else _TRIPLE
    return Answers(columns, _rows(query, columns, setting))


def _translated(text: str, setting: Setting) -> Query:
    base = setting.snapshot.store.catalog.base()
    namespaces = dict(setting.snapshot.prefixes.namespaces)

    def visit(node: Any) -> Any:
        name = node.name if isinstance(node, CompValue) else ""
        if name in _REFUSED:
            raise _located(text, rf"(?i)\b{_REFUSED[name][0]}\b", _REFUSED[name][1])
        if name == "RelationalExpression" and node.op in ("<", "<=", ">", ">="):
            node._evalfn = MethodType(_ordered, node)
        if name != "pname":
            return None
        # rdflib forgets a prefix when another one names the same namespace.
        prefix = node.prefix or ""
        if prefix not in namespaces:
            cause = f"the prefix “{prefix}:” is not declared"
            raise _located(text, rf"(?<![\w<]){re.escape(prefix)}:", cause)
        return rdflib.URIRef(namespaces[prefix] + (node.localname or "").replace("\\", ""))

    try:
        parsed = parseQuery(text)
        for declaration in parsed[0]:
            address = declaration.iri if ":" in declaration.iri else urljoin(base, declaration.iri)
            if declaration.name == "Base":
                base = str(address)
            else:
                namespaces[declaration.prefix or ""] = str(address)
        parsed[1] = traverse(parsed[1], visitPost=visit)
        return translateQuery(parsed, base)
    except ParseBaseException as error:
        found = error.pstr[error.loc :].split(None, 1)
        cause = (
            f"SPARQL cannot go on with “{found[0][:30]}”" if found else "the query ends too soon"
        )
        raise InputError(cause, line=error.lineno, column=error.col) from error
    except EvoStudioError:
        raise
    except Exception as error:  # rdflib has no error class of its own for a bad query.
        raise InputError(f"this SPARQL cannot be read: {error}") from error


def _ordered(comparison: Any, context: Any) -> rdflib.Literal:
    """rdflib puts any two literals in some order, where SPARQL has a type error."""
    sides = comparison.expr, comparison.other
    if all(isinstance(side, rdflib.Literal) for side in sides):
        left, right = (value_of(_term(side)).kind for side in sides)
        if left != right:
            raise SPARQLError(f"a {left} and a {right} have no order")
    return RelationalExpression(comparison, context)


def _rows(query: Query, columns: list[str], setting: Setting) -> Iterator[Answer]:
    try:
        result = evalQuery(as_graph(setting.snapshot), query)
        if "askAnswer" in result:
            yield Answer(0, {"result": _term(rdflib.Literal(bool(result["askAnswer"])))})
        for triple in sorted(tuple(map(_term, t)) for t in result.get("graph", ())):
            yield Answer(0, dict(zip(_TRIPLE, triple, strict=True)))
        for binding in result.get("bindings", ()):
            setting.progress(0, "Matching")
            nodes = {name: binding.get(rdflib.Variable(name)) for name in columns}
            bound = {
                name: node for name, node in nodes.items() if isinstance(node, rdflib.term.Node)
            }
            yield Answer(0, {name: _term(node) for name, node in bound.items()})
    except (EvoStudioError, MemoryError):
        raise
    except Exception as error:  # Such as a bad regular expression, or the sum of two texts.
        raise InputError(f"this SPARQL cannot be evaluated: {error}") from error


def _term(node: Any) -> Term:
    try:
        return to_term(node)
    except InputError:  # A query can compute an IRI that is not valid.
        return to_term(rdflib.Literal(str(node)))


def _located(text: str, pattern: str, cause: str) -> InputError:
    found = re.search(pattern, text)
    offset = found.start() if found else 0
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(cause, line=line, column=column)
