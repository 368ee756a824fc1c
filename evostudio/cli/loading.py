"""Commands that make a project and bring files into it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.common import PATH
from evostudio.cli.group import main


@main.command()
@common.project_argument
@click.option("--dimension", multiple=True, metavar="NAME", help="Add a valid-time dimension.")
@click.option("--example", metavar="NAME", help="Start from a bundled example.")
@common.base_option
def init(path: Path, dimension: tuple[str, ...], example: str | None, base: str | None) -> None:
    """Create a project."""
    from evostudio.project import Project

    Project.create(path, dimensions=dimension, base=base, example=example).close()
    click.echo(f"Created {path}", err=True)


@main.command("import")
@common.project_argument
@click.argument("file", required=False, type=PATH)
@click.option("--releases", type=PATH, metavar="CSV", help="A table of file,version,date.")
@click.option("--date", metavar="DATE", help="When the release takes effect. Default: today.")
@click.option("--tag", metavar="NAME", help="A name for the release.")
@click.option("--add", is_flag=True, help="Merge the file in, removing nothing.")
@click.option("--keep-edits", is_flag=True, help="Keep edits that the release disagrees with.")
@click.option("--drop-edits", is_flag=True, help="Let the release overwrite such edits.")
@common.base_option
@common.message_option
def import_(
    path: Path,
    file: Path | None,
    releases: Path | None,
    date: str | None,
    tag: str | None,
    add: bool,
    keep_edits: bool,
    drop_edits: bool,
    **options: Any,
) -> None:
    """Import a release, or a folder or table of releases.

    The project is created if need be. Either every file goes in, or none does.
    """
    source = file or releases
    if source is None or (file and releases):
        raise click.UsageError("Give either a FILE or --releases.")
    if keep_edits and drop_edits:
        raise click.UsageError("Give either --keep-edits or --drop-edits.")
    several = bool(releases) or source.is_dir()
    if several and (date or tag or add):
        raise click.UsageError("--date, --tag and --add go with a single file.")
    options["edits"] = "keep" if keep_edits else "drop" if drop_edits else None
    with (
        common.advising("Run it again with --keep-edits or --drop-edits."),
        common.opened_or_new(path) as project,
        common.progress_line() as options["progress"],
    ):
        if several:
            commits = project.import_releases(source, **options)
        else:
            commits = [project.import_file(source, date=date, tag=tag, add=add, **options)]
    for commit in commits:
        common.report(commit)
