"""Bringing the findings up to date after one edit, in a project and in one ten times its size."""

import statistics
import time

from evostudio.changes.evolution import Edge, EventKind
from evostudio.changes.operations import additions
from evostudio.evolution import terms
from evostudio.evolution.checking.checker import Findings
from evostudio.rdf.vocabulary import LABEL
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import create_store
from evostudio.time.element import Element
from tests.benchmarks.harness import Figure


def catching_up(path, size):
    operations = []
    for n in range(size):
        lifespan = Element.box((n % 4 * 100, n % 4 * 100 + 100))
        operations += terms.declare(f"<urn:c:{n}>", lifespan)
        operations += additions([(f"<urn:c:{n}>", LABEL, f'"{n}"')], lifespan)
        if n % 4:
            edge = Edge(f"<urn:c:{n - 1}>", EventKind.BECOMES, f"<urn:c:{n}>", n % 4 * 100)
            operations += additions([edge.triple])
    with create_store(path) as store:
        store.commit(operations, "Load")
        findings, seconds = Findings(Snapshot(store)), []
        for n in range(1, 400, 4):
            store.commit(terms.declare(f"<urn:c:{n}>", Element.box((150, 250))), "Edit")
            start = time.perf_counter()
            findings.catch_up(Snapshot(store))
            seconds.append(time.perf_counter() - start)
        assert len(findings) == 400
    return statistics.median(seconds) * 1000


def measure(bench):
    large, small = (catching_up(bench.new_project(), size) for size in (126_680, 12_668))
    yield Figure("Check after one edit, 126,680 concepts", large, "ms", small, "12,668", 1.5)
