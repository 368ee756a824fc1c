"""Tell object, data and annotation properties apart, which triples alone often do not."""

from __future__ import annotations

from collections import defaultdict

from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl import mapping as m
from evostudio.rdf.owl.mapping import owl
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal

ANNOTATIONS = v.terms(
    "rdfs:label rdfs:comment rdfs:seeAlso rdfs:isDefinedBy owl:deprecated owl:versionInfo "
    "owl:priorVersion owl:backwardCompatibleWith owl:incompatibleWith"
)
"""The annotation properties that OWL has built in."""
_DATATYPES = v.terms(
    "rdfs:Literal rdf:PlainLiteral rdf:XMLLiteral rdf:langString rdf:HTML rdf:JSON "
    "owl:real owl:rational"
)
_DATA_ONLY = v.terms("owl:onDatatype owl:datatypeComplementOf")
_DEFINED = owl("equivalentClass")
_RELATIVES = (v.SUBPROPERTY_OF, owl("equivalentProperty"), owl("propertyDisjointWith"))
_OBJECT_TYPES = set(m.TYPINGS.values()) - {owl("FunctionalProperty")}


def is_standard_datatype(term: Term) -> bool:
    return term in _DATATYPES or term.startswith(v.PREFIXES["xsd"], 1)


class Kinds:
    """Declarations decide. An undeclared property is judged by its use, then by its relatives."""

    def __init__(self, triples: list[Triple]) -> None:
        ranges = (m.DATATYPE, owl("DataRange"))
        self._datatypes = {s for s, p, o in triples if p == v.TYPE and o in ranges}
        self._datatypes |= {s for s, p, _ in triples if p in _DATA_ONLY}
        self._datatypes |= {s for s, p, o in triples if p == _DEFINED and self.is_data(o)}
        self._kinds = dict.fromkeys(ANNOTATIONS, "Annotation")
        self._kinds |= dict.fromkeys(v.terms("owl:topDataProperty owl:bottomDataProperty"), "Data")
        for kind in ("Annotation", "Data", "Object"):
            declared = m.DECLARATIONS[f"{kind}Property"]
            self._kinds |= {s: kind for s, p, o in triples if o == declared and p == v.TYPE}
        self._by_use(triples)
        self._by_relatives(triples)

    def of(self, term: Term, otherwise: str = "Object") -> str:
        """`Object`, `Data` or `Annotation`."""
        return "Object" if is_blank(term) else self._kinds.get(term, otherwise)

    def is_data(self, term: Term) -> bool:
        """Whether a term is a literal or a data range."""
        return is_literal(term) or term in self._datatypes or is_standard_datatype(term)

    def _by_use(self, triples: list[Triple]) -> None:
        on_property, inverse = owl("onProperty"), owl("inverseOf")
        restricted = {s: o for s, p, o in triples if p == on_property}
        fillers = {*m.FILLERS.values(), *m.QUALIFIERS.values()}
        for s, p, o in triples:
            if p in fillers and s in restricted:
                self._kinds.setdefault(restricted[s], "Data" if self.is_data(o) else "Object")
            elif p == v.RANGE and self.is_data(o):
                self._kinds.setdefault(s, "Data")
            elif p == inverse or (p == v.TYPE and o in _OBJECT_TYPES):
                self._kinds.setdefault(s, "Object")

    def _by_relatives(self, triples: list[Triple]) -> None:
        relatives = defaultdict(list)
        for s, p, o in triples:
            if p in _RELATIVES:
                relatives[s].append(o)
                relatives[o].append(s)
        known = [term for term in relatives if term in self._kinds]
        for term in known:
            for other in relatives[term]:
                if other not in self._kinds:
                    self._kinds[other] = self._kinds[term]
                    known.append(other)
