"""Read and write RDF Patch. `docs/patches.md` describes the rows, and the one that is added."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from evostudio.changes.operations import Operation
from evostudio.changes.reduction import Effect, effect_of
from evostudio.changes.rows import Change, Row, Scanner, spell, unquote
from evostudio.errors import InputError
from evostudio.files.lines import read_lines
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import iri, literal
from evostudio.time.element import ALWAYS, NEVER, UNBOUNDED, Element, union
from evostudio.time.spelling import format_element

_VALUES = {"H": 2, "TX": 0, "TC": 0, "TA": 0, "PA": 2, "PD": 1, "VALID": 1}


@dataclass(frozen=True)
class Patch:
    """What a patch does, without its aborted transactions. Regions follow `dimensions`."""

    operations: list[Operation]
    dimensions: list[str]
    headers: dict[str, str]
    prefixes: dict[str, str]


def write_patch(
    operations: Iterable[Operation],
    *,
    dimensions: Sequence[str] = (),
    headers: Mapping[str, str] = {},
    prefixes: Mapping[str, str] = {},
) -> str:
    """One transaction. With every region `ALWAYS` it is plain RDF Patch.

    A header's value is text, or an IRI in angle brackets.
    """
    rows = list(change_rows(operations))
    if len(dimensions) > 1 and any(row[0] == "V" for row in rows):
        headers = {**headers, "dimensions": " ".join(dimensions)}
    head = [f"H {name} {_header(value)} .\n" for name, value in headers.items()]
    declared = Prefixes(prefixes).declared.items()
    names = [f"PA {literal(name)} {literal(namespace)} .\n" for name, namespace in declared]
    return "".join(chain(head, ["TX .\n"], names, rows, ["TC .\n"]))


def change_rows(operations: Iterable[Operation]) -> Iterator[str]:
    """`A` and `D` rows, and a `VALID` row wherever the region changes."""
    current = ALWAYS
    for adds, triple, region in operations:
        if region is not current:
            if not region:
                continue
            if region != current:
                yield f'VALID "{format_element(region)}" .\n'
            current = region
        yield f"{'A' if adds else 'D'} {spell(triple)} .\n"


def read_patch(path: Path, dimensions: Sequence[str] = (), progress: Progress = silent) -> Patch:
    """Read a file. Its regions come in the order of `dimensions`, then of any others it has."""
    return Reader(read_lines(path, progress), dimensions, path).patch()


def parse_patch(text: str, dimensions: Sequence[str] = ()) -> Patch:
    """Like `read_patch`, for text that is already in memory."""
    return Reader(io.StringIO(text), dimensions).patch()


class Reader:
    """One pass over a patch, after which its attributes are complete."""

    def __init__(
        self, lines: Iterable[str], dimensions: Sequence[str] = (), source: Path | None = None
    ) -> None:
        self.scanner, self._source = Scanner(lines), source
        self.dimensions = list(dimensions) or ["valid"]
        self.headers: dict[str, str] = {}
        self._yielded = self._aborted = 0
        self._axes = list(range(len(self.dimensions)))
        self._regions: dict[str, Element] = {"ALWAYS": ALWAYS, "NEVER": NEVER}
        self._region = ALWAYS
        self._opened = 0
        self._before = 0, self.prefixes

    @property
    def prefixes(self) -> dict[str, str]:
        return self.scanner.terms.prefixes

    @property
    def count(self) -> int:
        """The operations outside aborted transactions."""
        return self._yielded + self.scanner.overridden - self._aborted

    def patch(self) -> Patch:
        operations: list[Operation] = []
        with self.placing_errors(), collector_paused():
            for item in self.items():
                if isinstance(item, Operation):
                    operations.append(item)
                elif self._marks_transaction(item):
                    del operations[self.count :]
        return Patch(operations, self.dimensions, self.headers, self.prefixes)

    def effect(self) -> Effect:
        """AD as the rows go by, so that memory follows the distinct triples and not the length."""
        items, total = self.items(self.scanner.deciding()), Effect()
        ends: list[str] = []

        def stretch() -> Iterator[Operation]:
            for item in items:
                if isinstance(item, Operation):
                    yield item
                elif self._marks_transaction(item):
                    ends.append(item.code)
                    return

        with self.placing_errors(), collector_paused():
            while True:
                effect = effect_of(stretch())
                end = ends.pop() if ends else None
                if end != "TA":
                    total = total.then(effect)
                if end is None:
                    return total

    def items(self, rows: Iterable[Change | Row] | None = None) -> Iterator[Operation | Row]:
        """Operations, and the rows that are left: those of transactions and unknown ones."""
        make = tuple.__new__
        for row in rows or self.scanner:
            if not isinstance(row, Row):
                self._yielded += 1
                yield make(Operation, (*row, self._region))
            elif row.code not in _VALUES:
                yield row
            elif len(row.values) != _VALUES[row.code]:
                wanted = ("no value", "one value", "two values")[_VALUES[row.code]]
                raise InputError(f"a {row.code} row takes {wanted}, and then a full stop")
            elif row.values:
                self._declare(row.code, *row.values)
            else:
                self._transact(row.code)
                yield row
        if self._opened:
            cause = "the transaction that starts here has no TC or TA; is the file cut short?"
            raise InputError(cause, line=self._opened)

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if error.source:
                raise
            line = error.line or self.scanner.line
            raise InputError(error.cause, self._source, line, error.column) from error

    def region(self, text: str) -> Element:
        """A typed time, whose intervals are in the patch's own order of dimensions."""
        if text not in self._regions:
            from evostudio.time.parsing import parse_element

            self._regions[text] = self._ordered(parse_element(text, text.lower().count("x") + 1))
        return self._regions[text]

    def _ordered(self, region: Element) -> Element:
        if region.dimensions > len(self._axes):
            if "dimensions" in self.headers:
                raise InputError("this time has more dimensions than the row “H dimensions” names")
            for axis in range(len(self._axes), region.dimensions):
                self._axes.append(axis)
                self.dimensions.append(f"dimension{axis + 1}")
        places = (dict(zip(self._axes, box, strict=False)) for box in region.boxes())
        axes = range(len(self.dimensions))
        return union(Element.box(*(box.get(axis, UNBOUNDED) for axis in axes)) for box in places)

    def _declare(self, code: str, first: str, second: str = "") -> None:
        name = unquote(first)
        if code == "VALID":
            self._region = self.region(name)
        elif code == "H":
            self.headers[name] = second if second[0] == "<" else unquote(second)
            if name == "dimensions":
                self._name_dimensions(unquote(second).split())
        else:
            prefixes = {k: v for k, v in self.prefixes.items() if k != name.removesuffix(":")}
            if code == "PA":
                prefixes[name.removesuffix(":")] = iri(unquote(second))[1:-1]
            self.scanner.terms.declare(prefixes)

    def _name_dimensions(self, names: list[str]) -> None:
        if not names or len(set(names)) < len(names):
            raise InputError("name each dimension once, as in “valid efficacy”")
        self.dimensions += [name for name in names if name not in self.dimensions]
        self._axes = [self.dimensions.index(name) for name in names]
        self._regions = {"ALWAYS": ALWAYS, "NEVER": NEVER}

    def _transact(self, code: str) -> None:
        if code == "TX":
            if self._opened:
                raise InputError(f"the transaction from line {self._opened} is still open")
            self._opened, self._before = self.scanner.line, (self.count, self.prefixes)
            return
        if not self._opened:
            raise InputError(f"{code} ends a transaction, but no TX has started one")
        if code == "TA":
            count, prefixes = self._before
            self._aborted += self.count - count
            self.scanner.terms.declare(prefixes)
        self._opened, self._region = 0, ALWAYS

    @staticmethod
    def _marks_transaction(row: Row) -> bool:
        if row.code not in _VALUES:
            known = "A, D, H, TX, TC, TA, PA, PD or VALID"
            raise InputError(f"a row of a patch starts with {known}, not “{row.code[:60]}”")
        return True


def _header(value: str) -> str:
    try:
        return iri(value[1:-1]) if value[:1] + value[-1:] == "<>" else literal(value)
    except InputError:
        return literal(value)
