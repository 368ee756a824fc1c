"""Change one IRI, or every IRI of a namespace."""

from __future__ import annotations

from evostudio.errors import InputError
from evostudio.ontology.draft import Draft
from evostudio.rdf.terms import Term, iri, is_iri
from evostudio.refactoring import lineage
from evostudio.refactoring.mentions import (
    iri_in,
    mentions,
    require_free,
    require_present,
    substitution,
    uses,
)
from evostudio.refactoring.plan import Plan
from evostudio.refactoring.settings import moved_prefixes, part_of_heirs, stale_queries
from evostudio.store.mentions import under
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element


def rename(snapshot: Snapshot, old: Term, new: Term, region: Element) -> Plan:
    """Put `new` wherever `old` is a subject, predicate, object or datatype."""
    if old == new:
        raise InputError("that is its IRI already; type another")
    require_present(snapshot, old, region)
    require_free(snapshot, new, region)
    draft, short = Draft(snapshot), snapshot.prefixes.shorten
    notes = lineage.pass_on(draft, old, new, region) + stale_queries(snapshot, [old])
    draft.apply(substitution(mentions(snapshot, old, region), {old: new}))
    message, heirs = f"Rename {short(old)} to {short(new)}", part_of_heirs(snapshot, {old: [new]})
    return Plan(message, draft.operations(), {old: new}, notes, part_of=heirs)


def move_namespace(snapshot: Snapshot, old: str, new: str, region: Element) -> Plan:
    """Respell every IRI that starts with `old`, and the prefixes that do."""
    old, new = _namespace(snapshot, old), _namespace(snapshot, new)
    if old == new:
        raise InputError("the two namespaces are the same; type another")

    def moves(address: str) -> bool:
        # In a move to a namespace inside the old one, what is there already stays.
        return address.startswith(old) and not (new.startswith(old) and address.startswith(new))

    def order(term: Term) -> tuple[int, Term]:
        # An IRI that both moves and is moved onto must hand on its own events first.
        return len(term) * (len(old) - len(new)), term

    terms = [term for term in under(snapshot.store, old) if moves(iri_in(term)[1:])]
    extent = uses(snapshot, terms, region)
    # A concept may be known by its events alone.
    evolving = {t for t in terms if is_iri(t) and lineage.has_history(snapshot, t, region)}
    if not extent and not evolving:
        raise InputError(f"no IRI starts with {old} at that time")
    moving = set(map(iri_in, {term for triple in extent for term in triple}.intersection(terms)))
    names = {
        term: iri(new + term[1 + len(old) : -1]) for term in sorted(moving | evolving, key=order)
    }
    draft, subjects, notes = Draft(snapshot), {triple[0] for triple in extent}, []
    for source, target in names.items():
        if target not in names:
            require_free(snapshot, target, region)
        if source in subjects or source in evolving:
            notes += lineage.pass_on(draft, source, target, region)
    draft.apply(substitution(extent, names))
    declared = snapshot.prefixes.declared
    prefixes = {name: new + space[len(old) :] for name, space in declared.items() if moves(space)}
    notes += moved_prefixes(snapshot, prefixes)
    notes += stale_queries(snapshot, names, prefixes)
    heirs = part_of_heirs(snapshot, {source: [target] for source, target in names.items()})
    message = f"Move the namespace {old} to {new}"
    return Plan(message, draft.operations(), names, notes, prefixes, heirs)


def _namespace(snapshot: Snapshot, text: str) -> str:
    """An IRI, or a prefix with its colon."""
    if not text.strip():
        raise InputError("a namespace is needed, such as http://example.org/ontology#")
    return snapshot.prefixes.expand(text.strip())[1:-1]
