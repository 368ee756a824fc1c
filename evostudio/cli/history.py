"""Commands that read the log, and name its versions."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main


@main.command()
@common.project_argument
@click.option("--entity", metavar="NAME", help="Only commits that changed this entity.")
@click.option("--author", metavar="NAME", help="Only this author's.")
@click.option("--since", metavar="DATE", help="Only those recorded on or after this date.")
@click.option("--until", metavar="DATE", help="Only those recorded on or before this date.")
@click.option("--text", metavar="TEXT", help="Only those with this in their message or tag.")
@click.option("--limit", type=click.IntRange(0), metavar="N", help="At most so many.")
@click.option("--format", type=click.Choice(["text", "json"]), default="text")
def log(path: Path, format: str, **filters: Any) -> None:
    """List commits, newest first."""
    with common.opened(path) as project:
        commits = project.log(**filters)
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
@click.argument("first", metavar="REV")
@click.argument("last", metavar="[LAST]", required=False)
@click.option("--reduced", is_flag=True, help="Reduce them.")
@click.option("--net", is_flag=True, help="Reduce them, and leave out what changed back.")
@common.output_option
def operations(path: Path, output: Path | None, **options: Any) -> None:
    """Print the operations of a commit, or of REV to LAST, as an RDF Patch."""
    with common.opened(path) as project:
        common.emit(project.operations(**options), output)


@main.command()
@common.project_argument
@click.argument("triple")
@common.at_option
@common.as_of_option
@common.tag_option
def contains(path: Path, **options: Any) -> None:
    """Say whether a version has a triple, written in Turtle. Exits with 1 if not."""
    with common.opened(path) as project:
        found = project.contains(**options)
    common.emit("yes\n" if found else "no\n")
    sys.exit(0 if found else 1)


@main.command()
@common.project_argument
@click.argument("name", required=False)
@common.at_option
@common.as_of_option
@click.option("--delete", is_flag=True, help="Remove the tag.")
def tag(path: Path, name: str | None, delete: bool, **version: Any) -> None:
    """Name a valid date and a commit. With no NAME, list the tags."""
    if name is None and (delete or any(version.values())):
        raise click.UsageError("Give the tag's NAME.")
    with common.opened(path) as project:
        if name is None:
            for each, (date, commit) in project.tags().items():
                common.emit(f"{date}  commit {commit:<4} {each}\n")
        elif delete:
            project.remove_tag(name)
        else:
            project.add_tag(name, **version)
