"""Random queries on random projects give what the definition gives."""

import re
from random import Random

import pytest

from evostudio.query.answers import Setting
from evostudio.query.aware.evaluation import prepare
from evostudio.time.days import day_of
from evostudio.time.element import Element
from tests.query.aware.oracle import ALWAYS, KINDS, PLACES, YEARS, World, cheapest

CONCEPTS = [f"ex:{letter}" for letter in "abcde"]
PROPERTIES = ["ex:p", "ex:q", "ex:a"]
NODES = [*CONCEPTS, *CONCEPTS, "ex:p", '"text"', "evo:join", "ex:absent"]
VARIABLES = ["?x", "?y", "?z", "?w"]


@pytest.fixture(autouse=True)
def stream_at_once(monkeypatch):
    monkeypatch.setattr("evostudio.query.aware.evaluation._CHUNK", 1)


def some_time(random):
    first, last = sorted(random.choices(YEARS[1:-1], k=2))
    return frozenset(range(first, random.choice([last, last, YEARS[-1]]) + 1))


def interval(time):
    return f"[{min(time)}, {'Now' if YEARS[-1] in time else max(time)}]"


def some_project(random, load):
    triples, script = {}, []
    for _ in range(14):
        triple = tuple(map(random.choice, (NODES[:11], PROPERTIES, NODES[:12])))
        time = some_time(random)
        triples[triple] = triples.get(triple, time) | time
        script.append(f"INSERT DATA {{ {' '.join(triple)} }} VALID {interval(time)}")
    lifespans = {concept: some_time(random) for concept in random.sample(CONCEPTS, 2)}
    script += [f"LIFESPAN({concept}, {interval(time)})" for concept, time in lifespans.items()]
    pairs = sorted({tuple(sorted(random.sample(CONCEPTS, 2))) for _ in range(7)})
    edges = [(s, random.choice(KINDS), o, random.choice(YEARS[1:-1])) for s, o in pairs]
    script += [f"{kind}({s}, {o}) ON {year}" for s, kind, o, year in edges]
    return load(";".join(script)), (triples, edges, lifespans)


def some_step(random, depth):
    axes = ["self", "self", "next", "next", "next", "edge", "node", "forward", "backward"]
    axis = random.choice([*axes, *axes, "e-edge", "e-node", *KINDS])
    names = {"next": PROPERTIES, "forward": ["evo:join"], "backward": ["evo:split"]}
    test, roll = None, random.random()
    if roll < 0.25 and axis not in KINDS:
        test = random.choice(names.get(axis, NODES))
    elif roll > 0.7 and depth > 0:
        test = some_path(random, depth - 1)
    dated = axis not in ("self", *PLACES) and random.random() < 0.2
    return "step", axis, random.random() < 0.3, test, some_time(random) if dated else None


def some_path(random, depth):
    form = random.choice(["step", "step", "/", "/", "/", "|", "*", "during"]) if depth else "step"
    if form == "step":
        return some_step(random, depth)
    if form in "/|":
        return form, *(some_path(random, depth - 1) for _ in range(random.choice([2, 2, 3])))
    return form, some_path(random, depth - 1), some_time(random)


def some_link(random):
    source, target = (random.choice(VARIABLES if random.random() < 0.8 else NODES) for _ in "st")
    term = ("step", random.choice(["forward", "backward"]), False, random.choice(VARIABLES), None)
    middle = random.choice([random.choice(VARIABLES), term, *[some_path(random, 1)] * 4])
    return "link", source, middle, target, "?t" if random.random() < 0.15 else None


def some_pattern(random, depth):
    operator = random.choice(["AND", "AND", "OPT", "OPT", "UNION", "FILTER", "link"])
    if not depth or operator == "link":
        return some_link(random)
    left = some_pattern(random, depth - 1)
    if operator != "FILTER":
        return operator, left, some_pattern(random, random.randrange(depth))
    condition = random.choice(["unbound", "=", "!="]), *random.sample(VARIABLES, 2)
    return left if left[0] == "FILTER" else (operator, left, condition)


def spell(exp):
    form, *parts = exp
    if form in "/|":
        return f"({form.join(map(spell, parts))})"
    if form != "step":
        return spell(parts[0]) + ("*" if form == "*" else interval(parts[1]))
    axis, inverse, test, dated = parts
    text = axis + "^-1" * inverse + (f"@{interval(dated)}" if dated else "")
    return text + (f"::{test}" if isinstance(test, str) else f"::[{spell(test)}]" if test else "")


def spell_pattern(pattern):
    operator, left, *rest = pattern
    if operator == "link":
        places = [p if isinstance(p, str) else spell(p) for p in (left, *rest) if p]
        return f"({', '.join(places)})"
    # Without brackets where it can, since that is where patterns are reordered.
    flat = left[0] in ("AND", "OPT")
    text = spell_pattern(left)[1:-1] if flat else spell_pattern(left)
    if operator != "FILTER":
        return f"({text} {operator} {spell_pattern(rest[0])})"
    symbol, a, b = rest[0]
    return f"({text} FILTER({f'!BOUND({a})' if symbol == 'unbound' else f'{a} {symbol} {b}'}))"


def short(value):
    if isinstance(value, Element):
        return frozenset(year for year in ALWAYS if (day_of(year, 1, 1),) in value)
    return re.sub(
        "<http://example.org/(.*)>", r"ex:\1", re.sub("<urn:evostudio:(.*)>", r"evo:\1", value)
    )


def check(snapshot, facts, pattern):
    """Returns how many rows there were."""
    body = spell_pattern(pattern)
    ends = re.findall(r"(?:\(|, |self(?:\^-1)?::)(ex:\w+|evo:\w+|\"text\")", body)
    world = World(*facts, constants=set(ends))
    expected = cheapest((frozenset(row.items()), cost) for row, cost in world.rows(pattern))
    answers = list(prepare(f"Select * {body}", Setting(snapshot)).rows)
    found = [
        (
            frozenset((f"?{name}", short(value)) for name, value in answer.values.items()),
            answer.cost,
        )
        for answer in answers
    ]
    assert dict(found) == expected, body
    assert [cost for _, cost in found] == sorted(expected.values()), body
    for answer in answers:
        assert len(answer.why.edges) == answer.cost
        assert all(tuple(map(short, fact)) in world.triples for fact in answer.why.facts)
    return len(found)


@pytest.mark.parametrize("seed", range(12))
def test_expressions_from_either_end_or_neither(load, seed):
    random = Random(seed)
    snapshot, facts = some_project(random, load)
    rows = 0
    for _ in range(40):
        path, a, b = some_path(random, 3), random.choice(NODES), random.choice(NODES)
        for source, target in (("?x", "?y"), (a, "?y"), ("?x", b), (a, b), ("?x", "?x")):
            rows += check(snapshot, facts, ("link", source, path, target, "?t"))
        around = "/", some_path(random, 2), ("step", "self", False, a, None), path
        rows += check(snapshot, facts, ("link", "?x", around, "?y", "?t"))
    assert rows > 50


@pytest.mark.parametrize("seed", range(12))
def test_patterns(load, seed):
    random = Random(seed)
    snapshot, facts = some_project(random, load)
    rows = 0
    for _ in range(60):
        pattern = some_pattern(random, 3)
        links = re.sub(r"FILTER\([^)]*\)", "", text := spell_pattern(pattern))
        if all(name in links for name in VARIABLES if name in text):
            rows += check(snapshot, facts, pattern)
    assert rows > 50
