"""One graph as sorted lines under labels, for a line-based tool such as git to compare."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from evostudio.diff.axioms import Unit, gather
from evostudio.diff.entries import as_text
from evostudio.diff.spelling import Names, Speller
from evostudio.ontology.graphs import MemoryGraph
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple, is_literal

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_CORE = tuple(f"<{v.PREFIXES[name]}" for name in ("rdf", "rdfs", "owl"))


def listing(triples: Iterable[Triple]) -> str:
    """The same text for the same graph, whatever its syntax, order, prefixes or blank labels."""
    ground, groups = blanks.separate(triples)
    groups = blanks.match(groups)
    graph = MemoryGraph(sorted(ground + blanks.flatten(groups)))
    names = Names(MemoryGraph([]), graph, Prefixes({}), "en")
    speller = Speller(graph, names)
    lines: dict[Term, list[str]] = defaultdict(list)
    for subject, predicate, value in ground:
        lines[subject].append(f"{_title(names, predicate)}: {_term(names, value)}")
    for group in groups:
        [axiom] = gather([Unit(group.triples, sorted(group.triples))]).values()
        notes = f" ({as_text(speller.notes(axiom.notes))})" if axiom.notes else ""
        # Words leave things out, and the hash shows a change in those.
        text = f"{as_text(speller.statement(axiom.head))}{notes}  #{group.key[:6]}"
        lines[axiom.entity].append(text)
    text_lines = []
    for entity in sorted(lines):  # By IRI, so that a new label moves nothing.
        text_lines.append(_term(names, entity) if entity else "General axioms")
        text_lines += [f"    {line}" for line in sorted(lines[entity])]
    return printable(text_lines)


def printable(lines: Iterable[str]) -> str:
    """Lines that send no commands to a terminal."""
    escaped = (_CONTROLS.sub(lambda found: ascii(found[0])[1:-1], line) for line in lines)
    return "".join(f"{line}\n" for line in escaped)


def _title(names: Names, predicate: Term) -> str:
    title = names.title(predicate)
    return title if predicate.startswith(_CORE) else f"{title} ({names.identifier(predicate)})"


def _term(names: Names, term: Term) -> str:
    if is_literal(term):
        text, _, datatype = term.rpartition('"^^')
        return f'{text}"^^{names.identifier(datatype)}' if text and term[-1] == ">" else term
    name, identifier = names(term), names.identifier(term)
    return identifier if name == identifier or term.startswith(_CORE) else f"{name} ({identifier})"
