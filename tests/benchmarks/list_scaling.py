"""Import a list, and one ten times as long. Linear work takes 10 times as long; quadratic, 100."""

from functools import partial

from tests.benchmarks.harness import Figure, python

# The process times itself, since its start-up would flatter the ratio.
_IMPORT = """
import sys, time
from pathlib import Path
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import Source
from evostudio.store.store import creating
start = time.perf_counter()
with creating(Path(sys.argv[1])) as store:
    import_files(store, [Source(Path(sys.argv[2]))], Options())
print(time.perf_counter() - start)
"""


def measure(bench):
    def import_list(length, distinct):
        file = bench.scratch / "list.ttl"
        file.write_text(f"<urn:s> <urn:p> ({' '.join(str(n % distinct) for n in range(length))}) .")
        return python("-c", _IMPORT, bench.new_project(), file)

    # Equal items leave only their position to tell the nodes apart, which is the hard case.
    for kind, distinct in (("distinct", 50_000), ("equal", 1)):
        costs = bench.best(*(partial(import_list, length, distinct) for length in (50_000, 5_000)))
        long, short = (float(cost.output) for cost in costs)
        yield Figure(f"List of 50,000 {kind} items", long, "s", short, "5,000 items", 20)
