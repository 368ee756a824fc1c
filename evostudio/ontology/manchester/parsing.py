"""Typed axioms to triples."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from lark import Token

from evostudio.errors import InputError
from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.manchester import words as w
from evostudio.ontology.manchester.expressions import Builder, Node, fault, parts, placed
from evostudio.ontology.manchester.names import PROPERTIES, Kind, Names
from evostudio.ontology.manchester.phrases import unquoted_label
from evostudio.ontology.manchester.syntax import syntax_tree
from evostudio.ontology.notes import structure
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import owl, swrl
from evostudio.rdf.terms import Term, Triple


@dataclass(frozen=True)
class Axiom:
    head: Triple
    """The triple that states it. An axiom that is a node of its own is stated by its type."""
    triples: list[Triple]
    declarations: list[Triple]
    """Of a rule's variables, which other rules may share."""


def parse_axioms(names: Names, text: str) -> list[Axiom]:
    """One axiom, or one for each item where Manchester allows a list: `A SubClassOf B, C`."""
    builder = _Axioms(names)
    try:
        heads = list(builder.heads(syntax_tree(text)))
    except InputError as error:
        if better := unquoted_label(names, text, error):
            raise better from error
        raise
    graph = MemoryGraph(builder.triples)
    return [Axiom(head, structure(graph, head), builder.variables) for head in heads]


class _Axioms(Builder):
    def __init__(self, names: Names) -> None:
        super().__init__(names)
        self.variables: list[Triple] = []

    def heads(self, tree: Node) -> Iterator[Triple]:
        items = parts(tree)
        if tree.data == "relation":
            yield from self._relation(items[0], items[1].rstrip(":"), parts(items[2]))
        elif tree.data == "facts":
            yield from (self._fact(items[0], *parts(fact)) for fact in items[2:])
        elif tree.data == "group":
            yield self._group(items[0].rstrip(":"), parts(items[1]))
        elif tree.data == "rule":
            yield self._rule(*items)
        else:
            role, word, chain = items if tree.data == "chained" else items[::-1]
            if not word.startswith("SubProperty"):
                raise fault(word, "only SubPropertyOf can follow a chain")
            yield self.role(role), w.CHAIN, self.listing([*map(self.role, parts(chain))])

    def _relation(self, left: Node, word: str, values: list[Node]) -> Iterator[Triple]:
        if word in ("HasKey", "DisjointUnionOf"):
            build = self.role if word == "HasKey" else self.expression
            yield self.expression(left), w.RELATIONS[word], self.listing([*map(build, values)])
        else:
            yield from (self._pair(left, word.replace("Types", "Type"), item) for item in values)

    def _pair(self, left: Node, word: str, right: Node) -> Triple:
        if word == "Characteristics":
            if right.data != "name" or parts(right)[0] not in w.CHARACTERISTICS:
                raise fault(right, f"expected one of {', '.join(w.CHARACTERISTICS)}")
            return self.role(left), v.TYPE, w.CHARACTERISTICS[parts(right)[0]]
        predicate = w.RELATIONS[word]
        if word in ("SameAs", "DifferentFrom"):
            return self.value(left, False), predicate, self.value(right, False)
        if word == "Type":
            return self.value(left, False), predicate, self.expression(right)
        if word in ("Domain", "Range"):
            data = word == "Range" and self.takes_data(left, right)
            return self.role(left), predicate, self.expression(right, data)
        if word in ("SubPropertyOf", "InverseOf"):
            if word == "InverseOf" and left.data == "inverse":
                raise fault(left, "a named property is needed here")
            return self.role(left), predicate, self.role(right)
        kinds = self.kinds(left) or self.kinds(right)
        if word in w.OF_PROPERTIES and kinds & PROPERTIES and Kind.CLASS not in kinds:
            return self.role(left), w.OF_PROPERTIES[word], self.role(right)
        data = word == "EquivalentTo" and Kind.DATATYPE in kinds
        return self.expression(left, data), predicate, self.expression(right, data)

    def _fact(self, left: Node, negation: Token | None, role: Node, right: Node) -> Triple:
        subject, predicate = self.value(left, False), self.role(role)
        value = self.value(right, data := self.takes_data(role, right))
        if not negation:
            return subject, predicate, value
        target = owl("targetValue" if data else "targetIndividual"), value
        source = owl("sourceIndividual"), subject
        return self.node(source, (owl("assertionProperty"), predicate), target), v.TYPE, w.NEGATIVE

    def _group(self, word: str, items: list[Node]) -> Triple:
        if len(items) < 2:
            raise fault(items[0], "list at least two, separated by commas")
        if word == "DifferentIndividuals":
            members = w.MEMBERS[1], self.listing([self.value(item, False) for item in items])
        else:
            build = self.expression if word == "DisjointClasses" else self.role
            members = w.MEMBERS[0], self.listing([*map(build, items)])
        return self.node(members), v.TYPE, w.GROUPS[word]

    def _rule(self, word: Token, body: Node, head: Node) -> Triple:
        if not parts(body) + parts(head):
            raise fault(word, "a rule needs at least one atom")
        sides = [
            (swrl(name), self.listing([*map(self._atom, parts(side))], (v.TYPE, swrl("AtomList"))))
            for name, side in (("body", body), ("head", head))
        ]
        return self.node(*sides), v.TYPE, w.RULE

    def _atom(self, call: Node) -> Term:
        name, *given = parts(call)
        arguments = [*map(self._argument, given)]
        numbered = [(swrl(f"argument{n}"), term) for n, term in enumerate(arguments, 1)]
        if name.data == "name" and parts(name)[0] in w.SAMENESS and len(given) == 2:
            return self.node((v.TYPE, w.SAMENESS[parts(name)[0]]), *numbered)
        kinds = self.kinds(name)
        if name.data == "name" and (len(given) > 2 or self.named(name).startswith(w.BUILT_INS, 1)):
            if kinds:
                raise fault(name, "a class takes one argument, and a property two")
            kind, said = "Builtin", (swrl("builtin"), self.named(name))
            numbered = [(swrl("arguments"), self.listing(arguments))]
        elif len(given) == 2:
            data = Kind.DATA_PROPERTY in kinds or given[1].data == "literal"
            kind = "DatavaluedProperty" if data else "IndividualProperty"
            said = swrl("propertyPredicate"), self.role(name)
        elif len(given) == 1:
            data = Kind.DATATYPE in kinds
            kind = "DataRange" if data else "Class"
            said = swrl("dataRange" if data else "classPredicate"), self.expression(name, data)
        else:
            raise fault(name, "a class takes one argument, and a property two")
        return self.node((v.TYPE, swrl(f"{kind}Atom")), said, *numbered)

    def _argument(self, tree: Node) -> Term:
        if tree.data != "variable":
            return self.value(tree, tree.data == "literal")
        with placed(parts(tree)[0]):
            variable = self.names.variable(parts(tree)[0])
        self.variables.append((variable, v.TYPE, swrl("Variable")))
        return variable
