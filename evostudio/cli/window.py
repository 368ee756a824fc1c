"""The one command that loads Qt."""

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
