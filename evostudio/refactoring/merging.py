"""Merge one entity into another."""

from __future__ import annotations

from evostudio.changes.evolution import Edge, EventKind
from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft, any_time
from evostudio.ontology.extents import Extent
from evostudio.ontology.labels import Labels
from evostudio.ontology.notes import note_nodes, same_expression
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank
from evostudio.refactoring import lineage
from evostudio.refactoring.deprecating import REPLACED_BY
from evostudio.refactoring.kinds import require_alike, require_own
from evostudio.refactoring.mentions import (
    described,
    mentions,
    require_present,
    substitution,
)
from evostudio.refactoring.parents import (
    child_of,
    continues,
    linking,
    parent_links,
    parent_of,
    relatives,
)
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.repointing import circular, drop_from_shared_lists
from evostudio.refactoring.settings import lost_part_of, stale_queries
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element, union

_EXACT_SYNONYM, _ALT_LABEL, _OBO_ID = v.terms("oio:hasExactSynonym skos:altLabel oio:id")
_NOT_INHERITED = (*v.LABELS, _OBO_ID, v.DEPRECATED, *REPLACED_BY)


def merge(
    snapshot: Snapshot,
    source: Term,
    target: Term,
    region: Element,
    keep_label: bool = False,
    imported: bool = False,
) -> Plan:
    """Say of `target` all that is said of `source`, which goes. A kept label becomes a synonym.

    With `imported`, the target is known from an imported ontology.
    """
    labels = Labels(snapshot)
    if source == target:
        raise InputError("an entity cannot be merged into itself; choose another")
    require_present(snapshot, source, region)
    if not imported and not described(snapshot, target) & region:
        name = snapshot.prefixes.shorten(target)
        raise InputError(f"{name} does not exist at that time, so nothing can merge into it")
    require_own(snapshot, target)
    require_alike(snapshot, source, target, region)
    draft = Draft(snapshot)
    if keep_label:
        _labels_to_synonyms(draft, source, region)
    _keep_in_tree(draft, source, target, region)
    dropped = _redundant(draft, source, target, region), circular(snapshot, source, target, region)
    for triple, time in (row for extent in dropped for row in extent.items()):
        draft.apply(edits.remove(draft, triple, time))
    drop_from_shared_lists(draft, source, target, region)
    draft.apply(substitution(mentions(draft, source, region), {source: target}))
    day = lineage.end(draft, source, region)
    notes = lineage.link(draft, Edge(source, EventKind.MERGE, target, day))
    notes += lost_part_of(snapshot, source, target) + stale_queries(snapshot, [source])
    message = f"Merge {labels(source)} into {labels(target)}"
    return Plan(message, draft.operations(), {source: target}, notes)


def _labels_to_synonyms(draft: Draft, source: Term, region: Element) -> None:
    synonym = _EXACT_SYNONYM if any(draft.timed(p=_EXACT_SYNONYM)) else _ALT_LABEL
    for triple in [t for t, _ in draft.timed(source) if t[1] in v.LABELS]:
        draft.apply(edits.replace(draft, triple, (source, synonym, triple[2]), region))


def _keep_in_tree(draft: Draft, source: Term, target: Term, region: Element) -> None:
    """A child that lies above the target cannot go under it, and takes the source's parents."""
    above = relatives(draft, target, region, upward=True)
    parents = parent_links(draft, source, None, region)
    for link, time in parent_links(draft, None, source, region).items():
        child = child_of(link)
        during = NEVER if child == target else time & above.get(child, NEVER)
        draft.apply(
            Operation(True, linking(child, link[1], parent_of(upper)), during & held)
            for upper, held in parents.items()
            if continues(link, upper) and parent_of(upper) != child
        )


def _redundant(draft: Draft, source: Term, target: Term, region: Element) -> Extent:
    """What marks the source alone, and the expressions that the target has already."""
    anytime, found = any_time(draft), {}
    for triple, valid in draft.timed(source):
        if triple[1] in _NOT_INHERITED:
            found[triple] = valid & region
        elif is_blank(triple[2]) and not note_nodes(anytime, triple):
            others = draft.timed(target, triple[1])
            twins = (time for t, time in others if same_expression(anytime, t[2], triple[2]))
            found[triple] = valid & region & union(twins)
    return found
