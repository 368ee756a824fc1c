"""`Project`: the ontology's prefixes, imports and counts, and IRIs for new entities."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import chain
from pathlib import Path

from evostudio.api.core import Core, File, Revision
from evostudio.errors import InputError
from evostudio.ontology.counts import counts
from evostudio.ontology.labels import Labels
from evostudio.ontology.minting import LastNumber, Manner, Style
from evostudio.rdf.prefixes import check_prefix
from evostudio.rdf.terms import Triple
from evostudio.releases import owl_imports
from evostudio.releases.owl_imports import Import
from evostudio.store.indexing import Tree
from evostudio.store.snapshot import Snapshot
from evostudio.store.versions import At


def imported_triples(snapshot: Snapshot) -> Iterator[Triple]:
    store, declared = snapshot.store, owl_imports.declared(snapshot)
    closure = owl_imports.read_closure(declared, owl_imports.locations(store), store.path.parent)
    return chain.from_iterable(closure.graphs.values())


def imported_numbers(snapshot: Snapshot) -> LastNumber:
    """The imported files are read only if a counter asks."""

    @cache
    def last(stem: str) -> int:
        terms = set(chain.from_iterable(imported_triples(snapshot)))
        ends = (term[1 + len(stem) : -1] for term in terms if term.startswith(f"<{stem}"))
        return max((int(end) for end in ends if end.isdecimal()), default=0)

    return last


class Ontology(Core):
    def prefixes(self, *, at: At | None = None) -> dict[str, str]:
        return dict(sorted(self._snapshot(at, None).prefixes.declared.items()))

    def set_prefix(self, name: str, namespace: str | None) -> None:
        """`None` withdraws it."""
        if namespace is not None:
            check_prefix(name, namespace)
        elif name not in self.prefixes():
            raise InputError(f"there is no prefix “{name}:”")
        self._store.catalog.add_prefixes({name: namespace or ""})

    def imports(self, *, at: At | None = None, as_of: Revision = None) -> list[Import]:
        """The `owl:imports` of a snapshot, and theirs, each with its local file or its problem."""
        declared, known = (
            owl_imports.declared(self._snapshot(at, as_of)),
            owl_imports.locations(self._store),
        )
        return owl_imports.read_closure(declared, known, self.path.parent).imports

    def locate_import(self, iri: str, file: File | None) -> None:
        """Say which file holds an imported ontology. `None` forgets it."""
        owl_imports.locate(self._store, iri, None if file is None else Path(file))

    def counts(self, *, at: At | None = None, as_of: Revision = None) -> dict[str, int]:
        """How many triples, classes, properties, individuals and SKOS concepts a snapshot has."""
        snapshot = self._snapshot(at, as_of)
        return {name: each.at(snapshot.version.point[0]) for name, each in counts(snapshot).items()}

    def new_iri(self, name: str = "", *, style: str | None = None) -> str:
        """An IRI for a new class, by `name`, `counter` or `uuid`. Default: the project's manner."""
        if style is not None and style not in list(Style):
            raise InputError(f"“{style}” is not a style; choose from {', '.join(Style)}")
        snapshot = Snapshot(self._store)
        manner = Manner(snapshot, Labels(snapshot), Tree.CLASSES, None, imported_numbers(snapshot))
        made = manner.address(name, Style(style or manner.style))
        if made == manner.namespace:
            raise InputError("an IRI by name needs a name with letters or digits in it")
        return made
