"""REDUCE a log, and one ten times as long over ten times as many triples."""

import random
from functools import partial

from tests.benchmarks.harness import Cost, Figure, evostudio, python

# The process times itself, so that its start-up does not count.
_REDUCE = """
import sys, time
from pathlib import Path
from evostudio.changes.patch import read_patch
from evostudio.changes.reduction import reduce
operations = read_patch(Path(sys.argv[1])).operations
start = time.perf_counter()
reduce(operations)
print(time.perf_counter() - start)
"""


def write_log(path, length):
    """Each triple is changed four times on average, at random places in the log."""
    rng = random.Random(0)
    with path.open("w") as file:
        for _ in range(length):
            n = rng.randrange(length // 4)
            file.write(f'{rng.choice("AD")} <urn:s:{n // 10}> <urn:p:{n % 10}> "value {n}" .\n')
    return path


def in_memory(path):
    cost = python("-c", _REDUCE, path)
    return Cost(float(cost.output), cost.megabytes)


def measure(bench):
    logs = [write_log(bench.scratch / f"{n}.rdfp", n) for n in (1_000_000, 100_000)]
    for name, run in (("REDUCE", in_memory), ("evostudio reduce", partial(evostudio, "reduce"))):
        long, short = bench.best(*(partial(run, log) for log in logs))
        title = f"{name}, 1,000,000 operations"
        yield Figure(title, long.seconds, "s", short.seconds, "100,000 operations", 12)
