"""Propose the evolution that an ordinary ontology already states, and record what is accepted."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import networkx as nx

from evostudio.changes.evolution import LIFESPAN, Edge, EventKind
from evostudio.changes.operations import additions
from evostudio.diff.renames import find_renames
from evostudio.errors import InputError
from evostudio.evolution.graph import Evolution, bounds
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple, is_iri, is_literal, split_literal
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.wording import counted

RENAMED = "iri-change"
_RULE_VARIABLE = "<http://www.w3.org/2003/11/swrl#Variable>"
_STATEMENTS = {
    v.term("obo:IAO_0100001"): "replaced-by",
    v.term("dct:isReplacedBy"): "replaced-by",
    "<http://schema.org/supersededBy>": "superseded-by",
    "<https://schema.org/supersededBy>": "superseded-by",
    v.term("oio:consider"): "consider",
}
ORIGINS = (*dict.fromkeys(_STATEMENTS.values()), RENAMED)
_WEIGHTS = {"consider": 2.0}
_REJECTED = "rejected-proposals"
_OBO_ID = re.compile(r"([A-Za-z][A-Za-z0-9]*(?:_[A-Za-z]+)*)[:_]([A-Za-z]*\d\w*)", re.ASCII)


@dataclass(frozen=True)
class Clue:
    """One edge on offer. `cycle` is the cycle that it would close, if any."""

    edge: Edge
    origin: str
    rejected: bool = False
    cycle: tuple[Term, ...] = ()

    @property
    def id(self) -> str:
        """It depends on the two concepts alone, so it outlasts other decisions and imports."""
        return hashlib.sha256(f"{self.edge.source} {self.edge.target}".encode()).hexdigest()[:10]


@dataclass(frozen=True)
class Discovery:
    clues: list[Clue]
    unreadable: list[Triple]
    """Replacement statements that do not name two concepts."""


def discover(snapshot: Snapshot, progress: Progress = silent) -> Discovery:
    """One clue for each pair of concepts that no recorded edge joins, the surest first."""
    with collector_paused():
        stated, unreadable = _stated(snapshot)
        surest: dict[tuple[Term, Term], Clue] = {}
        for clue in (*stated, *_renamed(snapshot, progress)):
            surest.setdefault(_pair(clue.edge), clue)
        recorded = Evolution(snapshot).edges()
        known, rejected = set(map(_pair, recorded)), snapshot.store.catalog.section(_REJECTED)
        clues = [
            replace(clue, rejected=clue.id in rejected)
            for clue in _with_terms(list(surest.values()))
            if _pair(clue.edge) not in known
        ]
        return Discovery(_with_cycles(clues, recorded), unreadable)


def accept(
    store: Store, clues: Sequence[Clue], message: str | None = None
) -> tuple[Commit | None, list[Clue]]:
    """Record the edges in one commit. Those that would close a cycle are returned instead."""
    with store.transaction():
        recorded = Evolution(Snapshot(store)).edges()
        known = set(map(_pair, recorded))
        fresh = [Clue(clue.edge, clue.origin) for clue in clues if _pair(clue.edge) not in known]
        judged = _with_cycles(fresh, recorded)
        taken = [clue for clue in judged if not clue.cycle]
        for name in store.catalog.section(_REJECTED).keys() & {clue.id for clue in taken}:
            store.catalog.unset(_REJECTED, name)
        message = message or f"Accept {counted(len(taken), 'evolution proposal')}"
        commit = store.edit(additions(clue.edge.triple for clue in taken), message)
    return commit, [clue for clue in judged if clue.cycle]


def reject(store: Store, clues: Iterable[Clue], progress: Progress = silent) -> None:
    with store.transaction():
        for clue in clues:
            progress(0, "Rejecting")
            store.catalog.set(_REJECTED, clue.id, " ".join(_pair(clue.edge)))


def _pair(edge: Edge) -> tuple[Term, Term]:
    return edge.source, edge.target


def _stated(snapshot: Snapshot) -> tuple[list[Clue], list[Triple]]:
    days = [release.day for release in snapshot.store.catalog.releases(snapshot.version.commit)]
    ranked, unreadable = [], []
    for predicate, origin in _STATEMENTS.items():
        for triple, valid in snapshot.timed(p=predicate):
            target = _concept(triple[2], snapshot.prefixes)
            if not target or not is_iri(triple[0]):
                unreadable.append(triple)
                continue
            start, end = bounds(valid)
            # A project's first release also holds for all earlier time.
            day = (
                min((d for d in days if valid.section(d)), default=None) if start is None else start
            )
            edge = Edge(triple[0], EventKind.BECOMES, target, day, _WEIGHTS.get(origin, 1.0))
            # Of two statements that contradict each other, the one still in force comes first.
            rank = edge.weight, end is not None, day is None, day, _pair(edge), origin
            ranked.append((rank, Clue(edge, origin)))
    ranked.sort(key=lambda item: item[0])
    first: dict[tuple[Term, Term], int | None] = {}
    for _, clue in sorted(ranked, key=lambda item: (item[0][0], *item[0][2:])):
        first.setdefault(_pair(clue.edge), clue.edge.day)
    clues = [replace(c, edge=c.edge._replace(day=first[_pair(c.edge)])) for _, c in ranked]
    return clues, sorted(unreadable)


def _concept(value: Term, prefixes: Prefixes) -> Term | None:
    """OBO files often give the replacement as text: an IRI, `GO:0008150` or `GO_0008150`."""
    if not is_literal(value):
        return value if is_iri(value) else None
    text = split_literal(value).text.strip()
    try:
        return prefixes.expand(text)
    except InputError:
        found = _OBO_ID.fullmatch(text)
        return v.term(f"obo:{found[1]}_{found[2]}") if found else None


def _renamed(snapshot: Snapshot, progress: Progress) -> Iterator[Clue]:
    store = snapshot.store
    releases = store.catalog.releases(snapshot.version.commit)
    # Concepts with declared lifespans come and go by those, whatever the releases say.
    declared = {triple[0] for triple, _ in snapshot.timed(p=LIFESPAN)}
    old: list[Triple] = []
    before: set[Term] = set()
    for index, release in enumerate(releases if releases[1:] else ()):
        progress(index / len(releases), "Looking for changed IRIs")
        new = list(Snapshot(store, store.catalog.version_of(release)).triples())
        after = set(filter(is_iri, {triple[0] for triple in new}))
        if before - after and after - before:
            variables = {s for s, _, o in new if o == _RULE_VARIABLE}  # These are no concepts.
            for source, target in find_renames(old, new).items():
                if target not in variables and not {source, target} <= declared:
                    yield Clue(Edge(source, EventKind.BECOMES, target, release.day), RENAMED)
        old, before = new, after


def _with_terms(clues: list[Clue]) -> Iterator[Clue]:
    """Several replacements stated at once make a split; several replaced at once, a join."""
    stated = [clue.edge for clue in clues if clue.origin != RENAMED]
    outgoing = Counter((edge.source, edge.day) for edge in stated)
    incoming = Counter((e.target, e.day) for e in stated if outgoing[e.source, e.day] == 1)
    for clue in clues:
        edge = clue.edge
        if clue.origin != RENAMED and outgoing[edge.source, edge.day] > 1:
            edge = edge._replace(kind=EventKind.SPLIT)
        elif clue.origin != RENAMED and incoming[edge.target, edge.day] > 1:
            edge = edge._replace(kind=EventKind.JOIN)
        yield replace(clue, edge=edge)


def _with_cycles(clues: list[Clue], recorded: list[Edge]) -> list[Clue]:
    """Mark each clue that closes a cycle with the recorded edges and the open clues before it."""
    everything = nx.DiGraph([*map(_pair, recorded), *(_pair(clue.edge) for clue in clues)])
    rings = nx.strongly_connected_components(everything)
    ring = {concept: number for number, members in enumerate(rings) for concept in members}
    graph = nx.DiGraph([_pair(e) for e in recorded if ring[e.source] == ring[e.target]])
    judged = []
    for clue in clues:
        source, target = _pair(clue.edge)
        if ring[source] == ring[target]:
            graph.add_nodes_from((source, target))
            if nx.has_path(graph, target, source):
                clue = replace(clue, cycle=(source, *nx.shortest_path(graph, target, source)))
            elif not clue.rejected:
                graph.add_edge(source, target)
        judged.append(clue)
    return judged
