"""Commands that show the log and take changes back."""

from __future__ import annotations

from pathlib import Path

import click

from evostudio.cli import common
from evostudio.cli.group import main


@main.command()
@common.project_argument
@click.option("--entity", metavar="NAME", help="Only commits that changed this entity.")
@click.option("--format", type=click.Choice(["text", "json"]), default="text")
def log(path: Path, entity: str | None, format: str) -> None:
    """List commits, newest first."""
    with common.opened(path) as project:
        commits = project.log(entity)
    if format == "json":
        common.emit_json(
            [
                {
                    "commit": commit.number,
                    "author": commit.author,
                    "message": commit.message,
                    "recorded": commit.recorded.isoformat().replace("+00:00", "Z"),
                    "added": commit.added,
                    "removed": commit.removed,
                }
                for commit in commits
            ]
        )
        return
    for commit in commits:
        counts = f"+{commit.added:,} -{commit.removed:,}"
        when = f"{commit.recorded:%Y-%m-%d %H:%M}"
        message = " ".join(commit.message.split())
        common.emit(f"{commit.number:>5}  {when}  {commit.author:<12} {counts:<16} {message}\n")


@main.command()
@common.project_argument
def undo(path: Path) -> None:
    """Take back the latest change, by a new commit."""
    with common.opened(path) as project:
        common.report(project.undo())


@main.command()
@common.project_argument
def redo(path: Path) -> None:
    """Restore the change that was last undone."""
    with common.opened(path) as project:
        common.report(project.redo())
