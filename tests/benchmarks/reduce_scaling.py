"""REDUCE a log, and one ten times as long over ten times as many triples.

Only the shorter fits the processor's cache. That decides the time of the bare loop over operations
in memory, so its growth is held against that of a plain `dict` with the same keys.
"""

import random
from functools import partial
from operator import truediv

from tests.benchmarks.harness import Cost, Figure, evostudio, python

# The process times itself, so that its start-up does not count.
_REDUCE = """
import sys, time
from pathlib import Path
from evostudio.changes.patch import read_patch
from evostudio.changes.reduction import reduce
operations = read_patch(Path(sys.argv[1])).operations
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""
_OURS, _PLAIN = "reduce(operations)", "{each[1]: each for each in operations}"


def write_log(path, length):
    """Each triple is changed four times on average, at random places in the log."""
    rng = random.Random(0)
    with path.open("w") as file:
        for _ in range(length):
            n = rng.randrange(length // 4)
            file.write(f'{rng.choice("AD")} <urn:s:{n // 10}> <urn:p:{n % 10}> "value {n}" .\n')
    return path


def in_memory(work, path):
    cost = python("-c", _REDUCE.format(work), path)
    return Cost(float(cost.output), cost.megabytes)


def measure(bench):
    logs = [write_log(bench.scratch / f"{n}.rdfp", n) for n in (1_000_000, 100_000)]

    def seconds(*call):
        return [cost.seconds for cost in bench.best(*(partial(*call, log) for log in logs))]

    long, short = seconds(evostudio, "reduce")
    yield Figure("evostudio reduce, 1,000,000 operations", long, "s", short, "100,000", 12)
    ours, plain = (truediv(*seconds(in_memory, work)) for work in (_OURS, _PLAIN))
    yield Figure("REDUCE in memory, growth", ours, "times", plain, "a plain dict", 1.2)
