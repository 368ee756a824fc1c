"""What a statement may consult while its operations are worked out."""

from __future__ import annotations

from dataclasses import dataclass

from evostudio.ontology.draft import Draft
from evostudio.query.terms import Node, TermReader
from evostudio.time.element import ALWAYS, Element
from evostudio.time.parsing import element_of


@dataclass(frozen=True)
class Context:
    draft: Draft
    """The project as the earlier statements have left it."""
    term: TermReader

    def region(self, element: Node) -> Element:
        """The time that an `element` node spells; always, if it was left out."""
        return element_of(element, len(self.draft.version.point)) if element else ALWAYS
