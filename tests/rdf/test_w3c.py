"""The W3C suites, by their manifests, through a project's import and export."""

import random
import re
import tarfile
from functools import cache
from itertools import count

import pyoxigraph as ox
import pytest

from evostudio import Project
from evostudio.errors import InputError
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_string
from tests.rdf.graphs import disguised, oracle

SUITES = {"rdf-turtle": ("ttl", 313), "rdf-n-triples": ("nt", 70), "rdf-xml": ("xml", 166)}
EMPTY = "an empty file is refused: a failed download looks the same, and would end every triple"
BY_CONTENT = "the syntax is told from the content, and this is valid "
EXCEPTIONS = {
    "turtle-syntax-file-01.ttl": EMPTY,
    "nt-syntax-file-01.nt": EMPTY,
    "turtle-syntax-bad-struct-01.ttl": BY_CONTENT + "TriG",
    "turtle-syntax-bad-struct-03.ttl": BY_CONTENT + "N-Quads",
    **{
        f"nt-syntax-bad-{kind}-{number:02}.nt": BY_CONTENT + "Turtle"
        for kind, numbers in {
            "uri": (6, 7, 8, 9),
            "prefix": (1,),
            "base": (1,),
            "struct": (1,),
            "string": (2, 3, 4, 5),
            "num": (1, 2, 3),
        }.items()
        for number in numbers
    },
}


@cache
def unpacked(archive):
    with tarfile.open(archive) as tar:
        return {m.name.removeprefix("./"): tar.extractfile(m).read() for m in tar if m.isfile()}


def entries(manifest, base):
    found = {}
    for quad in ox.parse(manifest, ox.RdfFormat.TURTLE, base_iri=base):
        key = re.split("[#/]", quad.predicate.value)[-1]
        found.setdefault(quad.subject, {})[key] = quad.object.value.removeprefix(base)
    return {entry["action"]: entry for entry in found.values() if "action" in entry}


def parsed(text, format, base=None):
    """By the strict parser of that one syntax."""
    quads = ox.parse(text, ox.RdfFormat.from_extension(format), base_iri=base)
    return [tuple(map(str, quad.triple)) for quad in quads]


class Suite:
    """Each case is the next release of one project, so it must displace the one before."""

    def __init__(self, data, name, project):
        self.files = unpacked(data / "w3c" / "rdf11-syntax-tests.tar.gz")
        self.folder, self.project, self.format = f"rdf/rdf11/{name}/", project, SUITES[name][0]
        self.base = f"https://w3c.github.io/rdf-tests/{self.folder}"
        self.cases = entries(self.files[f"{self.folder}manifest.ttl"], self.base)
        self.years = count(1001)

    def passes(self, name):
        case, text = self.cases[name], self.files[self.folder + name]
        path, year = self.project.path.with_name("case"), str(next(self.years))
        path.write_bytes(text)
        try:
            self.project.import_file(path, date=year, tag=year, base=self.base + name)
        except InputError as error:
            return "Negative" in case["type"] and bool(error.line)
        if "Negative" in case["type"]:
            return False
        if "result" in case:
            expected = parsed(self.files[self.folder + case["result"]], "nt")
        else:
            expected = parsed(text, self.format, self.base + name)
        exported = self.project.export(format=self.format, at=year)
        return oracle(parsed(exported, self.format)) == oracle(expected)


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "suite.evo") as project:
        yield project


@pytest.mark.parametrize("name", SUITES)
def test_a_syntax_suite(data, project, name):
    suite = Suite(data, name, project)
    assert len(suite.cases) == SUITES[name][1]
    assert [case for case in suite.cases if case not in EXCEPTIONS and not suite.passes(case)] == []


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(case, marks=pytest.mark.xfail(reason=why, raises=AssertionError, strict=True))
        for case, why in EXCEPTIONS.items()
    ],
)
def test_an_exception(data, project, case):
    name = "rdf-turtle" if case.endswith(".ttl") else "rdf-n-triples"
    assert Suite(data, name, project).passes(case)


def test_canonicalisation_inputs_diff_as_empty_when_disguised(data, tmp_path):
    files, rng, compared = unpacked(data / "w3c" / "rdf-canon-tests.tar.gz"), random.Random(0), 0
    old, new = tmp_path / "old.nt", tmp_path / "new.nt"
    for name in sorted(name for name in files if name.endswith("-in.nq")):
        quads = list(ox.parse(files[name], ox.RdfFormat.N_QUADS))
        if quads and all(quad.graph_name == ox.DefaultGraph() for quad in quads):
            old.write_bytes(files[name])
            triples = disguised(parsed(files[name], "nq"), rng)
            new.write_text("".join(f"{s} {p} {o} .\n" for s, p, o in triples), "utf-8")
            diff = Project.diff_files(old, new)
            assert (diff.added, diff.removed, diff.changes) == ([], [], []), name
            compared += 1
    assert compared == 52


def test_canonical_forms_match_their_inputs(data):
    files = unpacked(data / "w3c" / "rdf-canon-tests.tar.gz")
    results = [name for name in files if name.endswith("-rdfc10.nq") and files[name]]
    assert len(results) > 50
    for name in results:
        texts = (files[name].decode(), files[name.replace("-rdfc10", "-in")].decode())
        assert len({frozenset(canonical(read_string(text).triples)) for text in texts}) == 1, name
