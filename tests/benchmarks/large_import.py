"""Import 323,414 triples into a new project, against rdflib only parsing them."""

from tests.benchmarks.harness import Figure, evostudio, rdflib_parse


def measure(bench):
    file = bench.data("large/nifstd-merged.nt.gz")
    ours, peer = bench.best(
        lambda: evostudio("import", bench.new_project(), file), lambda: rdflib_parse(file)
    )
    yield Figure("Large import, time", ours.seconds, "s", peer.seconds, "rdflib", 0.6)
    yield Figure("Large import, peak memory", ours.megabytes, "MB", peer.megabytes, "rdflib", 1)
