"""The tree of a query, with its names resolved. A variable is the term `?name`.

Nodes compare by identity, so that they are cheap keys for what has been worked out about them.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from evostudio.changes.evolution import RESERVED, EventKind
from evostudio.query.filters import Filter
from evostudio.query.terms import is_variable
from evostudio.rdf.terms import Term
from evostudio.time.element import Element

SUBJECT, PREDICATE, OBJECT = range(3)
TERMS = {kind: f"{RESERVED}{kind}>" for kind in EventKind}
"""The name of each evolution term, which is the predicate of its edges."""


@dataclass(frozen=True, eq=False)
class Step:
    """A move between two places of a triple or an edge. With equal places it is `self`."""

    origin: int
    goal: int
    tested: int
    """The place that `name` or `nested` is about."""
    evolves: bool = False
    term: Term | None = None
    """The only evolution term to follow, or a variable for it."""
    dated: Element | None = None
    name: Term | None = None
    nested: Path | None = None

    @property
    def stays(self) -> bool:
        return self.origin == self.goal


@dataclass(frozen=True, eq=False)
class Sequence:
    parts: tuple[Path, ...]


@dataclass(frozen=True, eq=False)
class Choice:
    parts: tuple[Path, ...]


@dataclass(frozen=True, eq=False)
class Repeat:
    path: Path


@dataclass(frozen=True, eq=False)
class During:
    path: Path
    time: Element


Path = Step | Sequence | Choice | Repeat | During
SELF = Step(SUBJECT, SUBJECT, SUBJECT)


def term_variables(path: Path) -> list[Term]:
    """The variables of `forward::?Z` and the like, which stand only where every match passes."""
    if isinstance(path, Sequence):
        return list(dict.fromkeys(name for part in path.parts for name in term_variables(part)))
    if isinstance(path, During):
        return term_variables(path.path)
    return [path.term] if isinstance(path, Step) and path.term and is_variable(path.term) else []


@dataclass(frozen=True, eq=False)
class Link:
    """`(source, path, target, time)`. With a variable for the path, it matches a triple."""

    source: Term
    path: Path | Term
    target: Term
    time: Term | None = None

    @cached_property
    def variables(self) -> frozenset[Term]:
        inner = [self.path] if isinstance(self.path, str) else term_variables(self.path)
        places = (self.source, *inner, self.target, self.time)
        return frozenset(term for term in places if term and is_variable(term))

    @property
    def certain(self) -> frozenset[Term]:
        """The variables that every row binds."""
        return self.variables


@dataclass(frozen=True, eq=False)
class Union:
    parts: tuple[Group, ...]

    @cached_property
    def variables(self) -> frozenset[Term]:
        return frozenset().union(*(part.variables for part in self.parts))

    @cached_property
    def certain(self) -> frozenset[Term]:
        return frozenset.intersection(*(part.certain for part in self.parts))


@dataclass(frozen=True, eq=False)
class Opt:
    """The filters see the variables of the row to be extended as well."""

    pattern: Pattern
    filters: tuple[Filter, ...] = ()

    @cached_property
    def variables(self) -> frozenset[Term]:
        return self.pattern.variables.union(*(each.variables for each in self.filters))

    @property
    def certain(self) -> frozenset[Term]:
        return frozenset()


@dataclass(frozen=True, eq=False)
class Group:
    """Parts joined from left to right, and then filtered."""

    parts: tuple[Pattern | Opt, ...]
    filters: tuple[Filter, ...] = ()

    @cached_property
    def variables(self) -> frozenset[Term]:
        return frozenset().union(*(part.variables for part in self.parts))

    @cached_property
    def certain(self) -> frozenset[Term]:
        return frozenset().union(*(part.certain for part in self.parts))


Pattern = Link | Union | Group


def least_cost(node: Pattern | Opt | Path | Term) -> int:
    """No match takes fewer evolution steps."""
    match node:
        case Step():
            return int(node.evolves)
        case Link() | During():
            return least_cost(node.path)
        case Sequence(parts) | Group(parts):
            return sum(map(least_cost, parts))
        case Choice(parts) | Union(parts):
            return min(map(least_cost, parts))
    return 0


def has_union(node: Pattern | Opt) -> bool:
    """Without one, no two rows of a pattern bind the same values."""
    if isinstance(node, Group):
        return any(map(has_union, node.parts))
    return has_union(node.pattern) if isinstance(node, Opt) else isinstance(node, Union)


@dataclass(frozen=True)
class Query:
    columns: tuple[Term, ...]
    pattern: Pattern
    constants: frozenset[Term]
    """The terms that it names as nodes, which `self` holds for even if the project lacks them."""
