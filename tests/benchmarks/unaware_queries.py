"""Evolution-unaware queries as whole processes: the papers' workload, and a lineage of France."""

import json
from functools import partial
from random import Random

from evostudio.changes.evolution import Edge, EventKind
from evostudio.changes.operations import additions
from evostudio.store.store import create_store
from tests.benchmarks.harness import Figure, evostudio

SEEDS = range(5)
TRIVIAL = "$x(p0:'v') :- $x(p0:'v')"
WORKLOADS = {
    "apart": "$x(with:$y) :- $x(p0:'v', p1:'v', p2:'v'), $y(p3:'v', p4:'v', p5:'v')",
    "associated": "$x(link:$y) :- $x(p0:'v', p1:'v', link:$y), $y(p3:'v', p4:'v', p5:'v')",
    "one in the head": "$x(p0:'v') :- $x(p0:'v', p1:'v', p2:'v'), $y(p3:'v', p4:'v', p5:'v')",
}


def synthetic(path, seed):
    """300 concepts in one component of 330 edges, and 15 triples of each attribute."""
    random = Random(seed)
    concepts = [f"<urn:c:{n}>" for n in range(300)]
    pairs = {(random.randrange(n), n) for n in range(1, 300)}
    while len(pairs) < 330:
        pairs.add(tuple(sorted(random.sample(range(300), 2))))
    triples = [Edge(concepts[a], EventKind.BECOMES, concepts[b]).triple for a, b in sorted(pairs)]
    triples += [(c, f"<urn:a:p{n}>", '"v"') for n in range(6) for c in random.sample(concepts, 15)]
    triples += [(c, "<urn:a:link>", random.choice(concepts)) for c in random.sample(concepts, 15)]
    with create_store(path) as store:
        store.commit(additions(triples), "Load")
    return path


def query(project, text):
    return partial(evostudio, "query", project, text, "--top", 10, "--format", "json")


def measure(bench):
    """For each workload, the seed with the worst ratio."""
    figures = {name: [] for name in WORKLOADS}
    for seed in SEEDS:
        project = synthetic(bench.new_project(), seed)
        trivial, *costs = bench.best(*(query(project, q) for q in (TRIVIAL, *WORKLOADS.values())))
        for name, cost in zip(WORKLOADS, costs, strict=True):
            assert len(json.loads(cost.output)["rows"]) == 10
            title = f"Top 10 of two variables, {name}, worst of {len(SEEDS)} graphs"
            figures[name].append(Figure(title, cost.seconds, "s", trivial.seconds, "one atom", 5))
    return [max(own, key=lambda figure: figure.ratio) for own in figures.values()]
