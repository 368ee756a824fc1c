"""Find entities by what a user types."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from evostudio.errors import InputError
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_literal, local_name, split_literal
from evostudio.store import survey
from evostudio.store.anytime import AnyTime
from evostudio.store.naming import fold, spaced, words
from evostudio.store.outline import outline_of
from evostudio.store.snapshot import Snapshot

_POOL = 150
_STANDARD = v.terms(
    "rdf:type rdfs:label rdfs:comment rdfs:seeAlso rdfs:isDefinedBy rdfs:subClassOf "
    "rdfs:subPropertyOf rdfs:domain rdfs:range owl:equivalentClass owl:disjointWith "
    "owl:equivalentProperty owl:inverseOf owl:sameAs owl:differentFrom owl:deprecated "
    "owl:versionInfo skos:prefLabel skos:altLabel skos:definition skos:example skos:note "
    "skos:broader skos:exactMatch dct:creator dct:created dct:source dct:description "
    "dct:isReplacedBy owl:Thing owl:Nothing owl:Class rdfs:Class rdfs:Literal rdf:Property "
    "owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:NamedIndividual "
    "owl:FunctionalProperty owl:InverseFunctionalProperty owl:TransitiveProperty "
    "owl:SymmetricProperty owl:AsymmetricProperty owl:ReflexiveProperty owl:IrreflexiveProperty "
    "xsd:string xsd:boolean xsd:integer xsd:decimal xsd:double xsd:date xsd:dateTime xsd:anyURI"
)


@dataclass(frozen=True)
class Hit:
    entity: Term
    name: str
    """The label, synonym or local name that matched."""


def search(
    snapshot: Snapshot, labels: Labels, text: str, limit: int = 30, vocabulary: bool = False
) -> list[Hit]:
    """The best matches first. `vocabulary` adds standard terms and undeclared properties."""
    text = text.strip()
    if not text:
        return []
    exact = [Hit(e, snapshot.prefixes.shorten(e)) for e in _spelled_out(snapshot, text)]
    prefix, colon, local = text.partition(":")
    namespace = snapshot.prefixes.namespaces.get(prefix, "") if colon else ""
    wanted = local if namespace else text
    pool = _candidates(snapshot, wanted, max(limit, _POOL), vocabulary)
    names = _names(snapshot, [entity for entity in pool if entity.startswith(namespace, 1)])
    labels.load(names)
    ranked = []
    for entity, found in names.items():
        options = dict.fromkeys([labels(entity), *found])
        ranks = [
            (_rank(wanted, name), index > 0, len(name), name) for index, name in enumerate(options)
        ]
        if (best := min(ranks))[0] < _NO_MATCH and all(hit.entity != entity for hit in exact):
            ranked.append((best[0], labels.is_deprecated(entity), *best[1:], entity))
    return (exact + [Hit(entity, name) for *_, name, entity in sorted(ranked)])[:limit]


def named(snapshot: Snapshot, text: str) -> list[Term]:
    """The resources whose label or local name is `text`; failing that, in another case."""
    names = _names(snapshot, _candidates(snapshot, text, None, True), synonyms=False)
    exact = [entity for entity, found in names.items() if text in found]
    return exact or [entity for entity, found in names.items() if fold(text) in map(fold, found)]


def resolve(snapshot: Snapshot, text: str, deleted: bool = True) -> Term:
    """The resource that an IRI, a prefixed name or a label means, preferably at this date.

    With `deleted`, the last resort is the label of one that only the log still knows.
    """
    text = text.strip()
    if not text:
        raise InputError("a name is needed")
    failure = InputError(f"nothing is named “{text}”")
    try:
        return snapshot.prefixes.expand(text)
    except InputError as error:
        failure = error if ":" in text else failure
    found = named(snapshot, text) or named(AnyTime(snapshot), text)
    found = found or survey.ending_in(snapshot.store, text)
    if deleted and not found:
        logged = named(_Logged(snapshot.store), text)
        found = [entity for entity in logged if not any(snapshot.timed(entity))]
    described = [entity for entity in found if any(snapshot.triples(entity))]
    if len(found := described or found) > 1:
        options = ", ".join(sorted(map(snapshot.prefixes.shorten, found))[:10])
        raise InputError(f"“{text}” could be any of {options}; give one of those")
    if not found:
        raise failure
    return found[0]


class _Logged(Snapshot):
    """Its names are those of every date and every commit."""

    def holds(self, stamp: int) -> bool:
        return True


_NO_MATCH = 3


def _rank(typed: str, name: str) -> int:
    if fold(name).startswith(fold(typed)):
        return int(len(fold(name)) > len(fold(typed)))
    have, wanted = words(f"{name} {spaced(name)}"), words(typed)
    found = all(any(word.startswith(start) for word in have) for start in wanted)
    return 2 if wanted and found else _NO_MATCH


def _spelled_out(snapshot: Snapshot, text: str) -> Iterator[Term]:
    with suppress(InputError):
        entity = snapshot.prefixes.expand(text)
        if any(chain(snapshot.triples(entity), snapshot.triples(o=entity))):
            yield entity


def _candidates(snapshot: Snapshot, text: str, limit: int | None, vocabulary: bool) -> list[Term]:
    outline = outline_of(snapshot)
    found = [*islice(outline.starting_with(text), limit)]
    found += islice(outline.having_words(text), limit)
    if vocabulary:
        found += (*_STANDARD, *survey.predicates(snapshot.store))
    return list(dict.fromkeys(found))


def _names(snapshot: Snapshot, pool: list[Term], synonyms: bool = True) -> dict[Term, list[str]]:
    """The index knows the names of all dates, so its matches are checked against this one's."""
    texts = defaultdict(list)
    for entity, _, value in snapshot.values(pool, v.LABELS + (v.SYNONYMS if synonyms else ())):
        if is_literal(value):
            texts[entity].append(" ".join(split_literal(value).text.split()))
    return {entity: [*texts[entity], local_name(entity)] for entity in pool}
