"""Delete an entity, alone or with its descendants."""

from __future__ import annotations

from evostudio.changes.evolution import lifespan_triple
from evostudio.changes.operations import additions
from evostudio.evolution.graph import Evolution
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent, unite
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_iri
from evostudio.refactoring.lists import ALL_DIFFERENT, members, owners, spliced_out
from evostudio.refactoring.mentions import require_present, uses
from evostudio.refactoring.parents import (
    CONCEPT_LINKS,
    PARENT_LINKS,
    SCHEME_LINKS,
    TOP_LINKS,
    child_of,
    continues,
    linking,
    parent_links,
    parent_of,
    relatives,
)
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.settings import stale_queries
from evostudio.refactoring.statements import copy, heads, whole
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element, union
from evostudio.time.spelling import format_element
from evostudio.wording import counted

_PLACING = (*PARENT_LINKS, *SCHEME_LINKS, v.TYPE)


def delete(snapshot: Snapshot, entity: Term, region: Element, descendants: bool = False) -> Plan:
    """End its lifespan and every statement that mentions it. Children that stay move up."""
    if not snapshot.validity(lifespan_triple(entity)) & region:
        require_present(snapshot, entity, region)
    draft, message = Draft(snapshot), f"Delete {Labels(snapshot)(entity)}"
    going = relatives(snapshot, entity, region, upward=False) if descendants else {entity: region}
    for each, time in going.items():
        _leave_lists(draft, each, time)
    lost = _axioms_of_others(draft, going)
    for each, time in going.items():
        draft.apply(edits.delete(draft, each, time))
    if len(going) > 1:
        message += f" and {counted(len(going) - 1, 'descendant')}"
    lifted = 0 if descendants else _lift_children(snapshot, draft, entity, region)
    moving = counted(lifted, "child or instance moves", "children or instances move")
    notes = [f"{moving} up a level."] if lifted else []
    if lost:
        axioms = counted(lost, "axiom of another entity goes", "axioms of other entities go")
        notes.append(f"{axioms} whole.")
    notes += _evolution(snapshot, draft, entity) + stale_queries(snapshot, going)
    return Plan(message, draft.operations(), notes=notes)


def _evolution(before: Snapshot, after: Snapshot, entity: Term) -> list[str]:
    """No term says that a concept ends with no successor. Its lifespan does."""
    old, new = Evolution(before), Evolution(after)
    notes = []
    if (left := new.declared(entity)) != old.declared(entity):
        fate = f"becomes {format_element(left)}" if left else "is withdrawn"
        notes.append(f"Its declared lifespan {fate}.")
    if events := old.touching(entity):
        notes.append(f"It stays in {counted(len(events), 'evolution event')}.")
    return notes


def _leave_lists(draft: Draft, entity: Term, region: Element) -> None:
    """The other members of a disjointness stay disjoint, for as long as there are two."""
    for (cell, _, _), valid in list(draft.timed(None, v.FIRST, entity)):
        for owner, time in owners(draft, cell, valid & region):
            one = two = NEVER
            for member, during in members(draft, owner[2], time):
                if member != entity:
                    one, two = one | during, two | (one & during)
            if two and owner[1] in ALL_DIFFERENT:
                draft.apply(spliced_out(draft, cell, two))


def _axioms_of_others(snapshot: Snapshot, going: dict[Term, Element]) -> int:
    """How many mention what goes, apart from the links that place it, or others under it."""
    found: Extent = {}
    for entity, time in going.items():
        unite(found, heads(snapshot, uses(snapshot, [entity], time)))

    def is_anothers(head: Triple) -> bool:
        if is_iri(head[0]):
            return head[0] not in going and not (head[2] in going and head[1] in _PLACING)
        named = (value for _, _, value in whole(snapshot, head, found[head]) if is_iri(value))
        return any(each not in going and not v.is_built_in(each) for each in named)

    return sum(map(is_anothers, found))


def _lift_children(before: Snapshot, draft: Draft, entity: Term, region: Element) -> int:
    links = parent_links(before, None, entity, region)
    instances = before.timed(None, v.TYPE, entity)
    unite(links, {triple: valid & region for triple, valid in instances if is_iri(triple[0])})
    lifted = set()
    for upper, held in parent_links(before, entity, None, region).items():
        for link, time in links.items():
            fits = continues(link, upper) or (link[1], upper[1]) == (v.TYPE, v.SUBCLASS_OF)
            if fits and len({child_of(link), entity, parent_of(upper)}) == 3 and time & held:
                draft.apply(copy(whole(before, link, time & held), entity, parent_of(upper)))
                lifted.add(child_of(link))
    return len(lifted | _lift_to_top(before, draft, entity, region))


def _lift_to_top(before: Snapshot, draft: Draft, entity: Term, region: Element) -> set[Term]:
    """The children of a top concept become top concepts, unless they have another parent."""
    lifted = set()
    for top, held in parent_links(before, entity, None, region, TOP_LINKS).items():
        for link, time in parent_links(before, None, entity, held, CONCEPT_LINKS).items():
            child = child_of(link)
            placed = union(parent_links(draft, child, None, time, CONCEPT_LINKS).values())
            if child != entity and time - placed:
                draft.apply(additions([linking(child, top[1], parent_of(top))], time - placed))
                lifted.add(child)
    return lifted
