"""Arrange changes for reading: by entity, with those that many entities share set apart."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from evostudio.diff.entries import Entry, Kind, as_text
from evostudio.diff.spelling import Names, family
from evostudio.ontology.graphs import MemoryGraph
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri
from evostudio.store.naming import fold

REPEATED = "Repeated changes"
_CHAPTERS = {Kind.CREATED: "New", Kind.OBSOLETED: "Obsoleted", Kind.DELETED: "Deleted"}
_HEADER, _CHANGED, _GENERAL = "Ontology", "Changed", "General axioms and rules"
_ORDER = [_HEADER, *_CHAPTERS.values(), _CHANGED, _GENERAL]
_KINDS = list(Kind)
_MANY_SAME, _MANY_SIMILAR = 10, 12


@dataclass(frozen=True, eq=False)
class Section:
    """The changes of one entity, or one change of many entities."""

    chapter: str
    title: str
    entity: Term
    entries: list[Entry]
    outside: str = ""
    """The ontology's own namespace, if the entity is not in it."""


def arrange(entries: list[Entry], names: Names, graph: MemoryGraph) -> list[Section]:
    """The order depends on content alone, so that a change keeps its number from run to run."""
    entries = sorted(
        entries,
        key=lambda e: (
            fold(names(e.entity)) if e.entity else "",
            e.entity,
            _KINDS.index(e.kind),
            as_text(e.headline),
            e.removed[:1] + e.added[:1],
        ),
    )
    same, entries = _set_apart(entries, _sameness, _MANY_SAME)
    similar, entries = _set_apart(entries, lambda entry: entry.similar, _MANY_SIMILAR)
    by_entity = defaultdict(list)
    for entry in entries:
        by_entity[entry.entity].append(entry)
    home = _home(graph)
    sections = []
    for entity, own in by_entity.items():
        chapter = _CHAPTERS.get(own[0].kind, _CHANGED) if entity else _GENERAL
        if entity and any(graph.triples(entity, v.TYPE, v.ONTOLOGY)):
            chapter = _HEADER
        outside = home if chapter not in (_HEADER, _GENERAL) and family(entity) != home else ""
        rank = bool(outside), _ORDER.index(chapter)
        chapter += f", outside {outside}" if outside else ""
        title = names(entity) if entity else _GENERAL
        sections.append((rank, Section(chapter, title, entity, own, outside)))
    repeated = sorted(same + similar, key=lambda section: -len(section.entries))
    return [section for _, section in sorted(sections, key=lambda pair: pair[0])] + repeated


def _sameness(entry: Entry) -> str:
    if entry.kind in _CHAPTERS or not entry.entity:
        return ""
    return entry.same or ("" if entry.details else as_text(entry.headline))


def _set_apart(
    entries: list[Entry], title: Callable[[Entry], str], least: int
) -> tuple[list[Section], list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[title(entry)].append(entry)
    found = [
        Section(REPEATED, text, "", group)
        for text, group in groups.items()
        if text and len({entry.entity for entry in group}) >= least
    ]
    taken = {entry for section in found for entry in section.entries}
    return found, [entry for entry in entries if entry not in taken]


def _home(graph: MemoryGraph) -> str:
    """The namespace of most entities, if there is one. The rest are usually imported."""
    counts = Counter(map(family, filter(is_iri, {triple[0] for triple in graph.triples()})))
    return next((name for name, count in counts.items() if 2 * count > counts.total()), "")
