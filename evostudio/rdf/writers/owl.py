"""Write OWL/XML and functional syntax: an axiom at a time, grouped by kind and sorted."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from evostudio.errors import InputError
from evostudio.rdf.owl.from_rdf import from_triples
from evostudio.rdf.owl.model import ENTITIES, ROLE, Node, Ontology, Part, with_roles
from evostudio.rdf.owl.names import STANDARD
from evostudio.rdf.plain_xml import NOT_XML, escape_attribute, escape_text
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri, is_literal, split_literal

_ORDER = {name: at for at, name in enumerate(dict.fromkeys(["Import", "Annotation", *ROLE]))}


def functional(triples: list[Triple], prefixes: Prefixes) -> str:
    ontology = from_triples(triples)
    body = _sorted(ontology, lambda node: _functional(node, prefixes))
    head = "".join(f"Prefix({name}:=<{ns}>)\n" for name, ns in prefixes.to_declare().items())
    return f"{head}\nOntology({' '.join(ontology.names)}\n{body})\n".lstrip()


def xml(triples: list[Triple], prefixes: Prefixes) -> str:
    ontology = from_triples(triples)
    body = _sorted(ontology, lambda node: "\n".join(_xml(node, "content", prefixes, "  ")))
    names = zip(("ontologyIRI", "versionIRI"), ontology.names, strict=False)
    root = "".join(_attribute(key, name[1:-1]) for key, name in names)
    head = "".join(
        f"  <Prefix{_attribute('name', name)}{_attribute('IRI', namespace)}/>\n"
        for name, namespace in prefixes.to_declare().items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<Ontology xmlns="{STANDARD["owl"]}"{root}>\n{head}{body}</Ontology>\n'
    )


def _sorted(ontology: Ontology, spell: Callable[[Node], str]) -> str:
    """Annotating an axiom does not move it."""

    def entry(node: Node) -> tuple[int, str, str]:
        text = spell(node)
        bare = spell(Node(node.name, node.parts)) if node.annotations else text
        return _ORDER[node.name], bare, text

    return "".join(f"{text}\n" for _, _, text in sorted(map(entry, ontology.content)))


def _functional(part: Part, prefixes: Prefixes) -> str:
    if isinstance(part, Node):
        if part.name == "Import":
            return f"Import({part.parts[0]})"
        inner = " ".join([_functional(p, prefixes) for p in (*part.annotations, *part.parts)])
        if part.name == "FacetRestriction":
            return inner
        return f"({inner})" if part.name.endswith("Keys") else f"{part.name}({inner})"
    if not is_literal(part):
        return prefixes.shorten(part)
    text, language, datatype = split_literal(part)
    quoted = text.replace("\\", "\\\\").replace('"', '\\"')
    suffix = f"@{language}" if language else datatype and f"^^{prefixes.shorten(datatype)}"
    return f'"{quoted}"{suffix}'


def _xml(part: Part, role: str, prefixes: Prefixes, indent: str) -> Iterator[str]:
    if isinstance(part, str):
        yield indent + _leaf(part, role, prefixes)
        return
    name, inner, attribute = part.name, list(with_roles(part)), ""
    if name == "Import":
        yield f"{indent}<Import>{escape_text(str(part.parts[0])[1:-1])}</Import>"
        return
    if name.endswith("Keys"):
        yield from (line for key in inner for line in _xml(*key, prefixes, indent))
        return
    if name.endswith("Cardinality"):
        attribute = _attribute("cardinality", str(inner.pop(0)[0]))
    elif name in ("FacetRestriction", "BuiltInAtom", "Variable"):
        key = "facet" if name == "FacetRestriction" else "IRI"
        attribute = _attribute(key, str(inner.pop(0)[0])[1:-1])
    elif ROLE[name] == "entity":
        attribute = _named(str(inner.pop(0)[0]), prefixes)
    inner = [*((annotation, "annotation") for annotation in part.annotations), *inner]
    yield f"{indent}<{name}{attribute}{'' if inner else '/'}>"
    if inner:
        yield from (line for child in inner for line in _xml(*child, prefixes, f"{indent}  "))
        yield f"{indent}</{name}>"


def _leaf(term: Term, role: str, prefixes: Prefixes) -> str:
    if is_blank(term):
        return f"<AnonymousIndividual{_attribute('nodeID', term[2:])}/>"
    if is_iri(term):
        if role in ENTITIES:
            return f"<{ENTITIES[role]}{_named(term, prefixes)}/>"
        short = prefixes.shorten(term)
        tag, text = ("IRI", term[1:-1]) if short == term else ("AbbreviatedIRI", short)
        return f"<{tag}>{escape_text(text)}</{tag}>"
    text, language, datatype = split_literal(term)
    if NOT_XML.search(text):
        raise InputError(f"XML cannot hold the control character in {term[:80]}; use Turtle")
    attribute = _attribute("xml:lang", language) if language else ""
    attribute += _attribute("datatypeIRI", datatype[1:-1]) if datatype else ""
    return f"<Literal{attribute}>{escape_text(text)}</Literal>"


def _named(term: Term, prefixes: Prefixes) -> str:
    short = prefixes.shorten(term)
    return _attribute("IRI", term[1:-1]) if short == term else _attribute("abbreviatedIRI", short)


def _attribute(key: str, value: str) -> str:
    return f' {key}="{escape_attribute(value)}"'
