"""How long work reports how far it is, and how it is kept quick."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[float, str], None]
"""Takes the fraction done and the current step. It may raise `Cancelled`."""


def silent(fraction: float, step: str) -> None:
    """Report to nobody."""


def portion(progress: Progress, start: float, end: float, title: str = "") -> Progress:
    """A callback for one part of the work, which fills `start` to `end` of the whole."""

    def report(fraction: float, step: str) -> None:
        progress(start + fraction * (end - start), f"{title}: {step}" if title else step)

    return report


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector, which would rescan millions of acyclic tuples for nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
