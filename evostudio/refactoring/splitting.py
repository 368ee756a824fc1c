"""Split an entity into new ones, which share out its statements."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import count

from evostudio.changes.evolution import Edge, EventKind
from evostudio.changes.operations import additions
from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.ontology.draft import Draft, any_time
from evostudio.ontology.extents import Extent
from evostudio.ontology.labels import Labels
from evostudio.ontology.minting import LastNumber, Manner, Style, last_imported
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import (
    Term,
    Triple,
    iri,
    is_iri,
    is_literal,
    literal,
    local_name,
    split_literal,
)
from evostudio.refactoring import lineage
from evostudio.refactoring.kinds import tree_of
from evostudio.refactoring.mentions import (
    described,
    iri_in,
    mentions,
    require_free,
    require_present,
)
from evostudio.refactoring.parents import PARENT_LINKS, parent_links
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.settings import part_of_heirs, stale_queries
from evostudio.refactoring.statements import copy, statements, whole
from evostudio.refactoring.unions import PLACING, Unions
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import ALWAYS, Element
from evostudio.wording import counted, listing

Shares = Mapping[Triple, Collection[Term]]
"""The parts that get a statement. One that is left out goes to them all."""

_IDENTIFYING = (*v.LABELS, v.term("oio:id"))
_UNDER_THE_UNION = "under the union of the parts, since those are disjoint and nothing is in both."


def split(
    snapshot: Snapshot, source: Term, parts: Mapping[Term, str], shares: Shares, region: Element
) -> Plan:
    """`parts` are the new entities with their labels, which may be empty. The source goes."""
    if len(parts) < 2:
        raise InputError("a split needs two or more different new entities")
    require_present(snapshot, source, region)
    draft, labels, notes = Draft(snapshot), Labels(snapshot), []
    language = split_literal(labels.literal(source) or '""').language
    naming = next((p for p in v.LABELS if any(snapshot.timed(source, p))), v.LABEL)
    for triple, time in mentions(snapshot, source, region).items():
        draft.apply(edits.remove(draft, triple, time))
    day = lineage.end(draft, source, region, parts)
    for part, name in parts.items():
        require_free(snapshot, part, region)
        named = [(part, naming, literal(name, language))] if name else []
        draft.apply(additions(named, (region & described(snapshot, source)) or region))
        notes += lineage.link(draft, Edge(source, EventKind.SPLIT, part, day))
    notes += _share_out(snapshot, draft, source, list(parts), shares, region)
    notes += stale_queries(snapshot, [source])
    heirs = part_of_heirs(snapshot, {source: parts})
    names = listing(name or local_name(part) for part, name in parts.items())
    message = f"Split {labels(source)} into {names}"
    return Plan(message, draft.operations(), {source: next(iter(parts))}, notes, part_of=heirs)


def _share_out(
    before: Snapshot, draft: Draft, source: Term, parts: list[Term], shares: Shares, region: Element
) -> list[str]:
    """Returns notes on what went to several parts."""
    unions, found = Unions(before, source), to_share(before, source, region)
    extents = {head: whole(before, head, time) for head, time in found.items()}
    takers = {head: list(dict.fromkeys(shares.get(head, parts))) for head in found}
    shared = {head for head in found if len(takers[head]) > 1}
    apart = any(unions.separates(head, extents[head]) for head in shared)
    united = copied = placed = 0
    for head, extent in extents.items():
        if head in shared:
            extent = unions.rewrite(head, extent, takers[head], apart)
        if head not in shared or any(iri_in(term) == source for t in extent for term in t):
            draft.apply(op for part in takers[head] for op in copy(extent, source, part))
            copied += head in shared
            continue
        draft.apply(copy(extent, source, takers[head][0]))
        if is_iri(head[0]) and head[1] in PLACING and head[2] == source:
            placed += 1
            _keep_in_tree(before, draft, head, found[head])
        else:
            united += 1
    notes = (
        (united, "axiom now names", "axioms now name", "the parts together."),
        (copied, "statement is", "statements are", "copied for each part."),
        (placed, "child or instance goes", "children or instances go", _UNDER_THE_UNION),
    )
    return [f"{counted(n, one, many)} {rest}" for n, one, many, rest in notes if n]


def _keep_in_tree(before: Snapshot, draft: Draft, link: Triple, region: Element) -> None:
    """A union is no place in the tree, so the child also takes the source's parents."""
    child, predicate, source = link
    for (_, kind, parent), time in parent_links(before, source, None, region).items():
        if kind == v.SUBCLASS_OF and parent not in (child, source):
            draft.apply(additions([(child, predicate, parent)], time))


def to_share(snapshot: Snapshot, source: Term, region: Element) -> Extent:
    """All that mentions the source but for its names: parents and children first, text last."""
    found = statements(snapshot, source, region)
    heads = sorted(
        found, key=lambda t: (t[1] not in PARENT_LINKS, is_literal(t[2]), t[0] != source, t)
    )
    return {t: found[t] for t in heads if t[0] != source or t[1] not in _IDENTIFYING}


def named_parts(
    snapshot: Snapshot, source: Term, names: Sequence[str], imported: LastNumber | None = None
) -> dict[Term, str]:
    """An IRI or prefixed name stands as it is. A label gets an IRI in the project's style."""
    parts: dict[Term, str] = {}
    labelled = any(triple[1] in v.LABELS for triple, _ in snapshot.timed(source))
    names = [name.strip() for name in names]
    typed = {n: snapshot.prefixes.expand(n) for n in names if ":" in n and " " not in n}
    anytime = any_time(snapshot)
    tree, imported = tree_of(snapshot, source, ALWAYS), imported or last_imported(snapshot)
    manner = Manner(anytime, Labels(anytime), tree, source, imported)
    for name in names:
        if name in typed:
            part, label = typed[name], local_name(typed[name]) if labelled else ""
        elif names.count(name) > 1:
            raise InputError(f"two of the new entities would be called “{name}”")
        else:
            part, label = _minted(manner, name, {*parts, *typed.values()}), name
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


def _minted(manner: Manner, name: str, taken: Collection[Term]) -> Term:
    if manner.style is Style.NAME and not any(map(str.isalnum, name)):
        raise InputError(f"“{name}” has no letters to make an IRI from; give an IRI")
    made = (iri(manner.address(name, manner.style, skip)) for skip in count())
    return next(each for each in made if manner.style is Style.NAME or each not in taken)
