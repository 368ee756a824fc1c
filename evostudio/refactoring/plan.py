"""What a refactoring would do, and the one commit that does it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from evostudio.changes.evolution import is_reserved
from evostudio.changes.operations import Operation
from evostudio.progress import Progress, silent
from evostudio.rdf.terms import Term
from evostudio.refactoring.settings import count_as_part_of
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store


@dataclass(frozen=True)
class Plan:
    message: str
    operations: list[Operation]
    successors: dict[Term, Term] = field(default_factory=dict)
    """Where to look for each entity that goes."""
    notes: list[str] = field(default_factory=list)
    """What a user might not expect, in words."""
    prefixes: dict[str, str] = field(default_factory=dict)
    part_of: list[Term] = field(default_factory=list)
    """The properties that are to count as part-of too."""

    def count(self, adds: bool) -> int:
        """The triples that gain, or lose, time. Edges and lifespans are not counted."""
        return sum(op.adds == adds and not is_reserved(op.triple[1]) for op in self.operations)


Refactoring = Callable[[Snapshot], Plan]


def commit_plan(
    store: Store, plan: Plan, message: str | None = None, progress: Progress = silent
) -> Commit | None:
    """Call it in the transaction that made the plan."""
    if not plan.operations:
        return None
    with store.transaction():
        commit = store.commit(plan.operations, message or plan.message, progress=progress)
        count_as_part_of(store, plan.part_of)
        store.catalog.add_prefixes(plan.prefixes, commit.number)
        # A prefix from a script belongs to no commit, and only another such can override it.
        now = Snapshot(store).prefixes.declared if plan.prefixes else {}
        store.catalog.add_prefixes({k: ns for k, ns in plan.prefixes.items() if now.get(k) != ns})
        return commit
