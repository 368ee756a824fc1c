"""3.2 million triples and 10,000 commits, against a tenth of each.

The larger ontology is ten copies of the large file, which share nothing but their vocabulary.
"""

import gzip
import json
import re
import statistics
import sys
import time
from functools import partial
from pathlib import Path
from random import Random

from tests.benchmarks.harness import Figure, evostudio, python
from tests.benchmarks.window import WORDS, open_window

COMMITS_A_COPY = 1000
MEMORY_LIMIT = 2000
TENTH = "a tenth"
NEURON = "<http://uri.neuinfo.org/nif/nifstd/sao1417703748>"
QUERIES = {
    "SPARQL query": f"SELECT ?c ?l {{ ?c rdfs:subClassOf {NEURON} ; rdfs:label ?l }}",
    "aware query": f"self::{NEURON}/forward*/next::rdfs:label",
    "unaware query": "$x(rdfs:label:$l) :- $x(rdfs:label:'Neuron', rdfs:label:$l)",
}
_STATEMENT = re.compile(r"(\S+) (\S+) (.*) \.\n")


def measure(bench):
    source = bench.data("large/nifstd-merged.nt.gz")
    copies = 10, 1
    files = [replicate(source, bench.scratch / f"{n}.nt", n) for n in copies]
    projects = []

    def first_import(file):
        projects.append(bench.new_project())
        return evostudio("import", projects[-1], file, "--date", "2000")

    large, small = bench.best(*(partial(first_import, file) for file in files))
    yield Figure("Scale: import", large.seconds, "s", small.seconds, TENTH, 12)
    yield Figure("Scale: import, peak memory", large.megabytes, "MB", MEMORY_LIMIT, "limit", 1)

    projects = projects[-2:]
    for project, n in zip(projects, copies, strict=True):
        _here("history", project, n * COMMITS_A_COPY)
    for suffix in ("nt", "ttl"):
        output = bench.scratch / f"export.{suffix}"
        large, small = bench.best(
            *(partial(evostudio, "export", p, "-o", output) for p in projects)
        )
        yield Figure(f"Scale: export .{suffix}", large.seconds, "s", small.seconds, TENTH, 12)

    for suffix in ("ttl", "rdf", "jsonld"):
        evostudio("export", projects[0], "-o", output := bench.scratch / f"export.{suffix}")
        peak = evostudio("import", bench.new_project(), output).megabytes
        yield Figure(f"Scale: import .{suffix}, peak memory", peak, "MB", MEMORY_LIMIT, "limit", 1)

    rounds = [[_here("gestures", p) for p in projects] for _ in range(bench.runs)]
    for name in rounds[0][0]:
        large, small = (min(each[name] for each in side) for side in zip(*rounds, strict=True))
        yield Figure(f"Scale: {name}", large, "s", small, TENTH, 2)

    replicate(source, files[0], copies[0], leaving_out=100)
    again = evostudio("import", projects[0], files[0], "--date", "2030", "--keep-edits")
    yield Figure(
        "Scale: next release, peak memory", again.megabytes, "MB", MEMORY_LIMIT, "limit", 1
    )


def _here(*arguments):
    return json.loads(python("-m", "tests.benchmarks.scale", *arguments).output)


def replicate(source, target, copies, leaving_out=0):
    """Write the copies, if asked without every so-manyth statement."""
    with target.open("w", encoding="utf-8") as file:
        for copy in range(copies):
            with gzip.open(source, "rt", encoding="utf-8", newline="\n") as lines:
                for index, line in enumerate(lines, 1):
                    if not leaving_out or index % leaving_out:
                        s, p, o = _STATEMENT.fullmatch(line).groups()
                        file.write(f"{_copied(s, copy)} {p} {_copied(o, copy)} .\n")
    return target


def _copied(term, copy):
    if not copy or term.startswith("<http://www.w3.org/") or term.endswith("#boolean>"):
        return term
    if term[0] == '"':
        end = term.rindex('"')
        return f"{term[:end]} {copy}{term[end:]}"
    return f"{term[:-1]}-{copy}>" if term[0] == "<" else f"{term}c{copy}"


def history(project, count):
    """Small edits by several authors, each valid from some day of twenty-five years."""
    from evostudio.changes.operations import additions, deletions
    from evostudio.rdf import vocabulary as v
    from evostudio.store.snapshot import Snapshot
    from evostudio.store.store import Store
    from evostudio.store.undo import undo
    from evostudio.time.days import day_of
    from evostudio.time.element import Element

    random = Random(7)
    with Store(Path(project)) as store, store.transaction():
        classes = [s for s, _, _ in Snapshot(store).triples(None, v.TYPE, v.term("owl:Class"))]
        classes = [each for each in classes if each[0] == "<"]
        for number in range(int(count)):
            store.author = f"curator {random.randrange(8)}"
            if number % 25 == 24:
                undo(store)
                continue
            entity, other = random.sample(classes, 2)
            region = Element.box((random.randrange(day_of(2000), day_of(2025)), None))
            new = f"<http://example.org/added/{number}>"
            label = f'"Added class {number}"'
            added, replaced = random.choice(
                [
                    ([(entity, v.COMMENT, f'"Note {number}"')], None),
                    ([(entity, v.LABEL, f'"Renamed class {number}"')], v.LABEL),
                    ([(entity, v.SUBCLASS_OF, other)], v.SUBCLASS_OF),
                    ([(new, v.SUBCLASS_OF, entity), (new, v.LABEL, label)], None),
                ]
            )
            old = Snapshot(store).triples(entity, replaced) if replaced else ()
            removed = [triple for triple in old if triple[2][0] != "_"]
            store.commit(deletions(removed, region) + additions(added, region), f"Edit {number}")


def gestures(project):
    from evostudio import Project
    from evostudio.changes.operations import additions
    from evostudio.rdf.vocabulary import COMMENT
    from evostudio.time.days import day_of

    window, timed = open_window(Path(project))
    opening = timed(window.documents.open_project, Path(project))
    session, box = window.session, window.work.search
    timed(session.select, NEURON)

    def type_in(text):
        box.setText(text)
        box.suggest()

    def edit(number):
        note = f'"Note {session.head}"'
        operations = additions([(NEURON, COMMENT, note)], session.region)
        assert session.apply(lambda _: operations, "Annotate")

    def move(years):
        slider = window.work.time_bar.rows[0].slider
        return statistics.median(timed(slider.dragged.emit, day_of(year)) for year in years)

    def search():
        seconds = max(min(timed(type_in, word) for _ in range(3)) for word in WORDS)
        box.popup.hide()
        return seconds

    found = {
        "open in the window": opening,
        "move to a date before the release (median)": move(range(1990, 1999)),
        "search on that date (slowest of 8 texts)": search(),
        "move to another date (median)": move(range(2001, 2026, 2)),
        "search (slowest of 8 texts)": search(),
        "commit one edit (median)": statistics.median(timed(edit, n) for n in range(9)),
    }
    window.close()

    def answer(text):
        start = time.perf_counter()
        with Project(project) as opened:
            assert opened.query(text).rows
        return time.perf_counter() - start

    return found | {name: min(answer(text) for _ in range(5)) for name, text in QUERIES.items()}


if __name__ == "__main__":
    step = {"history": history, "gestures": gestures}[sys.argv[1]]
    print(json.dumps(step(*sys.argv[2:])))
