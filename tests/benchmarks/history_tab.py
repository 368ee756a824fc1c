"""Opening the History tab on the large import, against opening it on a small one."""

import sys
from pathlib import Path

from tests.benchmarks.harness import Cost, Figure, evostudio, python
from tests.benchmarks.window import open_window


def measure(bench):
    large, small = bench.new_project(), bench.new_project()
    evostudio("import", large, bench.data("large/nifstd-merged.nt.gz"))
    evostudio("import", small, bench.data("releases/fabio/fabio-2017-05-29.ttl.gz"))

    def opening(project):
        return lambda: Cost(float(python("-m", "tests.benchmarks.history_tab", project).output), 0)

    big, peer = bench.best(opening(large), opening(small))
    yield Figure("History of 323,414 operations", big.seconds, "s", peer.seconds, "2,073", 2)


if __name__ == "__main__":
    window, timed = open_window(Path(sys.argv[1]))
    timed(window.documents.open_project, Path(sys.argv[1]))
    print(timed(window.work.tabs.setCurrentWidget, window.work.history))
    assert window.work.history.log.operations.raw.rows()
    window.close()
