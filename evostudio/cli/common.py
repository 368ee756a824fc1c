"""Arguments and output that several commands share. Heavy modules load only when used."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evostudio.errors import ConflictError, InputError
from evostudio.progress import Progress, silent
from evostudio.wording import counted

if TYPE_CHECKING:
    from evostudio.project import Project
    from evostudio.store.records import Commit

PATH = click.Path(path_type=Path, readable=False)

project_argument = click.argument("path", metavar="PROJECT", type=PATH)
message_option = click.option("-m", "--message", metavar="TEXT", help="The commit's message.")
base_option = click.option("--base", metavar="IRI", help="What relative IRIs resolve against.")
at_option = click.option(
    "--at", multiple=True, metavar="[DIM=]DATE", help="The valid date. Default: today."
)
as_of_option = click.option(
    "--as-of", metavar="REV", help="A commit number, tag or date. Default: the latest commit."
)
tag_option = click.option("--tag", metavar="NAME", help="The date and commit that this tag pins.")
output_option = click.option("-o", "--output", type=PATH, help="Write to this file.")


def opened(path: Path) -> Project:
    from evostudio.project import Project

    return Project(path)


@contextmanager
def opened_or_new(path: Path) -> Iterator[Project]:
    """A project that is made if need be, and is then not left behind by a failure."""
    from evostudio.project import Project
    from evostudio.store.store import Store, creating

    with Store(path) if path.exists() else creating(path) as store:
        yield Project._over(store)


@contextmanager
def advising(advice: str) -> Iterator[None]:
    """Say which flag settles a conflict."""
    try:
        yield
    except ConflictError as error:
        error.add_note(advice)
        raise


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Progress on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    try:
        yield lambda done, step: click.echo(f"\r\x1b[K{done:4.0%} {step[:70]}", nl=False, err=True)
    finally:
        click.echo("\r\x1b[K", nl=False, err=True)


def emit(text: str, output: Path | None = None) -> None:
    """A result, in UTF-8 whatever the locale, so that it is the same bytes everywhere."""
    if output:
        from evostudio.files.atomic import write_text

        write_text(output, text)
        return
    try:
        click.echo(text.encode(), nl=False)
    except BrokenPipeError:
        raise  # The reader has had enough, which click passes over in silence.
    except OSError as error:
        sys.stdout = io.StringIO()  # Or Python would fail again, flushing it at exit.
        raise InputError(f"the output cannot be written: {error.strerror}") from error


def emit_json(value: Any) -> None:
    emit(json.dumps(value, indent=2, ensure_ascii=False) + "\n")


def report(commit: Commit | None) -> None:
    if commit is None:
        click.echo("Nothing changed, so nothing was committed.", err=True)
    else:
        counts = f"{counted(commit.added, 'triple')} added, {commit.removed:,} removed"
        emit(f"Commit {commit.number}: {commit.message} ({counts})\n")
