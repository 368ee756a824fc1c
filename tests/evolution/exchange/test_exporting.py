import csv
import gzip

import networkx as nx
import pytest

from evostudio import Project
from evostudio.evolution.graph import Evolution
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from tests.turtle import EX, ex, when

SCRIPT = f"""PREFIX : <{EX}>
LIFESPAN(:a, [-0043-03-15, 1900) + [1910, 1950)); LIFESPAN(:b, FROM 1950); LIFESPAN(:z, ALWAYS);
INSERT DATA {{ :b rdfs:label "=1+1" ; :note "'@x", "-5", "a;=b" }} VALID FROM 1950;
INSERT DATA {{ :b :note "+late" ; evo:partOf :z }} VALID FROM 1960;
split(:a, :b, :c) ON 1950 WEIGHT 2.5; becomes(:a, :b); becomes(:a, :b) ON -0001; merge(:x, :y)
"""


@pytest.fixture
def source(cli, tmp_path):
    cli("init", "p.evo")
    cli("run", "p.evo", "-", input=SCRIPT)
    return tmp_path / "p.evo"


def evolution(path):
    with Store(path) as store:
        graph = Evolution(Snapshot(store))
        return graph.edges(), graph.lifespans()


@pytest.mark.parametrize("name", ["g.ttl", "g.rdf", "g.nt", "g.jsonld"])
@pytest.mark.parametrize(
    "way", ["import-evolution --rdf", "import", "import --add", "import --date 2020"]
)
def test_rdf_imports_again(cli, source, tmp_path, name, way):
    cli("export-evolution", source, "-o", name)
    command, *options = way.split()
    cli(command, "q.evo", *options, name)
    assert evolution(tmp_path / "q.evo") == evolution(source)
    assert "urn:evostudio" not in cli("export", "q.evo", "--format", "nt").stdout


def test_importing_the_graph_leaves_the_ontology_alone(cli, source):
    cli("export-evolution", source, "-o", "g.ttl")
    assert "0 triples added, 0 removed" in cli("import", source, "g.ttl").stdout


def test_a_release_does_not_clip_its_edges(cli, write, tmp_path):
    cli("import", "p.evo", write("1.ttl", ":a a :T ; evo:split :b ."), "--date", "2000")
    cli("import", "p.evo", write("2.ttl", ":b a :T ."), "--date", "2010")
    with Store(tmp_path / "p.evo") as store:
        assert Snapshot(store).validity((ex("a"), "<urn:evostudio:split>", ex("b"))) == when(
            "ALWAYS"
        )
        assert [valid for _, valid in Snapshot(store).timed(ex("a"))] == [when("[2000, 2010)")]


@pytest.mark.parametrize(
    "text",
    [
        ":a evo:lifespan 5 .",
        ':a evo:lifespan [ evo:start "1990" ; evo:end "1980" ] .',
        ":a evo:split :b . :b evo:join :a .",
        ":a evo:melts :b .",
    ],
)
def test_bad_rdf_names_its_file(cli, write, tmp_path, text):
    assert "bad.ttl: " in cli("import", "p.evo", write("bad.ttl", text), status=2).stderr
    assert not (tmp_path / "p.evo").exists()


@pytest.mark.parametrize("base", [(), ("--base", EX)])
def test_tables_load_back_and_hold_no_formula(cli, source, tmp_path, base):
    cli("export-evolution", source, "-o", "g.csv", *base)
    cli(
        "import-evolution",
        "q.evo",
        "--concepts",
        "g-concepts.csv",
        "--events",
        "g-events.csv",
        *base,
    )
    with Store(source) as old, Store(tmp_path / "q.evo") as new:
        assert dict(Snapshot(new).recorded()) == dict(Snapshot(old).recorded())
    lines = "".join(path.read_text("utf-8-sig") for path in tmp_path.glob("g-*")).splitlines()
    cells = {cell for row in csv.reader(lines) for cell in row}
    assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} == {"-5"}


def test_tables_are_gzipped_if_their_name_says_so(cli, source, tmp_path):
    cli("export-evolution", source, "-o", "g.v2.csv")
    cli("export-evolution", source, "-o", "g.v2.csv.gz")
    for table in ("concepts", "events"):
        packed = (tmp_path / f"g.v2-{table}.csv.gz").read_bytes()
        assert gzip.decompress(packed) == (tmp_path / f"g.v2-{table}.csv").read_bytes()
    tables = "--concepts", "g.v2-concepts.csv.gz", "--events", "g.v2-events.csv.gz"
    cli("import-evolution", "q.evo", *tables)
    with Store(source) as old, Store(tmp_path / "q.evo") as new:
        assert dict(Snapshot(new).recorded()) == dict(Snapshot(old).recorded())


def test_tables_say_what_they_leave_out(cli, source, caplog):
    cli("export-evolution", source, "-o", "g.csv")
    assert caplog.messages == []
    script = """INSERT DATA { :b :size 5, 6 ; :motto "Salut"@fr ; :near :z } VALID FROM 1950;
        INSERT DATA { :b :early "x" . :c :late "y" . :other :size 7 } VALID FROM 1940"""
    cli("run", source, "-", input=script)
    cli("export-evolution", source, "-o", "g.csv")
    unfit, redated = caplog.messages
    assert "leave out 4 statements (size, " in unfit
    assert "valid time of 2 statements (early and late)" in redated


def test_one_lineage_as_graphml(source, tmp_path):
    with Project(source) as project:
        [file] = project.export_evolution(tmp_path / "g.graphml", concept=f"{EX}c")
    graph = nx.read_graphml(file, force_multigraph=True)
    assert set(graph) == {f"{EX}{name}" for name in "abc"}
    assert graph.nodes[f"{EX}b"] == {"label": "=1+1", "start": "1950-01-01"}
    [edge] = graph[f"{EX}a"][f"{EX}c"].values()
    assert edge == {"term": "split", "date": "1950-01-01", "weight": 2.5}


def test_pictures_and_bad_targets(cli, source, tmp_path):
    for name, start in (("g.svg", b"<"), ("g.png", b"\x89PNG")):
        cli("export-evolution", source, "-o", name)
        assert (tmp_path / name).read_bytes().startswith(start)
    assert "choose a format" in cli("export-evolution", source, "-o", "g.doc", status=2).stderr
    cli("export-evolution", source, "-o", source, "--format", "graphml", status=2)
    assert len(evolution(source)[0]) == 5
