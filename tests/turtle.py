"""Small graphs written in Turtle."""

from evostudio.rdf import vocabulary
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_file, read_string
from evostudio.time.parsing import parse_element

EX = "http://example.org/"
PREFIXES = "".join(
    f"@prefix {name}: <{space}> . " for name, space in (vocabulary.PREFIXES | {"": EX}).items()
)


def ex(name):
    return f"<{EX}{name}>"


def triples(text):
    return read_string(PREFIXES + text).triples


def shape(graph):
    """What isomorphic graphs have in common. Takes Turtle, a path or triples."""
    if isinstance(graph, str):
        graph = triples(graph)
    elif hasattr(graph, "is_file"):
        graph = read_file(graph).triples
    return set(canonical(graph))


def when(text):
    return parse_element(text, 3)
