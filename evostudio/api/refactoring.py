"""`Project`: refactorings. Each is one commit over a typed time, or with `dry_run` a preview."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from evostudio.api.core import Core
from evostudio.api.ontology import imported_numbers, imported_triples
from evostudio.changes.operations import additions
from evostudio.errors import InputError
from evostudio.ontology.draft import Draft
from evostudio.ontology.search import resolve
from evostudio.rdf.terms import Term, Triple
from evostudio.rdf.vocabulary import TYPE
from evostudio.refactoring import deleting, deprecating, merging, renaming, splitting
from evostudio.refactoring.kinds import require_alike
from evostudio.refactoring.plan import Plan, commit_plan
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element
from evostudio.time.spelling import format_element


@dataclass(frozen=True)
class Refactored:
    """What a refactoring did, or would do. The counts leave out evolution edges."""

    commit: Commit | None
    added: int
    removed: int
    changes: list[str]
    """One line for each triple that gains (`+`) or loses (`-`) time."""
    notes: list[str]


class Refactoring(Core):
    def rename(
        self,
        entity: str,
        iri: str,
        *,
        valid: str = "ALWAYS",
        message: str | None = None,
        dry_run: bool = False,
    ) -> Refactored:
        """Change an entity's IRI wherever it is used. `iri` may be a prefixed name."""

        def plan(snapshot: Snapshot, region: Element) -> Plan:
            new = snapshot.prefixes.expand(str(iri))
            return renaming.rename(snapshot, resolve(snapshot, str(entity)), new, region)

        return self._refactor(plan, valid, message, dry_run)

    def move_namespace(
        self,
        old: str,
        new: str,
        *,
        valid: str = "ALWAYS",
        message: str | None = None,
        dry_run: bool = False,
    ) -> Refactored:
        """Respell every IRI and prefix that starts with `old`: an IRI, or a prefix as `ex:`."""

        def plan(snapshot: Snapshot, region: Element) -> Plan:
            return renaming.move_namespace(snapshot, str(old), str(new), region)

        return self._refactor(plan, valid, message, dry_run)

    def merge(
        self,
        source: str,
        target: str,
        *,
        keep_label: bool = False,
        valid: str = "ALWAYS",
        message: str | None = None,
        dry_run: bool = False,
    ) -> Refactored:
        """Give `target` the statements and uses of `source`, which goes."""

        def plan(snapshot: Snapshot, region: Element) -> Plan:
            old, new = self._named(source), resolve(snapshot, str(target))
            if not (declarations := _imported_declarations(snapshot, new)):
                return merging.merge(snapshot, old, self._named(target), region, keep_label)
            both = Draft(snapshot)
            both.apply(additions(declarations))
            require_alike(both, old, new, region)
            return merging.merge(snapshot, old, new, region, keep_label, imported=True)

        return self._refactor(plan, valid, message, dry_run)

    def split(
        self,
        source: str,
        parts: Iterable[str],
        *,
        give: Mapping[str, str | Iterable[str]] | None = None,
        valid: str = "ALWAYS",
        message: str | None = None,
        dry_run: bool = False,
    ) -> Refactored:
        """Replace an entity by new ones, given as labels or IRIs. They share its statements.

        `give` maps a child, parent or property to the parts that alone get the statements with it.
        """
        names = _listed(parts)

        def plan(snapshot: Snapshot, region: Element) -> Plan:
            old = self._named(source)
            new = splitting.named_parts(snapshot, old, names, imported_numbers(snapshot))
            by_name = dict(zip(names, new, strict=True))
            given = {
                self._named(other): [_part(by_name, name) for name in _listed(takers)]
                for other, takers in (give or {}).items()
            }
            shares = splitting.shares_by_entity(snapshot, old, given, region) if given else {}
            return splitting.split(snapshot, old, new, shares, region)

        return self._refactor(plan, valid, message, dry_run)

    def deprecate(
        self,
        entity: str,
        *,
        replacement: str | None = None,
        repoint: bool = False,
        valid: str = "ALWAYS",
        message: str | None = None,
        dry_run: bool = False,
    ) -> Refactored:
        """Retire an entity as the ontology usually does. `repoint` gives its uses away too."""

        def plan(snapshot: Snapshot, region: Element) -> Plan:
            new = None if replacement is None else self._named(replacement)
            return deprecating.deprecate(snapshot, self._named(entity), new, region, repoint)

        return self._refactor(plan, valid, message, dry_run)

    def delete(
        self,
        entity: str,
        *,
        descendants: bool = False,
        valid: str = "ALWAYS",
        message: str | None = None,
        dry_run: bool = False,
    ) -> Refactored:
        """End all that mentions an entity. Its children go too, or move up to its parents."""

        def plan(snapshot: Snapshot, region: Element) -> Plan:
            return deleting.delete(snapshot, self._named(entity), region, descendants)

        return self._refactor(plan, valid, message, dry_run)

    def _refactor(
        self,
        make: Callable[[Snapshot, Element], Plan],
        valid: str,
        message: str | None,
        dry_run: bool,
    ) -> Refactored:
        from evostudio.time.parsing import parse_element

        region = parse_element(valid, len(self.dimensions))
        with self._store.transaction():
            snapshot = Snapshot(self._store)
            plan, show = make(snapshot, region), snapshot.prefixes.show
            commit = None if dry_run else commit_plan(self._store, plan, message)
        changes = [
            f"{'+' if adds else '-'} {show(triple)} VALID {format_element(time)}"
            for adds, triple, time in plan.operations
        ]
        return Refactored(commit, plan.count(True), plan.count(False), changes, plan.notes)


def _imported_declarations(snapshot: Snapshot, entity: Term) -> list[Triple]:
    """The imported files are read only for an entity that the project does not declare."""
    if any(snapshot.timed(entity, TYPE)):
        return []
    return [triple for triple in imported_triples(snapshot) if triple[:2] == (entity, TYPE)]


def _listed(names: str | Iterable[str]) -> list[str]:
    return [str(name) for name in ([names] if isinstance(names, str) else names)]


def _part(parts: dict[str, Term], name: str) -> Term:
    if name not in parts:
        raise InputError(f"“{name}” is none of the new entities: {', '.join(parts)}")
    return parts[name]
