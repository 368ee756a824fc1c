"""Delete an entity, alone or with its descendants."""

from __future__ import annotations

from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import unite
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri
from evostudio.refactoring.mentions import parent_links, relatives, require_present
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.statements import copy, whole
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element
from evostudio.wording import counted


def delete(snapshot: Snapshot, entity: Term, region: Element, descendants: bool = False) -> Plan:
    """End every statement that mentions it. Children that stay move up to its parents."""
    require_present(snapshot, entity, region)
    draft, message = Draft(snapshot), f"Delete {Labels(snapshot)(entity)}"
    going = relatives(snapshot, entity, region, upward=False) if descendants else {entity: region}
    for each, time in going.items():
        draft.apply(edits.delete(draft, each, time))
    if len(going) > 1:
        message += f" and {counted(len(going) - 1, 'descendant')}"
    lifted = 0 if descendants else _lift_children(snapshot, draft, entity, region)
    moving = counted(lifted, "child or instance moves", "children or instances move")
    return Plan(message, draft.operations(), notes=[f"{moving} up a level."] if lifted else [])


def _lift_children(before: Snapshot, draft: Draft, entity: Term, region: Element) -> int:
    links = parent_links(before, None, entity, region)
    instances = before.timed(None, v.TYPE, entity)
    unite(links, {triple: valid & region for triple, valid in instances if is_iri(triple[0])})
    lifted = set()
    for (_, kind, parent), held in parent_links(before, entity, None, region).items():
        for link, time in links.items():
            fits = link[1] == kind or (link[1], kind) == (v.TYPE, v.SUBCLASS_OF)
            if fits and len({link[0], entity, parent}) == 3 and time & held:
                draft.apply(copy(whole(before, link, time & held), entity, parent))
                lifted.add(link[0])
    return len(lifted)
