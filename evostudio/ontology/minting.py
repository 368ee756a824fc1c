"""Propose the IRI and first statements of a new entity, in the manner of its neighbours."""

from __future__ import annotations

import re
from collections import Counter
from itertools import islice

from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, literal, split_iri, split_literal
from evostudio.store.indexing import PARENT_PREDICATE, Tree
from evostudio.store.outline import Outline
from evostudio.store.snapshot import Snapshot

KINDS = {
    Tree.CLASSES: (v.CLASS, v.term("rdfs:Class")),
    Tree.PROPERTIES: (
        v.OBJECT_PROPERTY,
        v.DATA_PROPERTY,
        v.ANNOTATION_PROPERTY,
        v.term("rdf:Property"),
    ),
    Tree.INDIVIDUALS: (v.INDIVIDUAL,),
}
_STANDARD = tuple(v.PREFIXES.values())


class Manner:
    """How a parent, or failing that the top of its tree, is named and declared."""

    def __init__(self, snapshot: Snapshot, labels: Labels, tree: Tree, parent: Term | None) -> None:
        self._snapshot, self._tree = snapshot, tree
        outline = Outline(snapshot)
        models = [parent] if parent else outline.children(tree, None, 20)
        models = models or list(islice(outline.starting_with(""), 20))
        self.namespace = self._namespace(models)
        named = [found for model in models if (found := labels.literal(model))]
        self.language = split_literal(named[0]).language if named else labels.language
        types = {o for _, _, o in snapshot.values(models, [v.TYPE])}
        self.kind = next((kind for kind in KINDS[tree] if kind in types), KINDS[tree][0])

    def address(self, name: str) -> str:
        """`tug boat` as `…TugBoat`, or for a property `…tugBoat`."""
        joined = "".join(word[0].upper() + word[1:] for word in re.findall(r"[\w-]+", name))
        lower = self._tree is Tree.PROPERTIES
        return self.namespace + (joined[:1].lower() + joined[1:] if lower else joined)

    def facts(self, name: str, kind: Term, parent: Term | None) -> list[tuple[Term, Term]]:
        facts = [(v.TYPE, kind), (v.LABEL, literal(name, self.language))]
        return facts + ([(PARENT_PREDICATE[self._tree], parent)] if parent else [])

    def _namespace(self, models: list[Term]) -> str:
        own = self._snapshot.prefixes.declared.get("")
        used = Counter(split_iri(model)[0] for model in models if is_iri(model))
        common = [space for space, _ in used.most_common() if space not in _STANDARD]
        if common and own not in common:
            return common[0]
        base = self._snapshot.store.catalog.base()
        return own or (base if base[-1] in "#/:" else f"{base}#")
