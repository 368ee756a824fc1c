"""Say what happened to each entity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from evostudio.diff import roles
from evostudio.diff.axioms import Axiom, Key
from evostudio.diff.entries import Entry, Kind, Line, Span, as_text, joined
from evostudio.diff.spelling import Names, Speller
from evostudio.diff.words import shortened, similarity, successors, without_markup, word_diff
from evostudio.ontology.graphs import MemoryGraph
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank, is_literal, local_name, split_literal

_ORDER = list(Kind)
_LONG_TEXT = 40
_LINKS = {Kind.MOVED: "parent", Kind.DOMAIN: "domain", Kind.RANGE: "range"}


class Wording:
    def __init__(self, old: MemoryGraph, new: MemoryGraph, names: Names) -> None:
        self._old, self._new, self._names = Speller(old, names), Speller(new, names), names
        self._kind = roles.Roles(old, new).kind

    def entries(self, removed: dict[Key, Axiom], added: dict[Key, Axiom]) -> Iterator[Entry]:
        """Each axiom goes into exactly one entry."""
        by_entity: dict[Term, tuple[list[Axiom], list[Axiom]]] = defaultdict(lambda: ([], []))
        for key in sorted({*removed, *added}):
            old, new = removed.get(key), added.get(key)
            [axiom, *_] = sides = [side for side in (old, new) if side]
            lasts = self._exists(self._old, axiom.entity) == self._exists(self._new, axiom.entity)
            if lasts and sum(side.stated for side in sides) != 1:
                yield self._annotated(old, new)
            else:
                by_entity[axiom.entity][0].extend([old] if old else [])
                by_entity[axiom.entity][1].extend([new] if new else [])
        for entity, (gone, come) in by_entity.items():
            if not self._exists(self._old, entity) and self._exists(self._new, entity):
                yield self._whole(Kind.CREATED, entity, gone, come)
            elif not self._exists(self._new, entity) and self._exists(self._old, entity):
                yield self._whole(Kind.DELETED, entity, gone, come)
            else:
                yield from self._edited(entity, gone, come)

    @staticmethod
    def _exists(side: Speller, entity: Term) -> bool:
        return not entity or any(side.graph.triples(entity))

    def _whole(self, kind: Kind, entity: Term, gone: list[Axiom], come: list[Axiom]) -> Entry:
        is_new = kind is Kind.CREATED
        side, axioms = (self._new, come) if is_new else (self._old, gone)
        details: list[Line] = []
        minor: list[Line] = []
        for axiom in sorted(axioms, key=lambda a: _ORDER.index(self._leading(a))):
            _, predicate, value = axiom.head
            role = self._kind(axiom.head)
            obvious = role is Kind.RELABELLED or (
                predicate == v.TYPE and value in roles.DECLARATIONS
            )
            telling = not obvious and (role is not Kind.ANNOTATION or roles.retires(axiom.head))
            (details if is_new and telling else minor).append(side.statement(axiom.head))
        headline = [Span(f"{'New' if is_new else 'Deleted'} {roles.noun(side.graph, entity)}")]
        entry = _entry(kind, headline, gone, come)
        return replace(entry, details=tuple(details), minor=tuple(minor))

    def _leading(self, axiom: Axiom) -> Kind:
        """A new entity's definition is read first."""
        kind = self._kind(axiom.head)
        return Kind.CREATED if kind is Kind.DEFINITION else kind

    def _edited(self, entity: Term, gone: list[Axiom], come: list[Axiom]) -> Iterator[Entry]:
        was_retired = entity and any(map(roles.retires, self._old.graph.triples(entity)))
        if entity and not was_retired and any(roles.retires(axiom.head) for axiom in come):
            yield self._obsoleted(gone, come)
            return
        recast, gone, come = self._recast(gone, come)
        yield from recast
        groups: dict[tuple[Kind, Term], tuple[list[Axiom], list[Axiom]]] = {}
        for side, axioms in enumerate((gone, come)):
            for axiom in axioms:
                key = self._kind(axiom.head), axiom.head[1]
                groups.setdefault(key, ([], []))[side].append(axiom)
        for (kind, predicate), (old, new) in groups.items():
            if kind is Kind.AXIOM_ADDED:
                yield from self._axioms(old, new)
            elif kind in _LINKS:
                yield self._relinked(kind, old, new)
            else:
                yield from self._annotations(kind, predicate, old, new)

    def _recast(
        self, gone: list[Axiom], come: list[Axiom]
    ) -> tuple[list[Entry], list[Axiom], list[Axiom]]:
        """Entries for what is only said in another way, and the axioms that are left."""
        waiting = defaultdict(list)
        for axiom in come if gone else ():
            waiting[self._gist(self._new, axiom)].append(axiom)
        pairs = [
            (old, twins.pop()) for old in gone if (twins := waiting[self._gist(self._old, old)])
        ]
        entries = []
        for old, new in pairs:
            same = "Rule rewritten with the same conditions and conclusions"
            line = [Span(f"{same}: "), *self._new.statement(new.head)[1:]]
            if new.head[1]:
                before, after = (self._names.identifier(axiom.head[1]) for axiom in (old, new))
                same = f"Given with {after} instead of {before}"
                line = [Span(f"{same}: "), *self._new.value(new.head)]
            entries.append(replace(_entry(Kind.ANNOTATION, line, [old], [new]), same=same))
        taken = {id(axiom) for pair in pairs for axiom in pair}
        gone, come = ([a for a in side if id(a) not in taken] for side in (gone, come))
        return entries, gone, come

    def _gist(self, side: Speller, axiom: Axiom) -> Hashable:
        """Equal for a rule in another order, and for a value under a property of the same name."""
        subject, predicate, value = axiom.head
        if not predicate and side.is_rule(subject):
            return tuple(side.statement(axiom.head))
        if self._kind(axiom.head) is Kind.ANNOTATION and not is_blank(value):
            return local_name(predicate), value
        return id(axiom)

    def _obsoleted(self, gone: list[Axiom], come: list[Axiom]) -> Entry:
        """Retiring a term strips its axioms and marks its texts, and all that is one decision."""
        heirs = [axiom for axiom in come if axiom.head[1] in roles.REPLACED_BY]
        headline = [Span("Obsoleted")]
        if heirs:
            headline += [Span(", replaced by "), *self._values(self._new, heirs)]
        minor = [[Span("removed "), *self._old.statement(axiom.head)] for axiom in gone]
        minor += [[Span("added "), *self._new.statement(axiom.head)] for axiom in come]
        return replace(_entry(Kind.OBSOLETED, headline, gone, come), minor=tuple(minor))

    def _axioms(self, gone: list[Axiom], come: list[Axiom]) -> Iterator[Entry]:
        for axiom in gone:
            line = [Span("Removed "), *self._old.statement(axiom.head), *_notes(self._old, axiom)]
            yield _entry(Kind.AXIOM_REMOVED, line, [axiom], [])
        for axiom in come:
            line = [Span("Added "), *self._new.statement(axiom.head), *_notes(self._new, axiom)]
            yield _entry(Kind.AXIOM_ADDED, line, [], [axiom])

    def _relinked(self, kind: Kind, gone: list[Axiom], come: list[Axiom]) -> Entry:
        if gone and come:
            verb = "Moved" if kind is Kind.MOVED else f"Changed {_LINKS[kind]}"
            line = self._from_to(verb, gone, come)
        else:
            values = self._values(self._new, come) or self._values(self._old, gone)
            line = [Span(f"{'Added' if come else 'Removed'} {_LINKS[kind]}: "), *values]
        return _entry(kind, line, gone, come)

    def _annotations(
        self, kind: Kind, predicate: Term, gone: list[Axiom], come: list[Axiom]
    ) -> Iterator[Entry]:
        title = "definition" if kind is Kind.DEFINITION else self._names.title(predicate)
        values = ([axiom.head[2] for axiom in side] for side in (gone, come))
        pairs = [(gone[i], come[j]) for i, j in successors(*values)]
        for old, new in pairs:
            yield self._reworded(kind, title, old, new)
        paired = {id(axiom) for pair in pairs for axiom in pair}
        for side, verb, axioms in ((self._old, "Removed", gone), (self._new, "Added", come)):
            rest = [axiom for axiom in axioms if id(axiom) not in paired]
            if not rest:
                continue
            lines = [side.value(axiom.head) + _notes(side, axiom) for axiom in rest]
            what, listed = f"{verb} {title}", joined(lines)
            removed, added = ([], rest) if side is self._new else (rest, [])
            entry = _entry(kind, [Span(f"{what}: "), *listed], removed, added)
            if rest[1:] and len(as_text(listed)) > 2 * _LONG_TEXT:
                headline = [Span(f"{what}: {len(rest)} values")]
                entry = replace(entry, headline=headline, details=tuple(lines))
            yield replace(entry, similar=what if kind is Kind.ANNOTATION else "")

    def _reworded(self, kind: Kind, title: str, old: Axiom, new: Axiom) -> Entry:
        verb = "Relabelled" if kind is Kind.RELABELLED else f"Changed {title}"
        line, same = self._from_to(verb, [old], [new]), ""
        if old.head[2][1:-1] == new.head[2][1:-1] and old.head[2][0] != new.head[2][0]:
            form = "text instead of an IRI" if is_literal(new.head[2]) else "an IRI instead of text"
            line = [Span(f"Same {title}, now {form}: "), *self._new.value(new.head)]
        elif is_literal(old.head[2]) and is_literal(new.head[2]):
            a, b = split_literal(old.head[2]), split_literal(new.head[2])
            if a.text == b.text:
                line = [Span(f"Same {title}, now {_form(*b[1:])} instead of {_form(*a[1:])}")]
            elif a.text.split() == b.text.split():
                line = [Span(f"Changed only white space in the {title}")]
            elif len(a.text + b.text) > 2 * _LONG_TEXT and similarity(a.text, b.text) > 0.3:
                words = word_diff(a.text, b.text)
                line = [Span(f"{verb}: "), *shortened(words)]
                edits = dict.fromkeys(as_text([span]) for span in words if span.style)
                same = f"{verb}: {' '.join(edits)}"
            if a.text.split() != b.text.split() and without_markup(a.text) == without_markup(
                b.text
            ):
                same = f"Changed only markup or link targets in the {title}"
        if self._old.notes(old.notes) != self._new.notes(new.notes):
            line += _notes(self._new, new)
        similar = verb if kind is Kind.ANNOTATION else ""
        return replace(_entry(kind, line, [old], [new]), same=same, similar=similar)

    def _annotated(self, old: Axiom | None, new: Axiom | None) -> Entry:
        """The axiom stays, and what is said about it changed."""
        gone, come = [old] if old else [], [new] if new else []
        side, axiom = (self._new, come[0]) if come else (self._old, gone[0])
        before, after = (
            {as_text(line): line for a in axioms for line in (speller.notes([n]) for n in a.notes)}
            for speller, axioms in ((self._old, gone), (self._new, come))
        )
        details = [[Span("removed "), *before[text]] for text in sorted(before.keys() - after)]
        details += [[Span("added "), *after[text]] for text in sorted(after.keys() - before)]
        what = "Changed annotations on" if details else "Written differently, with the same words:"
        statement = [span._replace(text=_clipped(span.text)) for span in side.statement(axiom.head)]
        entry = _entry(Kind.ANNOTATION, [Span(f"{what} "), *statement], gone, come)
        similar = "Changed annotations on an axiom" if details else "Axiom written differently"
        return replace(entry, details=tuple(details), similar=similar)

    def _from_to(self, verb: str, gone: list[Axiom], come: list[Axiom]) -> Line:
        before, after = self._values(self._old, gone), self._values(self._new, come)
        if as_text(before) == as_text(after):
            before, after = self._identified(before), self._identified(after)
        return [Span(f"{verb} from "), *before, Span(" to "), *after]

    def _identified(self, line: Line) -> Line:
        """For namesakes, which their labels cannot tell apart."""
        name = self._names.identifier
        return [s._replace(text=f"{s.text} ({name(s.entity)})") if s.entity else s for s in line]

    @staticmethod
    def _values(side: Speller, axioms: Iterable[Axiom]) -> Line:
        return joined(sorted((side.value(axiom.head) for axiom in axioms), key=as_text))


def _entry(kind: Kind, headline: Line, gone: Sequence[Axiom], come: Sequence[Axiom]) -> Entry:
    removed, added = ([t for axiom in side for t in axiom.triples] for side in (gone, come))
    return Entry(kind, (come or gone)[0].entity, headline, removed, added)


def _notes(side: Speller, axiom: Axiom) -> Line:
    spans = [Span(" ("), *side.notes(axiom.notes), Span(")")] if axiom.notes else []
    return [span._replace(style="aside") for span in spans]


def _form(language: str, datatype: Term) -> str:
    return f"tagged {language}" if language else local_name(datatype) if datatype else "plain"


def _clipped(text: str) -> str:
    return text if len(text) <= 2 * _LONG_TEXT else f"{text[: 2 * _LONG_TEXT]}…{text[-1]}"
