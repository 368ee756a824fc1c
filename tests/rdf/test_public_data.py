"""The W3C suites, and real ontologies that are published in several syntaxes."""

import re
import tarfile

import pyoxigraph as ox
import pytest

from evostudio.errors import InputError
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_file, read_string
from evostudio.rdf.writers import FORMATS, serialize
from tests.rdf.graphs import oracle

# Valid, but refused: a failed save leaves such a file, and importing it would end everything.
EMPTY = "turtle-syntax-file-01.ttl"
# These are bad Turtle, but good TriG and N-Quads, and the reader goes by content.
OTHER_SYNTAX = {"turtle-syntax-bad-struct-01.ttl", "turtle-syntax-bad-struct-03.ttl"}


def unpacked(archive):
    with tarfile.open(archive) as tar:
        return {m.name.removeprefix("./"): tar.extractfile(m).read() for m in tar if m.isfile()}


def cases(manifest, base):
    entries = {}
    for quad in ox.parse(manifest, ox.RdfFormat.TURTLE, base_iri=base):
        key = re.split("[#/]", quad.predicate.value)[-1]
        entries.setdefault(quad.subject, {})[key] = quad.object.value.removeprefix(base)
    return [entry for entry in entries.values() if "action" in entry]


@pytest.mark.parametrize(("suite", "count"), [("rdf-turtle", 313), ("rdf-xml", 166)])
def test_w3c_syntax_suites(data, tmp_path, suite, count):
    files, folder = unpacked(data / "w3c" / "rdf11-syntax-tests.tar.gz"), f"rdf/rdf11/{suite}/"
    base, path = f"https://w3c.github.io/rdf-tests/{folder}", tmp_path / "case"
    found = cases(files[f"{folder}manifest.ttl"], base)
    assert len(found) == count
    for case in found:
        path.write_bytes(files[folder + case["action"]])
        if case["action"] == EMPTY:
            with pytest.raises(InputError, match="empty"):
                read_file(path)
            continue
        if "Negative" in case["type"] and case["action"] not in OTHER_SYNTAX:
            with pytest.raises(InputError, match=r"line \d"):
                read_file(path, base + case["action"])
            continue
        triples = read_file(path, base + case["action"]).triples
        if "result" in case:
            expected = ox.parse(files[folder + case["result"]], ox.RdfFormat.N_TRIPLES)
            assert oracle(triples) == oracle(map(str, quad.triple) for quad in expected), case


def test_w3c_canonical_forms_match_their_inputs(data):
    files = unpacked(data / "w3c" / "rdf-canon-tests.tar.gz")
    results = [name for name in files if name.endswith("-rdfc10.nq") and files[name]]
    assert len(results) > 50
    for name in results:
        texts = (files[name].decode(), files[name.replace("-rdfc10", "-in")].decode())
        assert len({frozenset(canonical(read_string(text).triples)) for text in texts}) == 1, name


@pytest.mark.parametrize(("folder", "size"), [("dcat3", 1695), ("fabio-2023-05-09", 2151)])
def test_one_ontology_in_several_syntaxes(data, folder, size):
    documents = [read_file(path) for path in (data / "formats" / folder).iterdir()]
    [graph] = {frozenset(canonical(document.triples)) for document in documents}
    assert len(graph) == size
    for format in FORMATS:
        text = serialize(graph, documents[0].prefixes, format)
        assert set(canonical(read_string(text).triples)) == graph
