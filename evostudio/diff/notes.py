"""Release notes, in Markdown and in HTML. Both lay out one outline."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from html import escape
from itertools import groupby

from evostudio.diff.comparison import Comparison
from evostudio.diff.entries import Kind, Line, Span, joined
from evostudio.diff.sections import REPEATED, Section
from evostudio.wording import counted

Block = tuple[str | int, Line]
"""A line under its HTML tag, or at its depth in a list."""

_SUMMARY = {
    Kind.CREATED: ("new entity", "new entities"),
    Kind.DELETED: ("entity deleted", "entities deleted"),
    Kind.OBSOLETED: ("entity obsoleted", "entities obsoleted"),
    Kind.RENAMED: ("IRI changed", "IRIs changed"),
    Kind.RELABELLED: ("change to a label", "changes to labels"),
    Kind.MOVED: ("move in the hierarchy", "moves in the hierarchy"),
    Kind.DEFINITION: ("change to a definition", "changes to definitions"),
    Kind.SYNONYM: ("change to synonyms", "changes to synonyms"),
    Kind.DOMAIN: ("domain changed", "domains changed"),
    Kind.RANGE: ("range changed", "ranges changed"),
    Kind.AXIOM_REMOVED: ("axiom removed", "axioms removed"),
    Kind.AXIOM_ADDED: ("axiom added", "axioms added"),
    Kind.ANNOTATION: ("change to other annotations", "changes to other annotations"),
    Kind.EVOLUTION: ("change to an evolution edge", "changes to evolution edges"),
    Kind.LIFESPAN: ("lifespan changed", "lifespans changed"),
}
_EXAMPLES = 12
_MARKUP = re.compile(r"[\\`*\[\]<>~|&$]|(?<!\S)#|(?<![^\W_])_|_(?![^\W_])")
_STYLE = """:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
body > ul > li { margin: .4em 0 } li { overflow-wrap: anywhere } small { opacity: .75 }
del { background: #e5484d33 } ins { background: #30a46c33 }"""


def totals(comparison: Comparison) -> str:
    entries = comparison.entries
    if not entries:
        return "No changes."
    added, removed = sum(len(e.added) for e in entries), sum(len(e.removed) for e in entries)
    triples = f"{counted(added, 'triple')} added, {removed:,} removed"
    return f"{counted(len(entries), 'change')} ({triples})."


def displacing(comparison: Comparison) -> str:
    edits = counted(len(comparison.displaced), "edit")
    return f"The file also disagrees with {edits} of other dates, to be kept or dropped on import:"


def markdown(comparison: Comparison) -> str:
    lines = []
    for place, line in _outline(comparison):
        text = "".join(map(_markdown_span, line))
        if isinstance(place, int):
            # A text that starts like a list item would open a list of its own.
            text = re.sub(r"^(\d*)([-+.)])", r"\1\\\2", text.lstrip())
            lines.append(f"{'  ' * place}- {text}\n")
        else:
            lines.append(f"\n{ {'h1': '# ', 'h2': '## ', 'p': ''}[place] }{text}\n\n")
    return re.sub(r"\n{3,}", "\n\n", "".join(lines)).strip() + "\n"


def html(comparison: Comparison) -> str:
    parts, depth = [], -1
    for place, line in _outline(comparison):
        text, level = "".join(map(_html_span, line)), place if isinstance(place, int) else -1
        parts.append("</li></ul>" * (depth - level))
        if isinstance(place, int):
            parts.append(f"{'<ul>' if level > depth else '</li>'}\n<li>{text}")
        else:
            parts.append(f"\n<{place}>{text}</{place}>\n")
        depth = level
    body = "".join(parts) + "</li></ul>" * (depth + 1)
    head = f'<meta charset="utf-8"><title>{escape(comparison.title)}</title><style>{_STYLE}</style>'
    return (
        f'<!DOCTYPE html>\n<html lang="en">\n<head>{head}</head>\n<body>{body}\n</body>\n</html>\n'
    )


def _outline(comparison: Comparison) -> Iterator[Block]:
    yield "h1", [Span(comparison.title)]
    yield "p", [Span(totals(comparison))]
    yield from _summary(comparison)
    for chapter, sections in groupby(comparison.sections, lambda section: section.chapter):
        yield "h2", [Span(chapter)]
        for section in sections:
            yield from (_repeated if chapter == REPEATED else _entity)(section, comparison)


def _summary(comparison: Comparison) -> Iterator[Block]:
    repeated = [section for section in comparison.sections if section.chapter == REPEATED]
    listed = [
        (e.kind, s.outside) for s in comparison.sections if s.chapter != REPEATED for e in s.entries
    ]
    for kind, nouns in _SUMMARY.items():
        places = Counter(place for other, place in listed if other is kind)
        if places:
            shares = [
                Span(f" ({number:,} outside {home})" if places[""] else f" (outside {home})")
                for home, number in places.items()
                if home
            ]
            yield 0, [Span(counted(places.total(), *nouns)), *shares]
    moves = [section for section in repeated if section.entries[0].kind is Kind.RENAMED]
    for section in moves:
        yield 0, [Span(f"{section.title} ({len(section.entries):,} entities)")]
    if others := sum(len(section.entries) for section in repeated if section not in moves):
        yield 0, [Span(f"{others:,} changes that repeat over many entities, listed at the end")]


def _entity(section: Section, comparison: Comparison) -> Iterator[Block]:
    depth = 1 if section.entity else 0
    if section.entity:
        identifier = comparison.names.identifier(section.entity)
        name = [Span(section.title, section.entity, "keyword")]
        if section.title not in (
            identifier,
            "" if section.outside else identifier.partition(":")[2],
        ):
            name.append(Span(f" ({identifier})", style="aside"))
        first, *others = section.entries
        if not others:
            yield 0, [*name, Span(": "), *first.headline]
            yield from ((1, line) for line in first.details)
            return
        yield 0, name
    for entry in section.entries:
        yield depth, entry.headline
        yield from ((depth + 1, line) for line in entry.details)


def _repeated(section: Section, comparison: Comparison) -> Iterator[Block]:
    entities = list(dict.fromkeys(entry.entity for entry in section.entries if entry.entity))
    names = joined([Span(comparison.names(entity), entity)] for entity in entities[:_EXAMPLES])
    more = len(entities) - _EXAMPLES
    yield 0, [Span(section.title), Span(f" ({len(entities):,} entities)", style="aside")]
    yield 1, names + [Span(f" and {more:,} more")] * (more > 0)


def _markdown_span(span: Span) -> str:
    text = _MARKUP.sub(r"\\\g<0>", re.sub(r"\s+", " ", span.text))
    if span.entity:
        mark = "**" if span.style == "keyword" else "*"
        return f"{mark}{text}{mark}" if text.strip() else text
    # Markdown's own marks do not work beside punctuation or inside a word.
    tag = {"old": "del", "new": "ins"}.get(span.style)
    return f"<{tag}>{text}</{tag}>" if tag else text


def _html_span(span: Span) -> str:
    text = escape(span.text)
    if span.entity.startswith(("<http://", "<https://")):
        text = f'<a href="{escape(span.entity[1:-1])}">{text}</a>'
    tag = {"old": "del", "new": "ins", "keyword": "b", "aside": "small"}.get(span.style)
    return f"<{tag}>{text}</{tag}>" if tag else text
