"""Commands that read a version of a project."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main


@main.command()
@common.project_argument
@common.at_option
@common.as_of_option
@common.tag_option
@click.option(
    "--format", metavar="FMT", help="ttl, nt, xml, jsonld, owx or ofn. Default: by the file's name."
)
@common.output_option
def export(path: Path, output: Path | None, **options: Any) -> None:
    """Write a snapshot. The same content gives the same bytes."""
    with common.opened(path) as project:
        text = project.export(output, **options)
    if not output:
        common.emit(text)


@main.command()
@common.project_argument
@click.argument("text")
@common.at_option
@common.as_of_option
@click.option("--limit", type=click.IntRange(1), default=30, help="How many to list. Default: 30.")
def search(path: Path, text: str, **options: Any) -> None:
    """Find entities by label, synonym or name."""
    with common.opened(path) as project:
        common.emit(
            "".join(f"{label}\t<{iri}>\n" for iri, label in project.search(text, **options))
        )


@main.command()
@common.project_argument
def releases(path: Path) -> None:
    """List the releases, oldest first."""
    with common.opened(path) as project:
        lines = [f"{r.date}  commit {r.commit:<4} {r.tag or ''}" for r in project.releases()]
    common.emit("".join(f"{line.rstrip()}\n" for line in lines))
