"""Queries about one commune, on all of France and on a project that holds its lineage alone."""

import csv
import json
from functools import partial

import networkx as nx

from tests.benchmarks.harness import Figure, evostudio

QUERIES = {
    "Lineage of Ammeville": "self::Ammeville/(forward | backward)*",
    "Population of what Ammeville became, aware": "self::Ammeville/forward*/next::population",
    "Population of what Ammeville became, unaware": (
        "$x(population:$p) :- $x(label:'Ammeville', population:$p)"
    ),
}


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def project(bench, concepts, events):
    path = bench.new_project()
    tables = "--concepts", write(path.with_name("concepts.csv"), concepts)
    tables += "--events", write(path.with_name("events.csv"), events)
    evostudio("import-evolution", path, *tables, "--base", "http://example.org/")
    return path


def measure(bench):
    folder = bench.data("evolution/france")
    concepts, events = read(folder / "concepts.csv"), read(folder / "events.csv")
    start = next(row["id"] for row in concepts if row["label"] == "Ammeville")
    kept = nx.node_connected_component(nx.Graph((e["from"], e["to"]) for e in events), start)
    lineage = [c for c in concepts if c["id"] in kept], [e for e in events if e["from"] in kept]
    projects = project(bench, concepts, events), project(bench, *lineage)
    for name, text in QUERIES.items():
        runs = (partial(evostudio, "query", path, text, "--format", "json") for path in projects)
        whole, alone = bench.best(*runs)
        assert json.loads(whole.output)["rows"] == json.loads(alone.output)["rows"] != []
        yield Figure(f"{name}, on France", whole.seconds, "s", alone.seconds, "lineage alone", 2)
