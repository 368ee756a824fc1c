"""The language's definition over whole relations, with no index, direction or planning.

A time is a set of years, of which the first and last stand for all earlier and later ones.
An expression is a tuple, and a pattern a tuple whose first item is its operator.
"""

from dataclasses import dataclass, field
from functools import cache

YEARS = range(2000, 2006)
ALWAYS = frozenset(YEARS)
KINDS = ("join", "split", "merge", "detach", "becomes")
PLACES = {"next": (0, 2, 1), "edge": (0, 1, 2), "node": (1, 2, 0)}


def cheapest(items):
    """The least cost for each key, from pairs of key and cost."""
    best = {}
    for key, cost in items:
        best[key] = min(cost, best.get(key, cost))
    return best


@dataclass(eq=False)
class World:
    triples: dict
    """Each with its time."""
    edges: list
    """Each is `(source, kind, target, year)`."""
    lifespans: dict
    constants: set = field(default_factory=set)

    def __post_init__(self):
        self.relation, self.run = cache(self._relation), cache(self._run)

    @property
    def nodes(self):
        rows = [*self.triples, *((s, f"evo:{kind}", o) for s, kind, o, _ in self.edges)]
        return {term for row in rows for term in row} | set(self.lifespans) | self.constants

    def tau(self, node):
        as_subject = frozenset().union(*(t for row, t in self.triples.items() if row[0] == node))
        return self.lifespans.get(node) or as_subject or ALWAYS

    def _relation(self, step):
        """The `(from, to, time)` of `("step", axis, inverse, test, dated)`."""
        _, axis, inverse, test, dated = step
        if axis == "self":
            rows = [(x, x, x, self.tau(x)) for x in self.nodes]
        elif axis in PLACES:
            rows = [(*(t[n] for n in PLACES[axis]), time) for t, time in self.triples.items()]
        else:
            rows = [
                {
                    "e-edge": (s, f"evo:{kind}", o, ALWAYS),
                    "e-node": (f"evo:{kind}", o, s, ALWAYS),
                    "backward": (o, s, f"evo:{kind}", ALWAYS),
                }.get(axis, (s, o, f"evo:{kind}", ALWAYS))
                for s, kind, o, year in self.edges
                if (axis == kind or axis not in KINDS) and (dated is None or year in dated)
            ]
        if inverse:
            rows = [(y, x, z, time) for x, y, z, time in rows]
        if isinstance(test, str):
            return [(x, y, time) for x, y, z, time in rows if z == test]
        if test:
            reached = axis in (*KINDS, "forward", "backward")
            return [(x, y, time & self.holds(test, y if reached else z)) for x, y, z, time in rows]
        return [(x, y, time) for x, y, _, time in rows]

    def holds(self, test, node):
        if test[0] != "/":
            return frozenset().union(*(time for _, time in self.run(test, node, ALWAYS)))
        _, first, *rest = test
        return frozenset().union(
            *(
                time if evolves(first) else time & later
                for middle, time in self.run(first, node, ALWAYS)
                for _, later in self.run(("/", *rest), middle, ALWAYS)
            )
        )

    def _run(self, exp, node, time):
        """The cost of each `(node, time)` that the expression takes this pair to."""
        if exp[0] == "step":
            before, cost = (ALWAYS, 1) if evolves(exp) else (time, 0)
            found = [((y, before & t), cost) for x, y, t in self.relation(exp) if x == node]
        elif exp[0] == "during":
            found = [((y, t & exp[2]), c) for (y, t), c in self.run(exp[1], node, time).items()]
        elif exp[0] == "|":
            found = [item for part in exp[1:] for item in self.run(part, node, time).items()]
        elif exp[0] == "/":
            reached = {(node, time): 0}
            for part in exp[1:]:
                reached = self.then(reached, part)
            found = reached.items()
        else:
            reached, before = self.run(exp[1], node, time), None
            while reached != before:
                before = reached
                reached = cheapest([*reached.items(), *self.then(reached, exp[1]).items()])
            itself = self.run(("step", "self", False, None, None), node, time)
            found = [*reached.items(), *itself.items()]
        return cheapest(item for item in found if item[0][1])

    def then(self, reached, exp):
        return cheapest(
            (pair, cost + more)
            for state, cost in reached.items()
            for pair, more in self.run(exp, *state).items()
        )

    def pairs(self, exp):
        """The time and cost of each pair of nodes."""
        found = {}
        for x in self.nodes:
            for (y, time), cost in self.run(exp, x, ALWAYS).items():
                known, least = found.get((x, y), (time, cost))
                found[x, y] = known | time, min(least, cost)
        return found

    def rows(self, pattern):
        """Pairs of bindings and cost."""
        operator, *parts = pattern
        if operator == "link":
            return list(self.link(*parts))
        if operator == "FILTER":
            return [row for row in self.rows(parts[0]) if satisfies(row[0], parts[1])]
        left, right, condition = self.rows(parts[0]), parts[1], None
        if operator == "UNION":
            return left + self.rows(right)
        if operator == "OPT" and right[0] == "FILTER":
            _, right, condition = right
        right, found = self.rows(right), []
        for a, cost in left:
            joined = [(a | b, cost + more) for b, more in right if a | b == b | a]
            joined = [row for row in joined if not condition or satisfies(row[0], condition)]
            found += joined or ([(a, cost)] if operator == "OPT" else [])
        return found

    def link(self, source, middle, target, when):
        if isinstance(middle, str):
            found = [(s, p, o, time, 0) for (s, p, o), time in self.triples.items()]
        elif middle[0] == "step" and str(middle[3]).startswith("?"):
            found = [
                (x, term, y, *rest)
                for term in (f"evo:{kind}" for kind in KINDS)
                for (x, y), rest in self.pairs((*middle[:3], term, middle[4])).items()
            ]
            middle = middle[3]
        else:
            found = [(x, None, y, *rest) for (x, y), rest in self.pairs(middle).items()]
            middle = None
        for *terms, cost in found:
            row = {}
            if all(
                (row.setdefault(place, term) if place[0] == "?" else place) == term
                for place, term in zip((source, middle, target, when), terms, strict=True)
                if place
            ):
                yield row, cost


def evolves(exp):
    if exp[0] == "during":
        return evolves(exp[1])
    return exp[0] == "step" and exp[1] not in ("self", *PLACES)


def satisfies(row, condition):
    symbol, a, b = condition
    if symbol == "unbound":
        return a not in row
    return a in row and b in row and (row[a] == row[b]) == (symbol == "=")
