"""REDUCE a log, and one ten times as long over ten times as many triples."""

import random
from functools import partial

from evostudio import Project
from evostudio.changes.operations import Operation
from evostudio.store.store import Store
from tests.benchmarks.harness import Cost, Figure, evostudio, python

COMMITS = 10

# A process does the work on a tiny log first, so that neither start-up nor imports are timed.
_TIMED = """
import gc, sys, time
from pathlib import Path
from evostudio import Project
from evostudio.changes.patch import read_patch
from evostudio.changes.reduction import reduce
for path in map(Path, sys.argv[1:]):
    given = {prepare}
    gc.collect()  # Or the work pays for a pass over what was prepared.
    start = time.perf_counter()
    result = {work}
    seconds = time.perf_counter() - start
print(seconds)
"""


def triple(n):
    return f"<urn:s:{n // 10}>", f"<urn:p:{n % 10}>", f'"value {n}"'


def write_patch(path, length):
    """Each triple is changed four times on average, at random places in the log."""
    rng = random.Random(0)
    with path.open("w") as file:
        for _ in range(length):
            s, p, o = triple(rng.randrange(length // 4))
            file.write(f"{rng.choice('AD')} {s} {p} {o} .\n")
    return path


def write_project(path, length):
    """The same as commits. Each operation has an effect, since the log keeps no other."""
    rng, held = random.Random(0), set()
    Project.create(path).close()
    with Store(path) as store:
        for _ in range(COMMITS):
            changed = rng.sample(range(length // 4), length // COMMITS)
            store.commit([Operation(n not in held, triple(n)) for n in changed], "Change")
            held ^= set(changed)
    return path


def timed(prepare, work, tiny, path):
    cost = python("-c", _TIMED.format(prepare=prepare, work=work), tiny, path)
    return Cost(float(cost.output), cost.megabytes)


def measure(bench):
    lengths = 1_000_000, 100_000, 100
    *patches, patch = (write_patch(bench.scratch / f"{n}.rdfp", n) for n in lengths)
    *projects, project = (write_project(bench.scratch / f"{n}.evo", n) for n in lengths)
    of_range = f"given.operations(1, {COMMITS}, reduced=True)"
    of_patch = partial(timed, "path", "Project.reduce(given).text", patch)
    of_log = partial(timed, "Project(path)", of_range, project)
    in_memory = partial(timed, "read_patch(path).operations")
    of_list = partial(in_memory, "reduce(given)", patch)
    hashing = partial(in_memory, "max(hash(operation[1]) for operation in given)", patch)
    for name, run, logs, target in (
        ("REDUCE a project's log", of_log, projects, 12),
        ("REDUCE a patch file", of_patch, patches, 12),
        ("evostudio reduce", partial(evostudio, "reduce"), patches, 12),
        ("REDUCE a list in memory", of_list, patches, 12),
        ("Control: only hash that list's triples", hashing, patches, None),
    ):
        long, short = bench.mean_seconds(*(partial(run, log) for log in logs), times=10)
        yield Figure(f"{name}, 1,000,000", long, "s", short, "100,000 operations", target)
