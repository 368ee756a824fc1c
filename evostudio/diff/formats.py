"""The formats that a comparison can be written in."""

from __future__ import annotations

import json
import re
from collections.abc import Callable

from evostudio.changes.operations import additions, deletions
from evostudio.changes.patch import write_patch
from evostudio.diff import notes
from evostudio.diff.comparison import Comparison
from evostudio.diff.entries import Entry, as_text
from evostudio.diff.sections import REPEATED
from evostudio.errors import InputError

_CONTROLS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_EXAMPLES = 3


def render(comparison: Comparison, format: str) -> str:
    if format not in _WRITERS:
        raise InputError(f"“{format}” is not a format; choose from {', '.join(_WRITERS)}")
    return _WRITERS[format](comparison)


def _text(comparison: Comparison) -> str:
    lines, names, numbers = [notes.totals(comparison)], comparison.names, comparison.numbers
    for section in comparison.sections:
        entries, repeated = section.entries, section.chapter == REPEATED
        aside = f" ({names.identifier(section.entity)})" if section.entity else ""
        if repeated:
            aside = f" (changes {numbers[entries[0]]}-{numbers[entries[-1]]}), such as"
        lines += ["", _one_line(section.title + aside)]
        for entry in entries[:_EXAMPLES] if repeated else entries:
            owner = f"{names(entry.entity)}: " if repeated and entry.entity else ""
            lines.append(f"{numbers[entry]:>5}. {_one_line(owner + as_text(entry.headline))}")
            lines += [f"{'':9}{_one_line(as_text(line))}" for line in entry.details]
    if comparison.displaced:
        lines += ["", notes.displacing(comparison)]
        lines += [f"{'':7}{_one_line(edit)}" for edit in comparison.displaced]
    return "\n".join([*lines, ""])


def _one_line(text: str) -> str:
    """Also keeps a file's text from sending commands to the terminal."""
    return _CONTROLS.sub(" ", text)


def _json(comparison: Comparison) -> str:
    def change(entry: Entry) -> dict[str, object]:
        return {
            "number": comparison.numbers[entry],
            "kind": entry.kind.value,
            "entity": entry.entity or None,
            "label": comparison.names(entry.entity) if entry.entity else None,
            **({"old": entry.former, "new": entry.entity} if entry.former else {}),
            "text": as_text(entry.headline),
            "details": list(map(as_text, entry.details + entry.minor)),
            "added": entry.added,
            "removed": entry.removed,
        }

    delta = comparison.delta
    counts = {"added": len(delta.added), "removed": len(delta.removed)}
    document = {**counts, "changes": list(map(change, comparison.entries))}
    return json.dumps(document, indent=2, ensure_ascii=False) + "\n"


def _patch(comparison: Comparison) -> str:
    return write_patch(deletions(comparison.delta.removed) + additions(comparison.delta.added))


def _triples(comparison: Comparison) -> str:
    added, removed, show = (
        comparison.delta.added,
        comparison.delta.removed,
        comparison.prefixes.show,
    )
    lines = [f"- {show(triple)}" for triple in removed] + [f"+ {show(triple)}" for triple in added]
    return "\n".join([f"{len(added):,} triples added, {len(removed):,} removed", *lines, ""])


_WRITERS: dict[str, Callable[[Comparison], str]] = {
    "text": _text,
    "markdown": notes.markdown,
    "html": notes.html,
    "json": _json,
    "patch": _patch,
    "triples": _triples,
}
