"""Fill in the triples of INSERT DATA and SET, and give their new blank nodes lasting labels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count

from evostudio.errors import InputError
from evostudio.ontology.extents import Extent, unite
from evostudio.query.filters import Binding
from evostudio.query.statements.matching import Solution, filled
from evostudio.query.terms import is_variable
from evostudio.rdf import blanks
from evostudio.rdf.terms import Term, Triple, has_blank, is_blank, is_iri, is_literal
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element


def insertions(
    snapshot: Snapshot, template: Sequence[Triple], found: Sequence[Solution], region: Element
) -> Extent:
    """A triple or group with no variable takes all of `region`; others, each solution's time."""
    parts = [[triple] for triple in template if not has_blank(triple)]
    parts += blanks.connected(filter(has_blank, template))
    varying = [any(map(is_variable, chain(*part))) for part in parts]
    fixed = [t for part, varies in zip(parts, varying, strict=True) if not varies for t in part]
    others = [t for part, varies in zip(parts, varying, strict=True) if varies for t in part]
    extent = dict.fromkeys(_instance(snapshot, fixed, {}), region)
    for binding, time in found if others else ():
        unite(extent, dict.fromkeys(_instance(snapshot, others, binding), time))
    return extent


def _instance(snapshot: Snapshot, template: list[Triple], binding: Binding) -> Iterator[Triple]:
    # Stored blank nodes keep their labels, so they pass for IRIs while the new ones get theirs.
    masks = {term: f"<{term}>" for term in binding.values() if is_blank(term)}
    masked = {name: masks.get(term, term) for name, term in binding.items() if is_variable(name)}
    unmasked = {mask: term for term, mask in masks.items()}
    ground, groups = blanks.separate(filled(triple, masked) for triple in template)
    taken: set[Term] = set()
    named = [_labelled(snapshot, group, unmasked, taken) for group in groups]
    for triple in chain((filled(triple, unmasked) for triple in ground), *named):
        if is_literal(triple[0]) or not is_iri(triple[1]):
            raise InputError(f"SET would make {snapshot.prefixes.show(triple)}, which is not RDF")
        yield triple


def _labelled(
    snapshot: Snapshot, group: blanks.Group, unmasked: Binding, taken: set[Term]
) -> list[Triple]:
    """Labels come from content, so inserting a group again extends the stored one."""
    for twin in count():
        named = group.named_by_content(twin)
        if not taken.isdisjoint(named.nodes):
            continue
        triples = [filled(triple, unmasked) for triple in named.triples]
        stored = (chain(snapshot.timed(node), snapshot.timed(o=node)) for node in named.nodes)
        # An edit may have given these labels another content.
        if {triple for triple, _ in chain(*stored)} <= set(triples):
            break
    taken.update(named.nodes)
    return triples
