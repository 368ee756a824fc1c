"""The command that compares files or versions."""

from __future__ import annotations

from pathlib import Path

import click

from evostudio.cli import common
from evostudio.cli.common import PATH
from evostudio.cli.group import main


@main.command()
@click.argument("files", nargs=-1, required=True, metavar="OLD NEW | PROJECT | FILE", type=PATH)
@click.option("--from", "old", metavar="V", help="A tag, DATE, DATE@REV or @REV.")
@click.option("--to", "new", metavar="V", help="The version to compare it with.")
@click.option(
    "--format", metavar="FMT", default="text", help="text, markdown, html, json, patch or triples."
)
@common.base_option
@common.output_option
def diff(
    files: tuple[Path, ...],
    old: str | None,
    new: str | None,
    format: str,
    base: str | None,
    output: Path | None,
) -> None:
    """Compare two files, or two versions of a project.

    Given one ontology file, lists it as sorted lines, for use as git's textconv.
    """
    from evostudio.project import Project

    if len(files) == 1 and files[0].suffix != ".evo" and not (old or new) and format == "text":
        common.emit(Project.list_file(files[0], base=base), output)
        return
    if len(files) == 2 and not (old or new):
        found = Project.diff_files(*files, base=base)
    elif len(files) == 1 and old and new:
        with common.opened(files[0]) as project:
            found = project.diff(old, new)
    else:
        raise click.UsageError("Give two files, or a project with --from and --to.")
    common.emit(found.render(format), output)
