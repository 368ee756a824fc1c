"""The longest stall of the window's thread while queries run, and how soon Cancel acts."""

import json
import random
import sys
import time
from pathlib import Path

from evostudio import Project
from tests.benchmarks.harness import Figure, python
from tests.benchmarks.window import open_window

ATOMS = "$x(a:'v', b:'v', c:'v'), $y(d:'v', e:'v', f:'v')"
QUERIES = (f"$x(with:$y) :- {ATOMS}", "Select * (?x, (forward|backward)*, ?y)")
SECONDS = 15


def measure(bench):
    chance, path = random.Random(1), bench.new_project()
    pairs = {(chance.randrange(n), n) for n in range(1, 300)}
    while len(pairs) < 330:
        pairs.add(tuple(sorted(chance.sample(range(300), 2))))
    facts = " ".join(f":c{n} :{p} 'v' ." for p in "abcdef" for n in chance.sample(range(300), 15))
    edges = ";".join(f"becomes(:c{a}, :c{b})" for a, b in sorted(pairs))
    with Project.create(path) as project:
        project.run(f"PREFIX : <urn:x:> INSERT DATA {{ {facts} }} ; {edges}")
    runs = [
        json.loads(python("-m", "tests.benchmarks.query_stall", path).output)
        for _ in range(bench.runs)
    ]
    idle, busy, cancel = (min(figures) for figures in zip(*runs, strict=True))
    peer = (idle, "idle window", 3) if busy > 50 else (50, "the limit", 1)
    yield Figure(f"Longest stall during a query (idle: {idle:.0f} ms)", busy, "ms", *peer)
    yield Figure("From Cancel to a stopped worker", cancel, "ms", 500, "the limit", 1)


def probe(window):
    """The longest gap between the ticks of a 1 ms timer, in milliseconds."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    ticks, loop = [time.perf_counter()], QEventLoop()
    timer = QTimer(window, interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    QTimer.singleShot(SECONDS * 1000, loop.quit)
    loop.exec()
    timer.stop()
    return max(b - a for a, b in zip(ticks, ticks[1:], strict=False)) * 1000  # noqa: RUF007


if __name__ == "__main__":
    window, timed = open_window(Path(sys.argv[1]))
    timed(window.documents.open_project, Path(sys.argv[1]))
    timed(window.work.show_query)
    tab, idle, stalls, cancels = window.work.query, probe(window), [], []
    tab.top.setValue(tab.top.maximum())
    for text in QUERIES:
        tab.ask(text)
        stalls.append(probe(window))
        assert tab.table.answers.answers, tab.problem.text()
        cancels += [timed(tab.cancel) * 1000] if tab.runner.running else []
    window.close()
    print(json.dumps([idle, max(stalls), max(cancels)]))
