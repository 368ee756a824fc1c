"""Import the 52 releases of schema.org, against rdflib only parsing them."""

from evostudio.releases.sources import read_manifest
from tests.benchmarks.harness import MEGABYTE, Figure, evostudio, rdflib_parse


def measure(bench):
    manifest = bench.data("releases/schemaorg/releases.csv")
    files = [source.path for source in read_manifest(manifest)]
    sizes = []

    def import_all():
        project = bench.new_project()
        cost = evostudio("import", project, "--releases", manifest)
        sizes.append(sum(file.stat().st_size for file in project.parent.iterdir()) / MEGABYTE)
        return cost

    ours, peer = bench.best(import_all, lambda: rdflib_parse(*files))
    yield Figure("schema.org releases, time", ours.seconds, "s", peer.seconds, "rdflib", 0.3)
    yield Figure("schema.org releases, file", max(sizes), "MB", 12, "limit", 1)
