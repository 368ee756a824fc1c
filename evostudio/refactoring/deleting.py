"""Delete an entity, alone or with its descendants."""

from __future__ import annotations

from evostudio.changes.evolution import lifespan_triple
from evostudio.evolution.graph import Evolution
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent, unite
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_iri
from evostudio.refactoring.kinds import is_built_in
from evostudio.refactoring.lists import ALL_DIFFERENT, members, owners, spliced_out
from evostudio.refactoring.mentions import (
    PARENT_LINKS,
    parent_links,
    relatives,
    require_present,
    uses,
)
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.settings import stale_queries
from evostudio.refactoring.statements import copy, heads, whole
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element
from evostudio.time.spelling import format_element
from evostudio.wording import counted

_PLACING = (*PARENT_LINKS, v.TYPE)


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
    """How many mention what goes, apart from the links of its children and instances."""
    found: Extent = {}
    for entity, time in going.items():
        unite(found, heads(snapshot, uses(snapshot, [entity], time)))

    def is_anothers(head: Triple) -> bool:
        if is_iri(head[0]):
            return head[0] not in going and not (head[2] in going and head[1] in _PLACING)
        named = (value for _, _, value in whole(snapshot, head, found[head]) if is_iri(value))
        return any(each not in going and not is_built_in(each) for each in named)

    return sum(map(is_anothers, found))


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
