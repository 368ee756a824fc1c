"""`Project`: the evolution graph and its findings. Events are recorded with `run`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from evostudio.api.core import Core, Revision
from evostudio.errors import InputError
from evostudio.evolution.checking.checker import Findings
from evostudio.evolution.graph import Evolution, bounds, set_part_of
from evostudio.ontology.labels import Labels
from evostudio.store.anytime import AnyTime
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day, format_day
from evostudio.time.spelling import format_element

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Finding:
    """Terms are in N-Triples spelling. `fixes` are the titles of the fixes on offer."""

    kind: str
    message: str
    concepts: tuple[str, ...]
    triple: tuple[str, str, str] | None
    edge: tuple[str, str, str] | None
    fixes: tuple[str, ...]


class Evolving(Core):
    def evolution_graph(
        self, concept: str | None = None, *, as_of: Revision = None
    ) -> nx.MultiDiGraph:
        """The whole graph, or one concept's lineage. Its nodes are rdflib `URIRef`s.

        A node has `label`, `start` and `end`; an edge has `term`, `date` and `weight`.
        """
        import networkx as nx
        from rdflib import URIRef

        evolution = Evolution(self._snapshot(None, as_of))
        concepts, edges = evolution.portion(None if concept is None else self._named(concept))
        labels, graph = Labels(AnyTime(evolution.snapshot)), nx.MultiDiGraph()
        labels.load(concepts)
        for each in concepts:
            start, end = map(_date, bounds(evolution.lifespan(each)))
            graph.add_node(URIRef(each[1:-1]), label=labels(each), start=start, end=end)
        for edge in edges:
            ends = URIRef(edge.source[1:-1]), URIRef(edge.target[1:-1])
            date = _date(evolution.day(edge))
            graph.add_edge(*ends, term=edge.kind.value, date=date, weight=edge.weight)
        return graph

    def lifespan(self, concept: str, *, as_of: Revision = None) -> str:
        """As a typed time: the declared one, else when it has statements, else `ALWAYS`."""
        return format_element(Evolution(self._snapshot(None, as_of)).lifespan(self._named(concept)))

    def check(self, *, as_of: Revision = None) -> list[Finding]:
        return [
            Finding(
                found.kind,
                found.message,
                found.concepts,
                found.triple,
                found.edge and (found.edge.source, found.edge.kind.value, found.edge.target),
                tuple(fix.title for fix in found.fixes),
            )
            for found in Findings(self._snapshot(None, as_of)).all()
        ]

    def fix(self, finding: Finding, choice: int = 0) -> Commit | None:
        """Apply one of a finding's fixes, by its place in `fixes`."""
        with self._store.transaction():
            snapshot = Snapshot(self._store)
            current = Findings(snapshot).about(finding.concepts)
            same = [
                p for p in current if (p.message, p.triple) == (finding.message, finding.triple)
            ]
            if not same:
                raise InputError("that finding no longer stands; check again")
            if not 0 <= choice < len(same[0].fixes):
                raise InputError(f"that finding has {len(same[0].fixes)} fixes on offer")
            fix = same[0].fixes[choice]
            return self._store.edit(fix.edit(snapshot), fix.title)

    def part_of_properties(self) -> list[str]:
        """The IRIs of the properties that count as `evo:partOf`, which is the first."""
        return [term[1:-1] for term in Evolution(Snapshot(self._store)).part_of]

    def set_part_of_properties(self, properties: Iterable[str]) -> None:
        from evostudio.ontology.search import resolve

        names = [properties] if isinstance(properties, str) else properties
        set_part_of(self._store, [resolve(Snapshot(self._store), str(name)) for name in names])


def _date(day: Day | None) -> str | None:
    return None if day is None else format_day(day)
