"""Answers that stay packed until they are looked at.

Unpacked, many thousands would make each pass of the garbage collector a stall of the window.
"""

from __future__ import annotations

import pickle
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache

from evostudio.query.answers import Answer
from evostudio.rdf.terms import Term

Unpacked = tuple[list[Answer], dict[Term, str]]
"""Answers, and the labels of their resources."""


@dataclass(frozen=True)
class Batch:
    size: int = 0
    data: bytes = b""

    @staticmethod
    def of(answers: list[Answer], labels: dict[Term, str]) -> Batch:
        return Batch(len(answers), pickle.dumps((answers, labels)))

    def __len__(self) -> int:
        return self.size

    def unpacked(self) -> Unpacked:
        return _unpacked(self.data)


class Batches:
    def __init__(self) -> None:
        self._batches: list[Batch] = []
        self._starts = [0]

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, row: int) -> Answer:
        index = bisect_right(self._starts, row) - 1
        return self._batches[index].unpacked()[0][row - self._starts[index]]

    def labels(self, row: int) -> dict[Term, str]:
        return self._batches[bisect_right(self._starts, row) - 1].unpacked()[1]

    def append(self, batch: Batch) -> None:
        self._batches.append(batch)
        self._starts.append(len(self) + len(batch))

    def whole(self) -> Unpacked:
        parts = [batch.unpacked() for batch in self._batches]
        labels = {term: label for _, named in parts for term, label in named.items()}
        return [answer for answers, _ in parts for answer in answers], labels


@lru_cache(maxsize=32)
def _unpacked(data: bytes) -> Unpacked:
    found: Unpacked = pickle.loads(data)
    return found
