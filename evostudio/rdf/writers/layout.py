"""How a graph is laid out in a document: what nests, what forms a list, and in which order.

Order and labels depend on as little of the graph as they can, so a small edit moves nothing.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from evostudio.rdf import vocabulary as v
from evostudio.rdf.labelling import digest
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal

_MAX_DEPTH = 32
_FIRST_PREDICATES = (v.TYPE, v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET, v.LABEL)
_RANK = {predicate: rank for rank, predicate in enumerate(_FIRST_PREDICATES)}


class Layout:
    """`roots` are written at the top level; every other blank node goes where it is used.

    Without `any_item`, a list holds neither literals nor lists, as in RDF/XML's collections.
    """

    def __init__(self, triples: Iterable[Triple], any_item: bool = True) -> None:
        self._any_item = any_item
        self._pairs: dict[Term, list[tuple[Term, Term]]] = defaultdict(list)
        self._uses: dict[Term, list[tuple[Term, Term]]] = defaultdict(list)
        for subject, predicate, value in triples:
            self._pairs[subject].append((predicate, value))
            if is_blank(value):
                self._uses[value].append((subject, predicate))
        self.lists: dict[Term, list[Term]] = {}
        self._nested: set[Term] = set()
        self._placed: set[Term] = set()
        self._no_list: set[Term] = set()
        self._content: dict[Term, str] = {}
        self.roots = self._find_roots()
        self.labels = self._label(sorted(set(self._uses) - self._nested))
        self.roots.sort(key=self._root_order)

    def is_nested(self, term: Term) -> bool:
        return term in self._nested

    def statements(self, subject: Term) -> list[tuple[Term, Term]]:
        """The predicates and objects of a subject, in writing order."""
        pairs = self._pairs.get(subject, ())
        return sorted(pairs, key=lambda pair: (_RANK.get(pair[0], 9), pair[0], self._key(pair[1])))

    def _find_roots(self) -> list[Term]:
        roots = [subject for subject in self._pairs if len(self._uses.get(subject, ())) != 1]
        self._nest_below(roots, roots)
        # Nodes that only refer to each other in a ring have nothing to hang from.
        for subject in sorted(self._pairs.keys() - self._placed):
            if subject not in self._placed:
                roots.append(subject)
                self._nest_below([subject], roots)
        return roots

    def _nest_below(self, starts: list[Term], roots: list[Term]) -> None:
        self._placed.update(starts)
        work = [(value, 1, False) for start in starts for _, value in self._pairs[start]]
        while work:
            node, depth, listed = work.pop()
            if len(self._uses.get(node, ())) != 1 or node in self._placed:
                continue
            self._placed.add(node)
            if depth > _MAX_DEPTH and node in self._pairs:
                roots.append(node)
                depth = 0
            else:
                self._nested.add(node)
            below = self._as_list(node) if depth and (self._any_item or not listed) else None
            work += [(value, depth + 1, bool(below)) for value in below or self._objects(node)]

    def _objects(self, node: Term) -> list[Term]:
        return [value for _, value in self._pairs.get(node, ())]

    def _as_list(self, head: Term) -> list[Term] | None:
        cells: list[Term] = []
        items, cell = [], head
        while cell != v.NIL:
            pairs = self._pairs.get(cell, ())
            parts = dict(pairs)
            shared = len(self._uses.get(cell, ())) != 1 or bool(cells and cell in self._placed)
            malformed = len(pairs) != 2 or parts.keys() != {v.FIRST, v.REST}
            if shared or malformed or cell in self._no_list or not self._listable(parts[v.FIRST]):
                self._no_list.update(cells)
                return None
            cells.append(cell)
            items.append(parts[v.FIRST])
            cell = parts[v.REST]
        self._placed.update(cells)
        self._nested.update(cells)
        self.lists[head] = items
        return items

    def _listable(self, item: Term) -> bool:
        return self._any_item or not is_literal(item)

    def _label(self, nodes: list[Term]) -> dict[Term, str]:
        """Name a node for where it is used, so that editing its content does not rename it."""
        labels, count = {}, Counter[str]()
        for node in nodes:
            basis = sorted(use for use in self._uses[node] if not is_blank(use[0])) or sorted(
                (p, "" if is_blank(o) else o) for p, o in self._pairs.get(node, ())
            )
            stem = f"b{digest(repr(basis))[:10]}"
            labels[node] = f"{stem}_{count[stem]}" if count[stem] else stem
            count[stem] += 1
        return labels

    def _key(self, term: Term) -> str:
        """Text to sort by: a name, or for an unnamed node its content."""
        if not is_blank(term):
            return term
        if term in self.labels:
            return f"_:{self.labels[term]}"
        if term not in self._content:
            parts = self.lists.get(term) or [t for pair in self.statements(term) for t in pair]
            self._content[term] = f"[{' '.join(map(self._key, parts))}]"
        return self._content[term]

    def _root_order(self, subject: Term) -> tuple[int, str, str]:
        """The ontology first, then names in order, each followed by the nodes about it."""
        if not is_blank(subject):
            return int((v.TYPE, v.ONTOLOGY) not in self._pairs[subject]), subject[:-1], ""
        owners = [o for p, o in self._pairs[subject] if p == v.ANNOTATED_SOURCE]
        owners += [user for user, _ in self._uses.get(subject, ())]
        named = [owner[:-1] for owner in owners if not is_blank(owner)]
        return (1 if named else 2), min(named, default=""), self._key(subject)
