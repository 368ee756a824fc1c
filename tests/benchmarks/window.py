"""Gestures in the large project, each timed from the input to the finished repaint."""

import gc
import json
import os
import statistics
import sys
import time
from pathlib import Path

from tests.benchmarks.harness import Figure, evostudio, python, rdflib_parse

WORDS = ("n", "neu", "neuron", "cortex layer", "protein", "hippo", "of the", "zzz")


def measure(bench):
    file, project = bench.data("large/nifstd-merged.nt.gz"), bench.new_project()
    evostudio("import", project, file, "--date", "2020")
    [peer] = bench.best(lambda: rdflib_parse(file))
    for name, seconds in gestures_in(project).items():
        yield Figure(f"Large project: {name}", seconds, "s", peer.seconds, "rdflib parse", 0.01)


def gestures_in(project):
    return json.loads(python("-m", "tests.benchmarks.window", project).output)


def open_window(project):
    os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=str(project.parent))
    from PySide6.QtWidgets import QApplication

    from evostudio.gui.window import Window

    application = QApplication([])
    application.setStyle("Fusion")
    window = Window()
    window.show()
    application.processEvents()
    gc.freeze()  # As the application does when it starts.

    def timed(gesture, *arguments):
        start = time.perf_counter()
        gesture(*arguments)
        application.processEvents()
        window.repaint()
        return time.perf_counter() - start

    return window, timed


def gestures(project):
    from evostudio.changes.operations import additions
    from evostudio.ontology.search import search
    from evostudio.rdf.vocabulary import COMMENT
    from evostudio.time.days import day_of

    window, timed = open_window(project)
    timed(window.documents.open_project, project)
    session, box = window.session, window.work.search
    [hit] = search(session.view.snapshot, session.view.labels, "neuron", 1)
    timed(session.select, hit.entity)

    def type_in(text):
        box.setText(text)
        box.suggest()

    def edit(number):
        operations = additions([(hit.entity, COMMENT, f'"Note {number}"')], session.region)
        assert session.apply(lambda _: operations, "Annotate")

    slider = window.work.time_bar.rows[0].slider
    moves = [timed(slider.dragged.emit, day_of(2021, month)) for month in range(1, 10)]
    searches = [min(timed(type_in, word) for _ in range(3)) for word in WORDS]
    box.popup.hide()
    edits = [timed(edit, number) for number in range(9)]
    window.close()
    return {
        "move to another date (median)": statistics.median(moves),
        "search (slowest of 8 texts)": max(searches),
        "commit one edit (median)": statistics.median(edits),
    }


if __name__ == "__main__":
    print(json.dumps(gestures(Path(sys.argv[1]))))
