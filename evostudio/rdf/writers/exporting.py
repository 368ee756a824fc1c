"""Write a graph in any format, and say what the format could not carry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from evostudio.errors import InputError
from evostudio.progress import collector_paused
from evostudio.rdf import writers
from evostudio.rdf.blanks import canonical
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.reader import read_string
from evostudio.rdf.terms import Triple, has_blank, is_blank
from evostudio.rdf.writers import Format, owl
from evostudio.wording import counted

_OWL = {
    "owx": Format("OWL/XML", (".owx",), owl.xml),
    "ofn": Format("OWL functional syntax", (".ofn",), owl.functional),
}
FORMATS = writers.FORMATS | _OWL
_UNWRITTEN = {
    ".obo": "OBO format",
    ".omn": "Manchester syntax",
    ".nq": "N-Quads",
    ".trig": "TriG",
}
_SHOWN = 10


def format_for(path: Path | None) -> str:
    """The format that a file name suggests, or else Turtle. It must not suggest another one."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix if path else ""
    if suffix in _UNWRITTEN:
        cause = (
            f"{_UNWRITTEN[suffix]} can be read but not written; "
            f"choose another ending, or one of the formats {', '.join(FORMATS)}"
        )
        raise InputError(cause, path)
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes), "ttl")


def convert(triples: Iterable[Triple], prefixes: Mapping[str, str], format: str) -> tuple[str, str]:
    """The text of the graph, and a note on how that text reads back if not as the same graph."""
    if format not in FORMATS:
        raise InputError(f"“{format}” is not a format; choose from {', '.join(FORMATS)}")
    if format not in _OWL:
        return writers.serialize(triples, prefixes, format), ""
    with collector_paused():
        given = canonical(set(triples))
        text = _OWL[format].write(given, Prefixes(prefixes))
        returned = canonical(read_string(text).triples)
    lost, gained = _only_in(given, returned), _only_in(returned, given)
    names, lines = Prefixes(prefixes), []
    if lost:
        count = counted(len(lost), "triple")
        lines += [f"{_OWL[format].title} cannot carry {count} exactly; Turtle can:"]
        lines += _shown(lost, names)
    if gained:
        lines += [f"Reading the file back gives {counted(len(gained), 'other triple')}:"]
        lines += _shown(gained, names)
    return text, "\n".join(lines)


def _only_in(one: list[Triple], other: list[Triple]) -> list[Triple]:
    """A change renames every blank node of its group, so look for the triples that caused it."""
    missing, extra = sorted(set(one) - set(other)), set(other) - set(one)
    spare = Counter(map(_unlabelled, filter(has_blank, extra)))
    causes = []
    for triple in missing:
        spare[_unlabelled(triple)] -= 1
        if spare[_unlabelled(triple)] < 0:
            causes.append(triple)
    # With no cause on either side, the same statements are only linked up differently.
    return causes or (missing if len(missing) == len(extra) else [])


def _unlabelled(triple: Triple) -> Triple:
    s, p, o = ("[]" if is_blank(term) else term for term in triple)
    return s, p, o


def _shown(triples: list[Triple], names: Prefixes) -> list[str]:
    lines = sorted(names.show(_unlabelled(triple)) for triple in triples)
    shown = [f"  {line if len(line) <= 200 else f'{line[:200]}…'}" for line in lines[:_SHOWN]]
    return shown + [f"  and {len(lines) - _SHOWN:,} more"] * (len(lines) > _SHOWN)
