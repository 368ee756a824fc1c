"""Work out what a script does, without changing anything, and commit that."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.files.grammar import parse
from evostudio.ontology.draft import Draft
from evostudio.progress import Progress, collector_paused, silent
from evostudio.query.statements import basic, evolution
from evostudio.query.statements.context import Context
from evostudio.query.terms import Node, TermReader, placed, rule
from evostudio.store.records import Commit, Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store

GRAMMAR = "query/statements/statements.lark"
STATEMENTS: dict[str, Callable[..., list[Operation]]] = {
    "insert_data": basic.insert_data,
    "delete": basic.delete,
    "delete_data": basic.delete_data,
    "update": basic.update,
    "add_property": basic.add_property,
    "change_property_range": basic.change_property_range,
    "del_property": basic.del_property,
    "lifespan": evolution.lifespan,
    "event": evolution.event,
}
"""By grammar rule. Each takes a `Context` and the rule's children, `None` for one left out."""

_CAPTION = 60


@dataclass(frozen=True)
class Step:
    """One statement: where and how it begins, and how many triples gained and lost time by it."""

    line: int
    text: str
    added: int
    removed: int


@dataclass(frozen=True)
class Plan:
    operations: list[Operation]
    """The net effect: no operation repeats what is stored."""
    prefixes: dict[str, str]
    steps: list[Step]

    @property
    def summary(self) -> str:
        """A commit message."""
        if len(self.steps) == 1:
            return self.steps[0].text
        return f"Run {len(self.steps):,} statements"


def plan_script(snapshot: Snapshot, text: str, progress: Progress = silent) -> Plan:
    reader = TermReader(snapshot.prefixes.namespaces, snapshot.store.catalog.base())
    context = Context(Draft(snapshot), reader)
    prefixes: dict[str, str] = {}
    steps = []
    with collector_paused():
        script: Node = parse(GRAMMAR, "script", text)
        for node in script.children:
            progress(node.meta.start_pos / len(text), f"Line {node.meta.line:,}")
            with placed(node):
                if rule(node) in STATEMENTS:
                    steps.append(_run(context, node, text))
                else:
                    prefixes |= reader.declare(node)
        return Plan(context.draft.operations(), prefixes, steps)


def commit_plan(
    store: Store, plan: Plan, message: str | None = None, recorded: datetime | None = None
) -> Commit | None:
    """Call it in the transaction in which the plan was made. Prefixes are kept in any case."""
    with store.transaction():
        commit = store.edit(plan.operations, message or plan.summary, recorded)
        own = store.catalog.prefixes(Version(store.latest().point, 0))
        store.catalog.add_prefixes({k: ns for k, ns in plan.prefixes.items() if own.get(k) != ns})
        return commit


def counts(operations: Iterable[Operation]) -> tuple[int, int]:
    """How many of the operations add, and how many delete."""
    kinds = [operation.adds for operation in operations]
    return kinds.count(True), kinds.count(False)


def _run(context: Context, node: Node, text: str) -> Step:
    own = Draft(context.draft)
    try:
        own.apply(STATEMENTS[rule(node)](context, *node.children))
    except RecursionError as error:
        raise InputError("the brackets of this statement are nested too deeply") from error
    effect = own.operations()
    context.draft.apply(effect)
    caption = " ".join(text[node.meta.start_pos : node.meta.end_pos].split())
    caption = caption if len(caption) <= _CAPTION else f"{caption[: _CAPTION - 1]}…"
    return Step(node.meta.line, caption, *counts(effect))
