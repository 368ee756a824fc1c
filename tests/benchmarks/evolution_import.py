"""Import and check the French communes, and ten copies of them under other ids."""

import csv
from functools import partial

from tests.benchmarks.harness import Figure, python

# The process times itself, since its start-up would flatter the ratio.
_IMPORT_AND_CHECK = """
import sys, time
import evostudio.evolution.tables.loading
from evostudio import Project
start = time.perf_counter()
with Project.create(sys.argv[1]) as project:
    project.import_evolution(concepts=sys.argv[2], events=sys.argv[3])
    findings = project.check()
print(time.perf_counter() - start, len(findings))
"""


def replicate(source, target, copies):
    with source.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    with target.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        for copy in range(copies):
            for row in rows:
                writer.writerow(
                    row | {k: f"{copy}-{row[k]}" for k in row.keys() & {"id", "from", "to"}}
                )
    return target


def measure(bench):
    folder = bench.data("evolution/france")

    def run(copies):
        names = "concepts.csv", "events.csv"
        tables = [replicate(folder / name, bench.scratch / name, copies) for name in names]
        return python("-c", _IMPORT_AND_CHECK, bench.new_project(), *tables)

    large, small = (cost.output.split() for cost in bench.best(partial(run, 10), partial(run, 1)))
    assert int(large[1]) == 10 * int(small[1])
    yield Figure(
        "Import and check ten times France", float(large[0]), "s", float(small[0]), "France", 12
    )
