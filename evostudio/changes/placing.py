"""Decide which stored blank nodes a patch means, at one point of valid time."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import count

from evostudio.changes.rows import BLANK_LABEL
from evostudio.rdf import blanks
from evostudio.rdf.blanks import Group
from evostudio.rdf.labelling import digest
from evostudio.rdf.terms import Term, Triple

_LASTING = re.compile(r"[0-9a-f]{16}|[0-9a-f]{8}(?:(?:-|X2D)[0-9a-f]{4}){3}")
_TWIN = re.compile(r"_:b[0-9a-f]+t([0-9]{1,9})n[0-9]+")


def is_lasting(node: Term) -> bool:
    """Whether a label holds a hash or a UUID, and so means one node wherever it is met."""
    return bool(_LASTING.search(node))


def storable(triple: Triple) -> Triple:
    """The triple with any lasting label that N-Triples cannot spell replaced by its hash."""
    s, p, o = (
        f"_:n{digest(t)}" if t[0] == "_" and not BLANK_LABEL.fullmatch(t) and is_lasting(t) else t
        for t in triple
    )
    return s, p, o


class Placing:
    """Gives a patch's triples the labels that they have, or may take, among the stored groups.

    Place the deletions first: a node that they find is the one that additions go on to edit.
    """

    def __init__(self, stored: Iterable[Group]) -> None:
        self._home: dict[Term, Group] = {}
        self._equal: dict[str, list[Group]] = defaultdict(list)
        self._stored: set[Triple] = set()
        for group in sorted(stored, key=lambda group: group.nodes[0]):
            self._home.update(dict.fromkeys(group.nodes, group))
            self._equal[group.key].append(group)
            self._stored.update(group.triples)
        self._names: dict[Term, Term] = {}
        self._taken = set(self._home)
        self._claimed: set[Term] = set()
        self.missed: set[Triple] = set()
        """Deletions that found no group."""

    def deletions(self, triples: list[Triple], passing: set[Triple]) -> list[Triple]:
        """`passing` triples were first added by the patch itself, so they describe no group."""
        placed: list[Triple] = []
        elsewhere = []
        for group in blanks.separate(triples)[1]:
            if self._is_here(group) or (_twin(group) is None and self._is_part(group)):
                placed += self._place(group, group.nodes)
            elif not passing.issuperset(group.triples):
                elsewhere.append(group)
        for group in elsewhere:
            if equal := self._unclaimed(group):
                placed += self._place(group, equal.nodes)
            else:
                self.missed.update(group.triples)
        return placed

    def additions(self, triples: list[Triple]) -> list[Triple]:
        groups = blanks.separate(triples)[1]
        # Labels that stay are settled first, so that no new group takes one of them.
        staying = [self._keeps_labels(group) for group in groups]
        placed: list[Triple] = []
        for group in (group for group, stays in zip(groups, staying, strict=True) if stays):
            placed += self._place(group, [self._name(group, node) for node in group.nodes])
        for group in (group for group, stays in zip(groups, staying, strict=True) if not stays):
            equal = None if self._is_another_twin(group) else self._unclaimed(group)
            placed += self._place(group, (equal or self._fresh(group)).nodes)
        return placed

    def _is_here(self, group: Group) -> bool:
        """Whether the whole group is stored under the same labels."""
        home = self._home.get(group.nodes[0])
        return home is not None and set(home.triples) == set(group.triples)

    def _is_part(self, group: Group) -> bool:
        known = any(node in self._home and is_lasting(node) for node in group.nodes)
        return known or self._stored.issuperset(group.triples)

    def _keeps_labels(self, group: Group) -> bool:
        if any(node in self._names for node in group.nodes):
            return True
        if _twin(group) is not None:
            return False
        # To repeat some of a stored group and differ in the rest is to be another group.
        repeated = sum(triple in self._stored for triple in group.triples)
        return any(map(is_lasting, group.nodes)) and repeated in (0, len(group.triples))

    def _is_another_twin(self, group: Group) -> bool:
        """Whether its number lies beyond the stored copies, or in a gap between theirs."""
        twin, equal = _twin(group), self._equal[group.key]
        if twin is None:
            return False
        is_free = group.nodes[0] not in self._home
        return twin >= len(equal) or (is_free and any((_twin(g) or 0) > twin for g in equal))

    def _name(self, group: Group, node: Term) -> Term:
        if node in self._names:
            return self._names[node]
        if is_lasting(node):
            return node
        names = (f"_:n{digest(f'{group.key} {node} {attempt}')}" for attempt in count())
        return next(name for name in names if name not in self._taken)

    def _unclaimed(self, group: Group) -> Group | None:
        return next((g for g in self._equal[group.key] if g.nodes[0] not in self._claimed), None)

    def _fresh(self, group: Group) -> Group:
        copies = map(group.named_by_content, count(_twin(group) or 0))
        return next(copy for copy in copies if self._taken.isdisjoint(copy.nodes))

    def _place(self, group: Group, nodes: list[Term]) -> list[Triple]:
        self._names.update(zip(group.nodes, nodes, strict=True))
        self._taken.update(nodes)
        self._claimed.update(nodes)
        return group.renamed(nodes).triples


def _twin(group: Group) -> int | None:
    """Which copy of its content the group's labels say it is; `None` if they do not fit it.

    Labels that fit prove that the patch holds the whole group.
    """
    match = _TWIN.fullmatch(group.nodes[0])
    twin = int(match[1]) if match else 0
    return twin if set(group.named_by_content(twin).nodes) == set(group.nodes) else None
