"""The IRIs that OBO's identifiers and tags stand for."""

from __future__ import annotations

from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.names import STANDARD
from evostudio.rdf.owl.obo_clauses import Stanza
from evostudio.rdf.terms import Term, iri

OBO, OBO_IN_OWL = v.term("obo:")[1:-1], v.term("oio:")[1:-1]
SCOPES = {scope.upper(): f"has{scope}Synonym" for scope in ("Exact", "Narrow", "Broad", "Related")}
_RDFS = ("seeAlso", "isDefinedBy")  # The OWL API writes these two without their prefix.
_TAGS = {
    "name": "rdfs:label",
    "comment": "rdfs:comment",
    "remark": "rdfs:comment",
    "def": "obo:IAO_0000115",
    "is_obsolete": "owl:deprecated",
    "replaced_by": "obo:IAO_0100001",
    "is_anti_symmetric": "obo:IAO_0000427",
    "expand_expression_to": "obo:IAO_0000424",
    "expand_assertion_to": "obo:IAO_0000425",
    "xref": "oio:hasDbXref",
    "alt_id": "oio:hasAlternativeId",
    "subset": "oio:inSubset",
    "namespace": "oio:hasOBONamespace",
    "format-version": "oio:hasOBOFormatVersion",
}


class Identifiers:
    def __init__(self, header: Stanza, stanzas: list[Stanza], base: str) -> None:
        self.prefixes = {"obo": OBO, "oboInOwl": OBO_IN_OWL}
        self.prefixes |= {clause.word(): clause.word(1) for clause in header.all("idspace")}
        name = header.first("ontology")
        self._local = f"{(name if '://' in name else OBO + name) if name else base.rstrip('#')}#"
        self.shorthands: dict[str, str] = {}
        """Relations such as `part_of`, and the full identifiers that their xrefs give them."""
        for stanza in stanzas:
            if stanza.kind == "Typedef" and ":" not in (short := stanza.first("id")):
                full = [c.word() for c in stanza.all("xref") if ":" in c.word()]
                preferred = [name for name in full if name.startswith(("BFO:", "RO:"))]
                if full:
                    self.shorthands[short] = (preferred or full)[0]
        self._terms: dict[str, Term] = {}

    def __call__(self, name: str) -> Term:
        if name not in self._terms:
            self._terms[name] = iri(self._address(self.shorthands.get(name, name)))
        return self._terms[name]

    def tag(self, tag: str) -> Term:
        """The annotation property for a tag or a qualifier."""
        if tag in _RDFS:
            return self(tag)
        if tag in _TAGS:
            return v.term(_TAGS[tag])
        return self(tag if ":" in tag else OBO_IN_OWL + tag)

    def _address(self, name: str) -> str:
        prefix, colon, local = name.partition(":")
        if not colon:
            return (STANDARD["rdfs"] if name in _RDFS else self._local) + name
        if local.startswith("//") or prefix in ("urn", "mailto"):
            return name
        if namespace := self.prefixes.get(prefix) or STANDARD.get(prefix):
            return namespace + local
        return f"{OBO}{prefix}_{'#' * ('_' in local)}{local}"
