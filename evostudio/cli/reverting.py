"""Commands that take changes back, each by a new commit."""

from __future__ import annotations

from pathlib import Path

import click

from evostudio.cli import common
from evostudio.cli.group import main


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


@main.command()
@common.project_argument
@click.argument("commit", metavar="REV")
@click.option("--only", metavar="TRIPLE", help="Revert just the change of this triple, in Turtle.")
@click.option("--force", is_flag=True, help="Go ahead although later commits built on it.")
def revert(path: Path, commit: str, only: str | None, force: bool) -> None:
    """Append the commit that undoes REV."""
    with common.advising("Run it again with --force."), common.opened(path) as project:
        common.report(project.revert(commit, only=only, force=force))


@main.command()
@common.project_argument
@click.argument("version", metavar="V")
@click.option("--valid", metavar="TIME", help="When the snapshot is to hold. Default: FROM today.")
def restore(path: Path, version: str, valid: str | None) -> None:
    """Bring back a whole version.

    @REV restores every date as it was after that commit. A tag or a date restores that snapshot.
    """
    with common.opened(path) as project:
        head = max((commit.number for commit in project.log(limit=1)), default=0)
        last = project.restore(version, valid=valid)
        # Each import that it takes back is a commit of its own.
        for commit in reversed(project.log(limit=last.number - head)) if last else [None]:
            common.report(commit)
