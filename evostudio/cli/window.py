"""The only commands that load Qt."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from evostudio.cli.common import PATH
from evostudio.cli.group import main


@main.command(hidden=True)
@click.argument("files", nargs=-1, type=PATH)
def window(files: tuple[Path, ...]) -> None:
    """Open the window."""
    from evostudio.gui.start import run

    sys.exit(run(list(files)))


@main.command("self-test", hidden=True)
@click.option(
    "--pictures",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Keep screenshots and a lineage in this folder.",
)
def self_test(pictures: Path | None) -> None:
    """Check that this installation is whole."""
    from evostudio.gui import start

    start.self_test(click.echo, pictures)
