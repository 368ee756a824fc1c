"""Commands on patches, and on the history as a whole."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.common import PATH
from evostudio.cli.group import main


def _conditions(command: Callable[..., None]) -> Callable[..., None]:
    options = (
        click.option("--present", metavar="FILE", type=PATH, help="Triples that the base has."),
        click.option("--absent", metavar="FILE", type=PATH, help="Triples that the base lacks."),
        click.option("--over", metavar="FILE", type=PATH, help="The whole base."),
        click.option("--semantic", is_flag=True, help="Count what the hierarchies imply."),
    )
    for option in reversed(options):
        command = option(command)
    return command


@main.command()
@common.project_argument
@click.argument("patch", type=PATH)
@click.option("--date", metavar="DATE", help="From this date until the next release.")
@click.option("--valid", metavar="TIME", help="Over a time such as “FROM 2020”. Default: always.")
@common.message_option
def apply(path: Path, patch: Path, **options: Any) -> None:
    """Apply an RDF Patch, as one commit."""
    with common.opened(path) as project, common.progress_line() as progress:
        commit = project.apply(patch, progress=progress, **options)
    common.report(commit)


@main.command()
@click.argument("patch", type=PATH)
@_conditions
@common.output_option
def reduce(patch: Path, output: Path | None, **conditions: Any) -> None:
    """Print the shortest patch that does the same."""
    from evostudio.changes.patch_files import Conditions, reduce_file

    with common.progress_line() as progress:
        found = reduce_file(patch, Conditions(**conditions), progress)
    common.emit(found.text, output)
    click.echo(f"Operations: {found.raw:,} → {found.reduced:,}.", err=True)


@main.command()
@click.argument("first", metavar="PATCH", type=PATH)
@click.argument("second", metavar="PATCH", type=PATH)
@_conditions
def equivalent(first: Path, second: Path, **conditions: Any) -> None:
    """Say whether two patches do the same.

    If they do not, shows a triple that tells them apart, and exits with status 1.
    """
    from evostudio.changes.patch_files import Conditions, compare_files

    with common.progress_line() as progress:
        found = compare_files(first, second, Conditions(**conditions), progress)
    common.emit(f"{found.explanation}\n")
    if not found:
        click.get_current_context().exit(1)


@main.command()
@common.project_argument
@click.option("--by", type=click.Choice(["day", "week", "month"]), help="One commit per period.")
@click.option("--from", "first", metavar="REV", help="The first commit to merge.")
@click.option("--to", "last", metavar="REV", help="The last commit to merge.")
@click.option("-o", "--output", metavar="NEW", type=PATH, help="The copy. Without it: a preview.")
def compact(path: Path, output: Path | None, **rule: Any) -> None:
    """Write a copy with runs of commits merged."""
    with common.opened(path) as project, common.progress_line() as progress:
        found = project.compact(output, progress=progress, **rule)
    common.emit(f"{found}\n")
    written = f"Wrote {output}. Every kept snapshot is the same in it."
    click.echo(written if output else "Nothing was written; name the copy with -o.", err=True)


@main.command()
@common.project_argument
@common.output_option
def dump(path: Path, output: Path | None) -> None:
    """Write the whole history as text."""
    with common.opened(path) as project, common.progress_line() as progress:
        text = project.dump(progress=progress)
    common.emit(text, output)


@main.command()
@common.project_argument
@click.argument("history", type=PATH)
def load(path: Path, history: Path) -> None:
    """Create a project from the text that dump wrote."""
    from evostudio.project import Project

    with common.progress_line() as progress:
        project = Project.load(path, history, progress=progress)
    with project:
        common.emit(f"Created {path}. Commits: {len(project.log()):,}.\n")
