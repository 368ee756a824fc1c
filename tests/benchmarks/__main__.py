"""Run benchmarks. The exit status is 1 if a target is missed, and 2 if none could run."""

import argparse
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from tests.benchmarks.harness import Bench, Unavailable, table

NAMES = sorted({path.stem for path in Path(__file__).parent.glob("[a-z]*.py")} - {"harness"})


def figures_of(name, runs):
    print(f"Running {name}", file=sys.stderr)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            yield from import_module(f"tests.benchmarks.{name}").measure(Bench(Path(scratch), runs))
        except Unavailable as reason:
            print(f"Skipped {name}: {reason}", file=sys.stderr)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
    parser.add_argument("--runs", type=int, default=3, help="how often to measure (default 3)")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no benchmark {min(unknown)}; choose from {', '.join(NAMES)}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    figures = [each for name in options.names or NAMES for each in figures_of(name, options.runs)]
    if not figures:
        return 2
    print(table(figures))
    return 0 if all(figure.met for figure in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
