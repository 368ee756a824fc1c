"""The classes that are commonly made disjoint together."""

from __future__ import annotations

from itertools import islice

from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri
from evostudio.store.naming import fold
from evostudio.store.snapshot import Snapshot

_EQUIVALENT = v.term("owl:equivalentClass")
_MOST = 200


def sibling_groups(snapshot: Snapshot, labels: Labels, entity: Term) -> dict[Term, list[Term]]:
    """For each parent of a class, its primitive children, if the class is one of several.

    A defined class usually overlaps its siblings, so it is left out, as in Protégé.
    """
    groups = {}
    for parent in sorted(filter(is_iri, snapshot.objects(entity, v.SUBCLASS_OF))):
        links = list(islice(snapshot.triples(None, v.SUBCLASS_OF, parent), _MOST + 1))
        children = {child for child, _, _ in links if is_iri(child)} - {parent}
        children -= {child for child, _, _ in snapshot.values(children, [_EQUIVALENT])}
        labels.load(children)
        group = [child for child in children if not labels.is_deprecated(child)]
        if entity in group and len(group) > 1 and len(links) <= _MOST:
            groups[parent] = sorted(group, key=lambda child: (fold(labels(child)), child))
    return groups
