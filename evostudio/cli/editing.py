"""Commands that edit a project."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main
from evostudio.errors import InputError


@main.command()
@common.project_argument
@click.argument("script")
@click.option("--recorded", metavar="DATE", help="Back-date the commit, to load old history.")
@common.message_option
@click.option("--dry-run", is_flag=True, help="List the changes, and make none.")
def run(path: Path, script: str, dry_run: bool, **options: Any) -> None:
    """Run the statements of a file, or of standard input (-), as one commit."""
    from evostudio.files.text import decode

    with common.opened(path) as project:
        try:
            source = decode(sys.stdin.buffer.read()) if script == "-" else Path(script)
            result = project.run(source, dry_run=dry_run, **options)
        except InputError as error:
            if error.line and not error.source:
                raise error.within("standard input") from error
            raise
    for step in result.steps:
        if not step.added and not step.removed:
            click.echo(f"Line {step.line} changes nothing: {step.text}", err=True)
    if dry_run:
        common.emit("".join(f"{line}\n" for line in result.changes))
        counts = f"{result.added:,} triples would be added, {result.removed:,} removed"
        click.echo(f"{counts}. Nothing was committed.", err=True)
    else:
        common.report(result.commit)


@main.command("add-dimension")
@common.project_argument
@click.argument("name")
def add_dimension(path: Path, name: str) -> None:
    """Add a valid-time dimension."""
    with common.opened(path) as project:
        project.add_dimension(name)
        click.echo(f"The dimensions are now {', '.join(project.dimensions)}", err=True)


@main.command()
@common.project_argument
@click.argument("triple")
def timestamp(path: Path, triple: str) -> None:
    """List the validity of a triple, written in Turtle, after each commit that changed it."""
    with common.opened(path) as project:
        periods = project.timestamp(triple)
    if not periods:
        raise InputError(f"the project has never held the triple “{triple}”")
    common.emit(
        "".join(f"{p.commit:>5}  {p.recorded:%Y-%m-%d %H:%M}  {p.valid}\n" for p in periods)
    )


@main.command("set-validity")
@common.project_argument
@click.argument("triple")
@click.argument("time")
@common.message_option
def set_validity(path: Path, triple: str, time: str, message: str | None) -> None:
    """Make a triple, written in Turtle, valid over a typed time and no other."""
    with common.opened(path) as project:
        common.report(project.set_validity(triple, time, message=message))
