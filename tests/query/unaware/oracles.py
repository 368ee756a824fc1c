"""Slow and obvious readings of a query, and random projects and queries to try them on.

A query is a head, atoms and comparisons. Terms are spelled as in N-Triples, or `$name`.
"""

import operator
from collections import namedtuple
from fractions import Fraction
from itertools import combinations, product

import networkx as nx

from evostudio.changes.evolution import Edge, EventKind
from tests.turtle import ex

Case = namedtuple("Case", "triples edges head atoms comparisons")
ATTRIBUTES = [ex(name) for name in "pqr"]
NUMBERS = [f'"{n}"^^<http://www.w3.org/2001/XMLSchema#integer>' for n in (1, 2, 10)]
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def random_case(random, shape, concept_comparisons=True):
    """A `forest` has no cycles, `unique` has no two forests of equal cost, and `ties` has both."""
    concepts = [ex(f"c{n}") for n in range(random.randint(3, 7))]
    if shape == "forest":
        pairs = [(random.choice(concepts[:n]), c) for n, c in enumerate(concepts) if n]
        pairs = [pair for pair in pairs if random.random() < 0.85]
    else:
        pairs = random.choices(list(combinations(concepts, 2)), k=random.randint(2, 8))
    weights = random.choices(random.choice([[1], [2.5], [0.1, 0.2, 0.3], [1, 1, 2]]), k=8)
    if shape == "unique":
        weights = random.sample([1 + 2**n / 1024 for n in range(8)], 8)
    edges = [
        Edge(a, random.choice(list(EventKind)), b, None, float(weight))
        for (a, b), weight in zip(pairs, weights, strict=False)
    ]
    values = [NUMBERS, NUMBERS + concepts, concepts + ATTRIBUTES[:1]]
    triples = {
        (random.choice(concepts), attribute, random.choice(own))
        for attribute, own in zip(ATTRIBUTES, values, strict=True)
        for _ in range(random.randint(2, 5))
    }
    atoms = []
    for _ in range(random.randint(1, 4)):
        concept = random.choice(["$x"] * 5 + ["$y"] * 3 + ["$z", random.choice(concepts)])
        _, attribute, value = random.choice(sorted(triples))
        likely = ["$u", "$v", "$w"] if value in NUMBERS else ["$x", "$y", "$y", "$z", "$u", "$a"]
        attribute = "$a" if random.random() < 0.12 else attribute
        atoms.append((concept, attribute, random.choice([*likely, value, value])))
    variables = sorted({term for atom in atoms for term in atom if term[0] == "$"})
    comparisons = []
    if variables and random.random() < 0.4:
        others = NUMBERS + (variables * 2 + concepts[:2] if concept_comparisons else [])
        symbol = random.choice(["=", "!=", "!=", "!=", *ORDERS])
        comparisons.append((random.choice(variables), symbol, random.choice(others)))
    head = [variable for variable in variables if random.random() < 0.7]
    return Case(sorted(triples), edges, head, atoms, comparisons)


def text_of(case):
    goals = ["{}({} : {})".format(*atom) for atom in case.atoms]
    goals += map(" ".join, case.comparisons)
    return f"answer({', '.join(f'value: {v}' for v in case.head)}) :- {', '.join(goals)}"


def cost_of(edges):
    return sum(Fraction(str(edge.weight)) for edge in edges)


def merged(edges):
    """A function from a concept to the concept that it becomes when these edges are coalesced."""
    graph = nx.Graph((edge.source, edge.target) for edge in edges)
    trees = {c: frozenset(tree) for tree in nx.connected_components(graph) for c in tree}
    return lambda concept: trees.get(concept, frozenset([concept]))


def worlds(case):
    """All of them, cheapest first."""
    subsets = (s for n in range(len(case.edges) + 1) for s in combinations(case.edges, n))
    return sorted(((cost_of(s), merged(s)) for s in subsets), key=operator.itemgetter(0))


def candidates(case):
    """Each choice of triples that passes: what its terms collected, and its groups."""
    names = {atom[1] for atom in case.atoms if atom[1][0] == "$"}
    lists = [
        [t for t in case.triples if (p[0] == "$" or p == t[1]) and (o[0] != '"' or o == t[2])]
        for _, p, o in case.atoms
    ]
    for picked in product(*lists):
        got, groups = {}, []
        for atom, triple in zip(case.atoms, picked, strict=True):
            for position, (term, found) in enumerate(zip(atom, triple, strict=True)):
                if term[0] == "$":
                    got.setdefault(term, set()).add(found)
                elif term[0] == "<" and position != 1:
                    groups.append({term, found})
        single = {v for v in got if v in names or any(t[0] == '"' for t in got[v])}
        if all(len(got[v]) == 1 for v in single) and all(passes(c, got) for c in case.comparisons):
            groups += [got[v] for v in got if v not in single]
            yield {v: min(got[v]) if v in single else got[v] for v in got}, groups


def passes(comparison, got):
    left, symbol, right = comparison
    left, right = got.get(left, {left}), got.get(right, {right})
    if symbol not in ORDERS:
        return bool(left & right) == (symbol == "=")
    numbers = [int(term.split('"')[1]) for term in (min(left), min(right)) if term in NUMBERS]
    return len(numbers) == 2 and ORDERS[symbol](*numbers)


def by_definition(case, choose=None):
    """Every candidate with its cheapest forest. `choose` picks one from among equals."""
    every, rows = worlds(case), set()
    for got, groups in candidates(case):
        for cost, tree in every:
            if connects(tree, groups):
                if choose:
                    edges = choose(groups)
                    tree = merged(edges)
                    assert cost_of(edges) == cost
                    assert connects(tree, groups)
                values = (got[variable] for variable in case.head)
                rows.add((cost, tuple(v if isinstance(v, str) else tree(min(v)) for v in values)))
                break
    return unsubsumed(rows)


def connects(tree, groups):
    return all(group <= tree(min(group)) for group in groups)


def by_possible_worlds(case):
    """The ordinary answers in every coalesced database."""
    names, rows = {atom[1] for atom in case.atoms}, set()
    for cost, tree in worlds(case):
        bindings = [{}]
        for atom in case.atoms:
            tried = (unified(b, atom, t, tree, names) for b in bindings for t in case.triples)
            bindings = list(map(dict, {frozenset(b.items()) for b in tried if b is not None}))
        for binding in bindings:
            got = {v: {x} if isinstance(x, str) else x for v, x in binding.items()}
            if all(passes(comparison, got) for comparison in case.comparisons):
                rows.add((cost, tuple(binding[variable] for variable in case.head)))
    return rows


def unified(binding, atom, triple, tree, names):
    binding = dict(binding)
    for position, (term, found) in enumerate(zip(atom, triple, strict=True)):
        exact = position == 1 or '"' in (found[0], term[0]) or (term[0] == "$" and term in names)
        seen = str if exact else tree
        wanted = binding.setdefault(term, seen(found)) if term[0] == "$" else seen(term)
        if wanted != seen(found):
            return None
    return binding


def unsubsumed(rows):
    def within(a, b):
        return a == b or (isinstance(a, frozenset) and isinstance(b, frozenset) and a < b)

    return {
        row
        for row in rows
        if not any(o != row and o[0] <= row[0] and all(map(within, o[1], row[1])) for o in rows)
    }
