"""`Project`: OWL axioms in Manchester syntax."""

from __future__ import annotations

from evostudio.api.core import Core, Revision
from evostudio.ontology.labels import Labels
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.versions import At


class Axioms(Core):
    def axioms(
        self, entity: str | None = None, *, at: At | None = None, as_of: Revision = None
    ) -> list[str]:
        """The axioms about an entity, or with none the general axioms and rules."""
        from evostudio.ontology.manchester.listing import spelled_axioms

        return spelled_axioms(self._snapshot(at, as_of), self._named(entity) if entity else None)

    def add_axiom(
        self, axiom: str, *, valid: str = "ALWAYS", message: str | None = None
    ) -> Commit | None:
        """State an axiom over a typed time. `None` if it is stated there already."""
        return self._edit_axiom(True, axiom, valid, message)

    def remove_axiom(
        self, axiom: str, *, valid: str = "ALWAYS", message: str | None = None
    ) -> Commit | None:
        """End an axiom over a typed time, with its annotations."""
        return self._edit_axiom(False, axiom, valid, message)

    def _edit_axiom(self, adds: bool, text: str, valid: str, message: str | None) -> Commit | None:
        from evostudio.ontology.manchester.editing import add_axioms, remove_axioms
        from evostudio.ontology.manchester.names import Names
        from evostudio.ontology.manchester.parsing import parse_axioms
        from evostudio.time.parsing import parse_element

        region = parse_element(valid, len(self.dimensions))
        edit, verb = (add_axioms, "Add") if adds else (remove_axioms, "Remove")
        with self._store.transaction():
            snapshot = Snapshot(self._store)
            axioms = parse_axioms(Names(snapshot, Labels(snapshot)), text)
            message = message or f"{verb} {' '.join(text.split())}"
            return self._store.edit(edit(snapshot, axioms, region), message)
