"""Commands that check a project's file, and copy it."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from evostudio.cli import common
from evostudio.cli.group import main


@main.command()
@common.project_argument
def verify(path: Path) -> None:
    """Rebuild the timestamps from the log, and compare. Exits with 1 if anything differs."""
    with common.opened(path) as project, common.progress_line() as progress:
        found = project.verify(progress=progress)
    common.emit(f"{found}\n")
    sys.exit(0 if found else 1)


@main.command()
@common.project_argument
@click.argument("file", type=common.PATH)
@click.option("--replace", is_flag=True, help="Overwrite FILE if it exists.")
def backup(path: Path, file: Path, replace: bool) -> None:
    """Copy a project to FILE, even while it is open or being edited."""
    with (
        common.opened(path) as project,
        common.advising("Choose another name, or give --replace."),
        common.progress_line() as progress,
    ):
        project.backup(file, replace=replace, progress=progress)
    click.echo(f"Backed up to {file}", err=True)
