"""What no commit may do: store a malformed evolution triple, or close an evolution cycle."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from graphlib import CycleError as Unsortable
from graphlib import TopologicalSorter

from evostudio.changes.evolution import LIFESPAN, PART_OF, RESERVED, CycleError, is_edge, validate
from evostudio.rdf.terms import Term
from evostudio.store.connection import Connection, array
from evostudio.store.interning import Terms, Times
from evostudio.store.writing import Written

EDGE_TEXT = f"text glob '{RESERVED}*' and text not in ('{PART_OF}', '{LIFESPAN}')"
"""The SQL test that a row of `terms` is the predicate of an edge."""


class Guard:
    def __init__(self, connection: Connection, terms: Terms, times: Times, commit: int) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self._commit = commit

    def check(self, written: Written, name: Callable[[Term], str]) -> None:
        starts = set()
        for change in written.changes:
            for triple in change.reserved:
                validate(triple)
                if is_edge(triple[1]) and self._holds(change.after):
                    starts.add(written.term_ids[triple[2]])
        try:
            TopologicalSorter(self._predecessors(starts)).prepare()
        except Unsortable as error:
            text = self._terms.texts(set(error.args[1]))
            cycle = [text[number] for number in error.args[1]]
            raise CycleError(cycle, list(map(name, cycle))) from None

    def _predecessors(self, starts: set[int]) -> dict[int, list[int]]:
        """The edges that lead on from the new ones. Any new cycle lies among them."""
        sql = f"""select s, o, stamp from json_each(?) cross join triples on s = value
                  cross join terms on terms.id = p where {EDGE_TEXT}"""
        found: dict[int, list[int]] = defaultdict(list)
        seen = set(starts)
        while starts:
            edges = [
                row for row in self._connection.rows(sql, array(starts)) if self._holds(row[2])
            ]
            for source, target, _ in edges:
                found[target].append(source)
            starts = {target for _, target, _ in edges} - seen
            seen |= starts
        return found

    def _holds(self, stamp: int) -> bool:
        return bool(self._times[stamp].section(self._commit))
