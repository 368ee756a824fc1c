"""Split an entity into new ones, which share out its statements."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from evostudio.changes.evolution import EventKind
from evostudio.changes.operations import additions
from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft
from evostudio.ontology.extents import Extent
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import (
    Term,
    Triple,
    is_literal,
    literal,
    local_name,
    split_iri,
    split_literal,
)
from evostudio.refactoring import lineage
from evostudio.refactoring.mentions import (
    PARENT_LINKS,
    described,
    mentions,
    require_free,
    require_present,
)
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.statements import copy, statements, whole
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element
from evostudio.wording import listing

Shares = Mapping[Triple, Collection[Term]]
"""The parts that get a statement. One that is left out is copied to every part."""

_IDENTIFYING = (*v.LABELS, v.term("oio:id"))


def split(
    snapshot: Snapshot, source: Term, parts: Mapping[Term, str], shares: Shares, region: Element
) -> Plan:
    """`parts` are the new entities with their labels, which may be empty. The source goes."""
    if len(parts) < 2:
        raise InputError("a split needs two or more different new entities")
    require_present(snapshot, source, region)
    draft, labels, notes = Draft(snapshot), Labels(snapshot), []
    language = split_literal(labels.literal(source) or '""').language
    for triple, time in mentions(snapshot, source, region).items():
        draft.apply(edits.remove(draft, triple, time))
    for part, name in parts.items():
        require_free(snapshot, part, region)
        named = [(part, v.LABEL, literal(name, language))] if name else []
        draft.apply(additions(named, (region & described(snapshot, source)) or region))
        notes += lineage.link(draft, source, EventKind.SPLIT, part, region)
    for head, time in to_share(snapshot, source, region).items():
        extent = whole(snapshot, head, time)
        for part in shares.get(head, parts):
            draft.apply(copy(extent, source, part))
    names = listing(name or local_name(part) for part, name in parts.items())
    message = f"Split {labels(source)} into {names}"
    return Plan(message, draft.operations(), {source: next(iter(parts))}, notes)


def to_share(snapshot: Snapshot, source: Term, region: Element) -> Extent:
    """All that mentions the source but for its names: parents and children first, text last."""
    found = statements(snapshot, source, region)
    heads = sorted(
        found, key=lambda t: (t[1] not in PARENT_LINKS, is_literal(t[2]), t[0] != source, t)
    )
    return {t: found[t] for t in heads if t[0] != source or t[1] not in _IDENTIFYING}


def named_parts(snapshot: Snapshot, source: Term, names: Sequence[str]) -> dict[Term, str]:
    """An IRI or prefixed name stands as it is. A label gets an IRI beside the source's."""
    parts: dict[Term, str] = {}
    labelled = any(triple[1] in v.LABELS for triple, _ in snapshot.timed(source))
    for name in map(str.strip, names):
        if ":" in name and " " not in name:
            part = snapshot.prefixes.expand(name)
            label = local_name(part) if labelled else ""
        else:
            part, label = _beside(snapshot, source, name), name
        if part in parts:
            raise InputError(f"two of the new entities would be {snapshot.prefixes.shorten(part)}")
        parts[part] = label
    return parts


def shares_by_entity(
    snapshot: Snapshot, source: Term, given: Mapping[Term, Collection[Term]], region: Element
) -> Shares:
    """Each statement that also mentions one of the `given` entities goes to that one's parts."""
    shares: dict[Triple, list[Term]] = {}
    unused = set(given)
    for head, time in to_share(snapshot, source, region).items():
        terms = {term for triple in whole(snapshot, head, time) for term in triple}
        for other in terms & given.keys():
            shares.setdefault(head, []).extend(given[other])
            unused.discard(other)
    if unused:
        short = snapshot.prefixes.shorten
        raise InputError(f"no statement mentions both {short(source)} and {short(min(unused))}")
    return shares


def _beside(snapshot: Snapshot, source: Term, name: str) -> Term:
    namespace, local = split_iri(source)
    words = "".join(each if each.isalnum() or each in "-_" else " " for each in name).split()
    if not words:
        raise InputError(f"“{name}” has no letters to make an IRI from; give an IRI")
    joined = "".join(word[0].upper() + word[1:] for word in words)
    joined = joined[0].lower() + joined[1:] if local[:1].islower() else joined
    return snapshot.prefixes.expand(f"<{namespace}{joined}>")
