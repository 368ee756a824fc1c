"""Find the one triple that a line of Turtle names."""

from __future__ import annotations

from evostudio.errors import InputError
from evostudio.files.grammar import parse
from evostudio.query.statements.matching import filled, is_open, solutions
from evostudio.query.statements.patterns import PatternReader
from evostudio.query.statements.script import GRAMMAR
from evostudio.query.terms import TermReader
from evostudio.rdf.terms import Triple
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import ALWAYS


def stored_triple(snapshot: Snapshot, text: str) -> Triple:
    """`ex:a ex:b "c"`, or `ex:a ex:b [ … ]` with enough between the brackets to fit one node."""
    reader = TermReader(snapshot.prefixes.namespaces, snapshot.store.catalog.base())
    try:
        patterns = PatternReader(reader)(parse(GRAMMAR, "single", text))
    except InputError as error:
        raise InputError(f"in the triple “{text.strip()}”: {error.cause}") from error
    if any(not is_open(subject) for subject, _, _ in patterns[:-1]):
        raise InputError(f"“{text.strip()}” is several triples; give one")
    if not any(map(is_open, patterns[-1])):
        return patterns[-1]
    found = {filled(patterns[-1], b) for b, _ in solutions(snapshot, patterns, [], ALWAYS)}
    if len(found) != 1:
        raise InputError(f"“{text.strip()}” must fit one triple, but fits {len(found):,}")
    return found.pop()
