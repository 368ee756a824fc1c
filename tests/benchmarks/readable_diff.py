"""Release notes for the last two RO files, against rdflib's `graph_diff` of the same files."""

from tests.benchmarks.harness import Figure, evostudio, python

_GRAPH_DIFF = """
import gzip, sys, rdflib
from rdflib.compare import graph_diff
graph_diff(*(rdflib.Graph().parse(gzip.open(name), format="xml") for name in sys.argv[1:]))
"""


def measure(bench):
    files = [bench.data(f"releases/ro/ro-{date}.owl.gz") for date in ("2025-06-24", "2025-12-17")]
    peer = python("-c", _GRAPH_DIFF, *files)  # Once only, since it takes minutes.
    [ours] = bench.best(lambda: evostudio("diff", *files, "--format", "markdown"))
    yield Figure("RO readable diff, time", ours.seconds, "s", peer.seconds, "graph_diff", 1 / 50)
