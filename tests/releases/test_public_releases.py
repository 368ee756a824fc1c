"""Real release histories, checked against Oxigraph and against published counts."""

import csv
import random
from itertools import pairwise

import pytest

from evostudio.rdf.writers import serialize
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import read_manifest
from evostudio.store.snapshot import Snapshot
from evostudio.store.versions import select
from tests.releases.graphs import canonical, canonical_file
from tests.store.samples import at, scratch_store


def imported(store, sources):
    import_files(store, sources, Options())
    days = [source.day for source in sources]
    # Of two releases of one day, the date shows the last, and only the tag shows the other.
    return {
        source.tag: at(store, source.day)
        if source.day not in days[index + 1 :]
        else Snapshot(store, select(store, tag=source.tag))
        for index, source in enumerate(sources)
    }


@pytest.mark.parametrize("name", ["fabio", "ro", "schemaorg"])
def test_every_release_exports_as_its_file_in_any_order(data, name):
    folder = data / "releases" / name
    sources = read_manifest(folder / "releases.csv")
    with (folder / "expected.csv").open() as file:
        expected = {row["version"]: row for row in csv.DictReader(file)}
    assert list(expected) == [source.tag for source in sources]
    shuffled = random.Random(1).sample(sources, len(sources))
    with scratch_store() as first, scratch_store() as second, scratch_store() as third:
        projects = list(map(imported, (first, second, third), (sources, sources[::-1], shuffled)))
        previous = [set()] * len(projects)
        for source, commit in zip(sources, reversed(first.log.commits()), strict=True):
            graphs = [set(project[source.tag].triples()) for project in projects]
            triples, added, removed = (
                int(expected[source.tag][column]) for column in ("triples", "added", "removed")
            )
            assert commit.added <= added
            assert commit.removed <= removed
            for old, new in zip(previous, graphs, strict=True):
                assert len(new) == triples
                assert len(new - old) <= added
                assert len(old - new) <= removed
            # Equal triples export alike, so only a graph that differs needs its own export.
            distinct = [new for old, new in pairwise([None, *graphs]) if new != old]
            prefixes, original = projects[0][source.tag].prefixes, canonical_file(source.path)
            for graph in distinct:
                assert canonical(serialize(graph, prefixes.namespaces, "ttl")) == original
            previous = graphs
