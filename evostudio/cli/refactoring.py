"""Commands that refactor an ontology, each in one commit."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evostudio.cli import common
from evostudio.cli.group import main
from evostudio.errors import InputError
from evostudio.wording import counted

if TYPE_CHECKING:
    from evostudio.api.refactoring import Refactored

_SHARED = (
    click.option("--dry-run", is_flag=True, help="List the changes, and make none."),
    common.message_option,
    click.option(
        "--valid", default="ALWAYS", metavar="TIME", help="When it applies. Default: ALWAYS."
    ),
)


def _shared_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in _SHARED:
        command = option(command)
    return command


@main.command()
@common.project_argument
@click.argument("entity", metavar="NAME")
@click.argument("iri")
@_shared_options
def rename(path: Path, **options: Any) -> None:
    """Change an entity's IRI wherever it is used."""
    with common.opened(path) as project:
        _report(project.rename(**options), options)


@main.command("move-namespace")
@common.project_argument
@click.argument("old")
@click.argument("new")
@_shared_options
def move_namespace(path: Path, **options: Any) -> None:
    """Respell every IRI and prefix that starts with OLD, which may be a prefix such as ex:."""
    with common.opened(path) as project:
        _report(project.move_namespace(**options), options)


@main.command()
@common.project_argument
@click.argument("source")
@click.argument("target")
@click.option("--keep-label", is_flag=True, help="Keep the source's label as a synonym.")
@_shared_options
def merge(path: Path, **options: Any) -> None:
    """Give TARGET the statements and uses of SOURCE, which goes."""
    with common.opened(path) as project:
        _report(project.merge(**options), options)


@main.command()
@common.project_argument
@click.argument("source")
@click.argument("parts", metavar="PART...", nargs=-1, required=True)
@click.option(
    "--give",
    multiple=True,
    metavar="NAME=PART",
    help="Hand the statements that mention NAME to PART alone.",
)
@_shared_options
def split(path: Path, give: tuple[str, ...], **options: Any) -> None:
    """Replace SOURCE by new entities, given as labels or IRIs, which share its statements."""
    given: dict[str, list[str]] = {}
    for pair in give:
        name, _, part = pair.rpartition("=")
        if not name or not part:
            raise InputError(f"--give takes NAME=PART, not “{pair}”")
        given.setdefault(name, []).append(part)
    with common.opened(path) as project:
        _report(project.split(give=given, **options), options)


@main.command()
@common.project_argument
@click.argument("entity", metavar="NAME")
@click.option("--replacement", metavar="NAME", help="The entity to use instead.")
@click.option("--repoint", is_flag=True, help="Make what uses it use the replacement.")
@_shared_options
def deprecate(path: Path, **options: Any) -> None:
    """Retire an entity, in the manner that the ontology already uses."""
    with common.opened(path) as project:
        _report(project.deprecate(**options), options)


@main.command()
@common.project_argument
@click.argument("entity", metavar="NAME")
@click.option("--descendants", is_flag=True, help="Delete those too, instead of moving them up.")
@_shared_options
def delete(path: Path, **options: Any) -> None:
    """End every statement that mentions an entity."""
    with common.opened(path) as project:
        _report(project.delete(**options), options)


def _report(result: Refactored, options: dict[str, Any]) -> None:
    for note in result.notes:
        click.echo(note, err=True)
    if options["dry_run"]:
        common.emit("".join(f"{line}\n" for line in result.changes))
        counts = f"{counted(result.added, 'triple')} would be added, {result.removed:,} removed"
        click.echo(f"{counts}. Nothing was committed.", err=True)
    else:
        common.report(result.commit)
