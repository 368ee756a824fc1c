"""Commands that make a project and bring files into it."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import click

from evostudio.cli import common
from evostudio.cli.common import PATH
from evostudio.cli.group import main
from evostudio.errors import Cancelled, InputError

if TYPE_CHECKING:
    from evostudio.diff.result import Change, Diff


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
@click.option("--dry-run", is_flag=True, help="List the changes by number, and import nothing.")
@click.option("--reject", multiple=True, metavar="N", help="Leave out these changes: 3 or 3,7-9.")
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
    dry_run: bool,
    reject: tuple[str, ...],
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
    several = bool(releases) or source.is_dir() or source.suffix.lower() == ".csv"
    if several and (date or tag or add):
        raise click.UsageError("--date, --tag and --add go with a single file.")
    if several and (dry_run or reject):
        raise click.UsageError("--dry-run and --reject go with a single file.")
    if dry_run and reject:
        raise click.UsageError("Give either --dry-run or --reject.")
    if dry_run or reject:
        options["review"] = _list_only if dry_run else partial(_all_but, _ranges(reject))
    options["edits"] = "keep" if keep_edits else "drop" if drop_edits else None
    commits = []
    with (
        suppress(Cancelled),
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


def _list_only(diff: Diff) -> NoReturn:
    common.emit(diff.render())
    click.echo("Nothing was imported.", err=True)
    raise Cancelled


def _ranges(texts: tuple[str, ...]) -> list[range]:
    ranges = []
    for part in ",".join(texts).split(","):
        found = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", part.strip())
        if not found or not 0 < int(found[1]) <= int(found[2] or found[1]):
            raise InputError(f"--reject takes numbers such as 3 or 3,7-9, not “{part}”")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return ranges


def _all_but(rejected: list[range], diff: Diff) -> list[Change]:
    changes = diff.changes
    if (last := max(numbers[-1] for numbers in rejected)) > len(changes):
        raise InputError(f"there is no change {last}; --dry-run lists {len(changes)}")
    return [change for change in changes if not any(change.number in r for r in rejected)]
