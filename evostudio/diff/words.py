"""Which words differ between two texts."""

from __future__ import annotations

import re
from collections import Counter
from difflib import SequenceMatcher
from html import unescape
from itertools import product

from evostudio.diff.entries import Line, Span
from evostudio.rdf.terms import Literal, Term, is_literal, split_literal

_TOKEN = re.compile(r"\w+|\s+|.")
_MARKUP = re.compile(r"</?[a-zA-Z][^<>]*>|(?<=\])\([^()\s]*\)|\\n|[\s\[\]*`_\\]")
_MOST_PAIRS = 2500
_CONTEXT = 16
"""Tokens kept on each side of a change."""
_MOST_TOKENS = 3000
"""Beyond this, matching takes seconds, and the differing middle counts as replaced."""


def similarity(old: str, new: str) -> float:
    """The share of words that two texts have in common."""
    a, b = (set(re.findall(r"\w+", text.casefold())) for text in (old, new))
    return len(a & b) / len(a | b) if a or b else 1


def without_markup(text: str) -> str:
    """What stays of a text when it is converted between HTML and Markdown."""
    return _MARKUP.sub("", unescape(text))


def successors(old: list[Term], new: list[Term]) -> list[tuple[int, int]]:
    """Which new value replaced which old one: the most alike, or the only one in its language."""
    if len(old) * len(new) > _MOST_PAIRS:
        return []
    before, after = (
        [split_literal(t) if is_literal(t) else Literal(t[1:-1]) for t in s] for s in (old, new)
    )
    languages = Counter(value.language for value in before + after)
    scored = []
    for (i, a), (j, b) in product(enumerate(before), enumerate(after)):
        # Identifiers and addresses share most of their parts without being related.
        score = 2 if a.text == b.text else similarity(a.text, b.text) if " " in a.text else 0
        alone = a.language == b.language and languages[a.language] == 2
        if score > 0.5 or alone or (len(old) == len(new) == 1 and not (a.language and b.language)):
            scored.append((-score, i, j))
    chosen: dict[int, int] = {}
    for _, i, j in sorted(scored):
        if i not in chosen and j not in chosen.values():
            chosen[i] = j
    return list(chosen.items())


def word_diff(old: str, new: str) -> Line:
    """Spans that spell `old` without the new ones, and `new` without the old ones."""
    a, b = _TOKEN.findall(old), _TOKEN.findall(new)
    start = _shared(a, b)
    end = _shared(a[start:][::-1], b[start:][::-1])
    head, tail = "".join(a[:start]), "".join(a[len(a) - end :])
    a, b = a[start : len(a) - end], b[start : len(b) - end]
    matcher = SequenceMatcher(str.isspace, a, b, autojunk=False)
    blocks = matcher.get_matching_blocks()[:-1] if len(a) + len(b) <= _MOST_TOKENS else []
    spans, i, j = [Span(head)], 0, 0
    for x, y, size in blocks:
        kept = "".join(a[x : x + size])
        if len(kept.strip()) > 3:  # A shared "a" or "of" would only chop a rewritten phrase up.
            spans += [*_replaced(a[i:x], b[j:y]), Span(kept)]
            i, j = x + size, y + size
    return [span for span in (*spans, *_replaced(a[i:], b[j:]), Span(tail)) if span.text]


def shortened(spans: Line) -> Line:
    """A word difference without the long stretches that did not change."""
    found = []
    for index, span in enumerate(spans):
        tokens = _TOKEN.findall(span.text)
        head = tokens[:_CONTEXT] if index else []
        tail = tokens[-_CONTEXT:] if index < len(spans) - 1 else []
        if not span.style and len(tokens) > len(head) + len(tail) + _CONTEXT:
            parts = "".join(head).rstrip(), "…", "".join(tail).lstrip()
            span = Span(" ".join(filter(None, parts)))
        found.append(span)
    return found


def _shared(a: list[str], b: list[str]) -> int:
    pairs = enumerate(zip(a, b, strict=False))
    return next((index for index, (x, y) in pairs if x != y), min(len(a), len(b)))


def _replaced(old: list[str], new: list[str]) -> Line:
    return [Span("".join(old), style="old"), Span("".join(new), style="new")]
