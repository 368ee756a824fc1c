"""Deprecate an entity, in the manner that its ontology already uses."""

from __future__ import annotations

from evostudio.changes.evolution import Edge, EventKind
from evostudio.changes.operations import additions
from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent, unite
from evostudio.ontology.labels import Labels, is_true
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_literal, literal, split_literal
from evostudio.refactoring import lineage
from evostudio.refactoring.kinds import require_alike
from evostudio.refactoring.mentions import described, replaced, substitution
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.repointing import circular, drop_from_shared_lists
from evostudio.refactoring.settings import lost_part_of
from evostudio.refactoring.statements import statements, whole
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import NEVER, Element

_OBO, _DCT = v.terms("obo:IAO_0100001 dct:isReplacedBy")
_SCHEMA = "<https://schema.org/supersededBy>", "<http://schema.org/supersededBy>"
REPLACED_BY = (_OBO, *_SCHEMA, _DCT)
_TRUE = literal("true", datatype=v.term("xsd:boolean"))


def deprecate(
    snapshot: Snapshot,
    entity: Term,
    replacement: Term | None,
    region: Element,
    repoint: bool = False,
) -> Plan:
    """Mark an entity as retired. With `repoint`, what used it uses the replacement."""
    _check(snapshot, entity, replacement, region, repoint)
    draft, labels, notes = Draft(snapshot), Labels(snapshot), []
    during, link = region & described(snapshot, entity), _manner(snapshot, entity, region)
    message = f"Deprecate {labels(entity)}"
    if replacement:
        if repoint:
            require_alike(snapshot, entity, replacement, region)
            _repoint(draft, entity, replacement, region)
        draft.apply(additions([(entity, link, replacement)], during))
        notes = _record(draft, entity, replacement, region)
        notes += lost_part_of(snapshot, entity, replacement)
        message += f" in favour of {labels(replacement)}"
    # To schema.org, being superseded is the mark.
    if not (replacement and link in _SCHEMA) or any(snapshot.timed(p=v.DEPRECATED)):
        _mark(draft, entity, during)
    if link == _OBO:
        _prefix_labels(draft, entity, during)
    return Plan(message, draft.operations(), notes=notes)


def _check(
    snapshot: Snapshot, entity: Term, replacement: Term | None, region: Element, repoint: bool
) -> None:
    if entity == replacement:
        raise InputError("an entity cannot replace itself; choose another")
    if repoint and not replacement:
        raise InputError("uses can only be re-pointed to a replacement; name one")
    if not described(snapshot, entity) & region:
        name = snapshot.prefixes.shorten(entity)
        raise InputError(f"{name} does not exist at that time; choose another time")


def _manner(snapshot: Snapshot, entity: Term, region: Element) -> Term:
    """The property most used to name replacements, or else that of the entity's namespace."""
    rows = {link: [valid for _, valid in snapshot.timed(p=link)] for link in REPLACED_BY}
    counts = {link: sum(bool(valid & region) for valid in rows[link]) for link in rows}
    if any(counts.values()):
        return max(counts, key=counts.__getitem__)
    native = [link for link in REPLACED_BY if entity.startswith(link.rpartition("/")[0] + "/")]
    return next(iter(native + [link for link in rows if rows[link]]), _DCT)


def _record(draft: Draft, entity: Term, replacement: Term, region: Element) -> list[str]:
    """It becomes a replacement that starts then, and merges into one that was there before."""
    day, lived = lineage.first_day(region), described(draft, replacement)
    if lineage.lives_on(draft, entity, day):
        # Its statements stay, so its lifespan must, and a dated event would contradict that.
        notes = lineage.link(draft, Edge(entity, EventKind.MERGE, replacement))
        return [*notes, "It keeps its statements and its lifespan, so the event has no date."]
    older = lived if day is None else lived & Element.box((None, day))
    kind = EventKind.MERGE if older else EventKind.BECOMES
    return lineage.link(draft, Edge(entity, kind, replacement, day))


def _mark(draft: Draft, entity: Term, region: Element) -> None:
    for triple, valid in list(draft.timed(entity, v.DEPRECATED)):
        if is_true(triple[2]):
            region -= valid
        else:
            draft.apply(edits.remove(draft, triple, region))
    draft.apply(additions([(entity, v.DEPRECATED, _TRUE)], region))


def _prefix_labels(draft: Draft, entity: Term, region: Element) -> None:
    for triple in [t for t, _ in draft.timed(entity, v.LABEL) if is_literal(t[2])]:
        text, language, datatype = split_literal(triple[2])
        if not text.lower().startswith("obsolete"):
            label = literal(f"obsolete {text}", language, datatype)
            draft.apply(edits.replace(draft, triple, (entity, v.LABEL, label), region))


def _repoint(draft: Draft, old: Term, new: Term, region: Element) -> None:
    """Its own statements stay, and so do those that would relate the replacement to itself."""
    drop_from_shared_lists(draft, old, new, region)
    staying = circular(draft, old, new, region)
    extent: Extent = {}
    for head, time in statements(draft, old, region).items():
        if head[0] != old and (time := time - staying.get(head, NEVER)):
            unite(extent, whole(draft, head, time))
    changing = {t: time for t, time in extent.items() if replaced(t, {old: new}) != t}
    draft.apply(substitution(changing, {old: new}))
