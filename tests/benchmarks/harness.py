"""What the benchmarks share: measuring a whole process, and figures held against a peer's.

A benchmark is a module in this folder with a function `measure(bench)` that yields figures.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from tests.public_data import ABSENT, data_folder

MEGABYTE = 1_000_000

_RDFLIB_PARSE = """
import gzip, sys, rdflib
for name in sys.argv[1:]:
    with gzip.open(name) as file:
        rdflib.Graph().parse(file, format=rdflib.util.guess_format(name.removesuffix(".gz")))
"""


class Unavailable(Exception):
    """A benchmark cannot run on this machine."""


@dataclass(frozen=True)
class Figure:
    """A measurement, whose ratio to `peer` may be at most `target`, if it has one."""

    name: str
    value: float
    unit: str
    peer: float
    peer_name: str
    target: float | None

    @property
    def ratio(self):
        return self.value / self.peer

    @property
    def met(self):
        return self.target is None or self.ratio <= self.target


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """Peak resident memory."""
    output: str = ""


@dataclass(frozen=True)
class Bench:
    """A folder to write into, and how often to repeat each measurement."""

    scratch: Path
    runs: int

    def data(self, name):
        if not (data_folder() / name).exists():
            raise Unavailable(ABSENT)
        return data_folder() / name

    def new_project(self):
        """A path at which there is no project yet."""
        return Path(tempfile.mkdtemp(dir=self.scratch)) / "project.evo"

    def best(self, *contenders: Callable[[], Cost]) -> list[Cost]:
        """The quickest run of each. They take turns, so that a busy spell slows them alike."""
        rounds = [[contender() for contender in contenders] for _ in range(self.runs)]
        return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*rounds, strict=True)]

    def mean_seconds(self, long, short, times) -> tuple[float, float]:
        """The mean of each, with `times` short runs around every long one.

        `best` would favour the short one, which can fit into a quiet spell of the machine.
        """
        longs, shorts = [], []
        for _ in range(self.runs):
            shorts += [short().seconds for _ in range(times // 2)]
            longs.append(long().seconds)
            shorts += [short().seconds for _ in range(times - times // 2)]
        return fmean(longs), fmean(shorts)


def python(*arguments) -> Cost:
    """Run Python in a process of its own, from start to exit."""
    if not hasattr(os, "wait4"):
        raise Unavailable("measuring a process needs Linux or macOS")
    command = [sys.executable, *map(str, arguments)]
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as process:
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            raise RuntimeError(f"{command} ended with {process.returncode}:\n{errors.read()}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(seconds, usage.ru_maxrss * unit / MEGABYTE, output)


def evostudio(*arguments) -> Cost:
    return python("-m", "evostudio", *arguments)


def rdflib_parse(*files) -> Cost:
    """The usual peer: rdflib reads each gzipped file into memory, and does nothing else."""
    return python("-c", _RDFLIB_PARSE, *files)


def table(figures):
    rows = [("Figure", "Measured", "Peer", "Ratio", "Target", "")]
    rows += [
        (
            figure.name,
            f"{figure.value:.4g} {figure.unit}",
            f"{figure.peer:.4g} {figure.unit} ({figure.peer_name})",
            f"{figure.ratio:.3g}",
            "none" if figure.target is None else f"<= {figure.target:g}",
            "" if figure.target is None else "met" if figure.met else "MISSED",
        )
        for figure in figures
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
