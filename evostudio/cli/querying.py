"""Commands that run and keep queries."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main
from evostudio.errors import InputError
from evostudio.files.text import decode


@main.command()
@common.project_argument
@click.argument("text")
@click.option("--top", type=click.IntRange(0), metavar="K", help="Only the first K rows.")
@common.at_option
@common.as_of_option
@common.tag_option
@click.option("--no-evolution", is_flag=True, help="Answer as if there were no evolution edges.")
@click.option("--saved", is_flag=True, help="TEXT is the name of a saved query.")
@click.option("--format", type=click.Choice(["table", "json", "csv"]), default="table")
@common.output_option
def query(
    path: Path,
    text: str,
    no_evolution: bool,
    saved: bool,
    format: str,
    output: Path | None,
    **options: Any,
) -> None:
    """Run an evolution-aware, an evolution-unaware or a SPARQL query.

    TEXT is the query, or - to read it from standard input.
    """
    with common.opened(path) as project, common.progress_line() as progress:
        if saved and text not in project.saved_queries():
            raise InputError(f"no query is saved as “{text}”; “evostudio queries” lists them")
        text = project.saved_queries()[text] if saved else _read(text)
        result = project.query(text, evolution=not no_evolution, progress=progress, **options)
    common.emit(result.render(format), output)


@main.command()
@common.project_argument
@click.argument("name", required=False)
@click.argument("text", required=False)
@click.option("--delete", is_flag=True, help="Remove the query.")
def queries(path: Path, name: str | None, text: str | None, delete: bool) -> None:
    """Save the query TEXT as NAME. With neither, list the saved queries."""
    if (name is None and delete) or (name is not None and (text is None) != delete):
        raise click.UsageError("Give NAME with either TEXT or --delete.")
    with common.opened(path) as project:
        if name is not None:
            project.save_query(name, text and _read(text))
            return
        for title, kept in project.saved_queries().items():
            common.emit(f"{title}\n" + "".join(f"    {line}\n" for line in kept.splitlines()))


@main.command(hidden=True)
def worker() -> None:
    """Serve the window's queries."""
    from evostudio.query.worker import serve

    serve()


def _read(text: str) -> str:
    return decode(sys.stdin.buffer.read()) if text == "-" else text
