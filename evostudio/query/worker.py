"""The process that runs the console's queries, so that none of them can hold up the window.

Requests come on standard input and replies go to standard output, each a pickle after its length.
"""

from __future__ import annotations

import os
import pickle
import queue
import struct
import sys
import threading
import time
import traceback
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import IO, Any

from evostudio.errors import EvoStudioError, InputError
from evostudio.files.grammar import parse
from evostudio.ontology.labels import Labels
from evostudio.query.answers import Answer, Setting
from evostudio.query.batches import Batch
from evostudio.query.languages import Language, language_of, prepare
from evostudio.query.results import resources
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term
from evostudio.store.anytime import AnyTime
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.spelling import format_element

LENGTH = struct.Struct("<I")
_BATCH, _PAUSE, _PREVIEWED = 100, 0.05, 2000


@dataclass(frozen=True)
class Request:
    number: int
    path: Path
    text: str
    version: Version
    top: int | None = None
    """How many rows to find. `None` only checks the text."""
    fixed: frozenset[int] = frozenset()
    evolution: bool = True
    language: str = "en"


@dataclass
class Reply:
    number: int
    columns: list[str] | None = None
    rows: Batch = field(default_factory=Batch)
    fraction: float = 0
    step: str = ""
    final: bool = False
    complete: bool = True
    preview: list[str] | None = None
    """What statements would change."""
    error: tuple[str, int | None, int | None] | None = None
    """Its cause, line and column."""


def framed(message: Request | Reply) -> bytes:
    data = pickle.dumps(message)
    return LENGTH.pack(len(data)) + data


def serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    if sys.platform != "win32":
        os.nice(5)  # On a busy machine, the window comes first.
    requests: queue.Queue[Request] = queue.Queue()
    threading.Thread(target=_listen, args=[sys.stdin.buffer, requests], daemon=True).start()
    while True:
        _Work(requests.get(), replies).run()


def _listen(source: IO[bytes], requests: queue.Queue[Any]) -> None:
    while len(head := source.read(LENGTH.size)) == LENGTH.size:
        requests.put(pickle.loads(source.read(*LENGTH.unpack(head))))
    os._exit(0)  # The window has gone, even if it crashed, and this process only reads.


class _Work:
    def __init__(self, request: Request, replies: IO[bytes]) -> None:
        self._request, self._replies = request, replies
        self._reply, self._sent = Reply(request.number), 0.0
        self._answers: list[Answer] = []
        self._labels: dict[Term, str] = {}

    def run(self) -> None:
        request = self._request
        try:
            with Store(request.path) as store:
                snapshot = Snapshot(store, request.version)
                is_script = language_of(request.text) is Language.STATEMENTS
                (self._preview if is_script else self._answer)(snapshot)
        except InputError as error:
            self._reply.error = error.cause, error.line, error.column
        except EvoStudioError as error:
            self._reply.error = str(error), None, None
        except Exception:
            self._reply.error = (
                f"the query failed unexpectedly:\n{traceback.format_exc(-3)}",
                None,
                None,
            )
        self._reply.final = True
        self._send()

    def _answer(self, snapshot: Snapshot) -> None:
        request = self._request
        setting = Setting(snapshot, request.fixed, request.evolution, self._report)
        answers = prepare(request.text, setting)
        if request.top is None:
            return
        self._reply.columns = answers.columns
        labels = Labels(snapshot, request.language, Labels(AnyTime(snapshot), request.language))
        for answer in islice(answers.rows, request.top):
            self._answers.append(answer)
            self._labels |= {term: labels(term) for term in resources([answer])}
            if len(self._answers) >= _BATCH or time.monotonic() - self._sent > _PAUSE:
                self._send()
        self._send()
        self._reply.complete = next(answers.rows, None) is None

    def _preview(self, snapshot: Snapshot) -> None:
        from evostudio.query.statements.script import GRAMMAR, plan_script

        if self._request.top is None:
            parse(GRAMMAR, "script", self._request.text)
            return
        plan = plan_script(snapshot, self._request.text, self._report)
        show = Prefixes(snapshot.prefixes.declared | plan.prefixes).show
        lines = [
            f"Line {s.line}: {s.text}   (+{s.added:,} −{s.removed:,})" for s in plan.steps[:200]
        ]
        lines += [f"Remember the prefix {name}: <{space}>" for name, space in plan.prefixes.items()]
        lines += [""] + [
            f"{'+' if adds else '−'} {show(triple)}   {format_element(region)}"
            for adds, triple, region in plan.operations[:_PREVIEWED]
        ]
        more = len(plan.operations) - _PREVIEWED
        self._reply.preview = lines + [f"and {more:,} more"] * (more > 0)

    def _report(self, fraction: float, step: str) -> None:
        self._reply.fraction, self._reply.step = fraction, step
        if time.monotonic() - self._sent > _PAUSE:
            self._send()

    def _send(self) -> None:
        self._reply.rows = Batch.of(self._answers, self._labels)
        self._answers, self._labels = [], {}
        self._replies.write(framed(self._reply))
        self._replies.flush()
        self._reply, self._sent = Reply(self._request.number), time.monotonic()
