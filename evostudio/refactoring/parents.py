"""The links between children and parents, whichever of the two states them."""

from __future__ import annotations

from collections.abc import Iterable

from evostudio.ontology.extents import Extent, unite
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_iri
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element

CONCEPT_LINKS, TOP_LINKS = (v.BROADER, v.NARROWER), (v.TOP_CONCEPT_OF, v.HAS_TOP_CONCEPT)
SCHEME_LINKS = (*TOP_LINKS, v.IN_SCHEME)
PARENT_LINKS = (v.SUBCLASS_OF, v.SUBPROPERTY_OF, *CONCEPT_LINKS)
_DOWNWARD = (v.NARROWER, v.HAS_TOP_CONCEPT)


def child_of(link: Triple) -> Term:
    return link[2 if link[1] in _DOWNWARD else 0]


def parent_of(link: Triple) -> Term:
    return link[0 if link[1] in _DOWNWARD else 2]


def linking(child: Term, predicate: Term, parent: Term) -> Triple:
    return (parent, predicate, child) if predicate in _DOWNWARD else (child, predicate, parent)


def continues(lower: Triple, upper: Triple) -> bool:
    """Whether two links belong to one hierarchy."""
    return lower[1] == upper[1] or {lower[1], upper[1]} == set(CONCEPT_LINKS)


def parent_links(
    snapshot: Snapshot,
    child: Term | None,
    parent: Term | None,
    region: Element,
    predicates: Iterable[Term] = PARENT_LINKS,
) -> Extent:
    patterns = ((parent, p, child) if p in _DOWNWARD else (child, p, parent) for p in predicates)
    rows = (row for pattern in patterns for row in snapshot.timed(*pattern))
    return unite({}, {t: valid & region for t, valid in rows if is_iri(t[0]) and is_iri(t[2])})


def relatives(
    snapshot: Snapshot, entity: Term, region: Element, *, upward: bool
) -> dict[Term, Element]:
    """The entity with its named ancestors or descendants, and when each is one.

    The descendants of a concept scheme are its concepts.
    """
    found: dict[Term, Element] = {}
    work = [(entity, region)]
    if not upward:
        members = parent_links(snapshot, None, entity, region, SCHEME_LINKS)
        work += [(child_of(link), time) for link, time in members.items()]
    while work:
        node, during = work.pop()
        if during := during - found.get(node, NEVER):
            found[node] = found.get(node, NEVER) | during
            child, parent = (node, None) if upward else (None, node)
            links = parent_links(snapshot, child, parent, during)
            work += [((parent_of if upward else child_of)(t), time) for t, time in links.items()]
    return found
