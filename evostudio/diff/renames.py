"""Recognise entities whose IRI changed from one graph to the next."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import chain

from evostudio.ontology.graphs import MemoryGraph
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri, is_literal, split_iri, split_literal

Renames = Mapping[Term, Term]
_SHORTEST_DEFINITION = 30


def find_renames(old: Iterable[Triple], new: Iterable[Triple]) -> dict[Term, Term]:
    """Old IRI to new IRI, one to one.

    An entity that only `old` describes is paired with one that only `new` describes, when they
    are of one sort and no other candidate shares their local name, label, definition or whole
    description. IRIs that are merely mentioned follow a namespace that moved.
    """
    before, after = _Side(old), _Side(new)
    before.candidates = before.subjects - after.subjects
    after.candidates = after.subjects - before.subjects
    found: dict[Term, Term] = {}
    if not (before.candidates and after.candidates):
        return found
    for clue in (_Side.name, _Side.labels, _Side.definitions, _Side.description):
        ours, theirs = before.unique(clue), after.unique(clue)
        for key, a in ours.items():
            b = theirs.get(key)
            if b in after.candidates and a in before.candidates and before.sort(a) == after.sort(b):
                found[a] = b
                before.candidates.remove(a)
                after.candidates.remove(b)
    gone, fresh = before.iris - after.iris, after.iris - before.iris - set(found.values())
    for source, target in moved_namespaces(found):
        for a in sorted(gone - found.keys()):
            b = f"<{target}{a[len(source) + 1 :]}"
            if a.startswith(source, 1) and b in fresh:
                found[a] = b
                fresh.remove(b)
    return dict(sorted(found.items()))


def namespace_move(old: Term, new: Term) -> tuple[str, str] | None:
    """The two namespaces, if only they differ."""
    (source, name), (target, other) = split_iri(old), split_iri(new)
    return (source, target) if name == other else None


def moved_namespaces(renames: Renames) -> list[tuple[str, str]]:
    """The pairs of namespaces between which several entities moved, the busiest first."""
    counts = Counter(filter(None, (namespace_move(*pair) for pair in sorted(renames.items()))))
    return [move for move, count in counts.most_common() if count > 1]


def renamed(triples: Iterable[Triple], renames: Renames) -> list[Triple]:
    get = renames.get
    return [(get(s, s), get(p, p), get(o, o)) for s, p, o in triples]


class _Side:
    def __init__(self, triples: Iterable[Triple]) -> None:
        listed = list(triples)
        self._graph = MemoryGraph(listed)
        self.iris = set(filter(is_iri, set(chain.from_iterable(listed))))
        self.subjects = self.iris.intersection(triple[0] for triple in listed)
        self.candidates: set[Term] = set()

    def unique(self, clue: Callable[[_Side, Term], Iterable[Hashable]]) -> dict[Hashable, Term]:
        """The clues that fit just one candidate."""
        owners = defaultdict(set)
        for entity in sorted(self.candidates):
            for key in clue(self, entity):
                owners[key].add(entity)
        return {key: found.pop() for key, found in owners.items() if len(found) == 1}

    def sort(self, entity: Term) -> tuple[bool, bool]:
        types = {o for _, _, o in self._graph.triples(entity, v.TYPE)}
        return not types.isdisjoint(v.CLASS_TYPES), not types.isdisjoint(v.PROPERTY_TYPES)

    def name(self, entity: Term) -> list[str]:
        name = split_iri(entity)[1]
        return [name] if name and not name.isdigit() else []  # Two registries may share a number.

    def labels(self, entity: Term) -> list[str]:
        return self._texts(entity, v.LABELS)

    def definitions(self, entity: Term) -> list[str]:
        texts = self._texts(entity, (*v.DEFINITIONS, v.COMMENT))
        return [text for text in texts if len(text) >= _SHORTEST_DEFINITION]

    def description(self, entity: Term) -> Iterator[Hashable]:
        def masked(term: Term) -> Term:
            return "_" if is_blank(term) or term in self.candidates else term

        own = sorted((masked(p), masked(o)) for _, p, o in self._graph.triples(entity))
        uses = sorted((masked(s), masked(p)) for s, p, _ in self._graph.triples(o=entity))
        # A type and a parent are all that many unrelated siblings have.
        if uses or any(not is_iri(value) for _, value in own):
            yield tuple(own), tuple(uses)

    def _texts(self, entity: Term, predicates: Iterable[Term]) -> list[str]:
        values = (o for _, _, o in self._graph.values([entity], predicates) if is_literal(o))
        return sorted(filter(None, (split_literal(value).text.strip() for value in values)))
