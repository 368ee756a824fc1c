"""Random three-dimensional projects with every kind of commit."""

import random
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta

from evostudio import InputError
from evostudio.changes.operations import Operation
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import Source
from evostudio.store import undo
from evostudio.store.entries import Extras, write_extras
from evostudio.store.log import spell_instant
from evostudio.store.records import Kind, Version
from tests.store.samples import ex, fact, random_boxes, region_of, scratch_store

FACTS = [fact(n) for n in range(4)]
ODD = 'a "b" \\ .\n# é\r\u2028'


@contextmanager
def random_history(seed, folder):
    rng = random.Random(seed)
    with scratch_store(["efficacy", "decision"]) as store, store.transaction():
        for step in range(16):
            store.author = rng.choice(["first", ODD, ""])
            with suppress(InputError):  # There may be nothing to undo or redo.
                _step(store, rng, folder / "release.ttl", step)
        instant = datetime(2020, 1, 25, tzinfo=UTC)
        for number in range(1, store.log.head() + 1):
            instant += timedelta(hours=rng.choice([0, 1, 1, 30, 100]), microseconds=1)
            sql = "update commits set recorded = ? where id = ?"
            store.connection.run(sql, spell_instant(instant), number)
        tags = {"mine": Version((1, 2, 0), rng.randint(0, store.log.head()))}
        write_extras(store, Extras([("queries", ODD, ODD)], [("own", "urn:own:")], tags))
        yield store


def _step(store, rng, file, step):
    choice = rng.choice(["edit"] * 5 + ["release", "merge", "undo", "undo", "redo", "revert"])
    if choice == "edit":
        pool = [*FACTS, ("_:x", ex("p"), '"a \\"b\\""@en-GB')]
        regions = [region_of(random_boxes(rng, 3, 3)) for _ in range(3)]
        store.commit([Operation(rng.random() < 0.6, rng.choice(pool), r) for r in regions], ODD)
    elif choice in ("release", "merge"):
        rows = "".join(f"{' '.join(triple)} ." for triple in rng.sample(FACTS, 2))
        file.write_text(f"@prefix p{step % 3}: <urn:{step}:> . {rows}")
        tag = f"v{step}" if choice == "release" and step % 2 else None
        options = Options(edits="keep", merge=choice == "merge")
        import_files(store, [Source(file, rng.randint(1, 2), tag)], options)
    elif choice == "revert":
        number = rng.randint(0, store.log.head())
        message = store.log.get(number).message
        store.commit(undo.inverse(store, number), message, kind=Kind.REVERT, target=number)
    else:
        getattr(undo, choice)(store)
