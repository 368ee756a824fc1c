"""Commands on the ontology as a whole."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main
from evostudio.wording import counted


@main.command()
@common.project_argument
@click.argument("name", required=False)
@click.argument("namespace", required=False)
@click.option("--delete", is_flag=True, help="Withdraw the prefix.")
def prefixes(path: Path, name: str | None, namespace: str | None, delete: bool) -> None:
    """Declare a prefix. With no NAME, list them."""
    if (name is None and delete) or (name is not None and (namespace is None) != delete):
        raise click.UsageError("Give NAME with either NAMESPACE or --delete.")
    with common.opened(path) as project:
        if name is None:
            common.emit("".join(f"{k}: <{space}>\n" for k, space in project.prefixes().items()))
        else:
            project.set_prefix(name.removesuffix(":"), namespace)


@main.command()
@common.project_argument
@click.option("--locate", nargs=2, metavar="IRI FILE", help="Say which file holds an ontology.")
@common.at_option
@common.as_of_option
def imports(path: Path, locate: tuple[str, str] | None, **version: Any) -> None:
    """List the owl:imports, each with its local file. None is ever fetched."""
    with common.opened(path) as project:
        if locate:
            project.locate_import(*locate)
        for each in project.imports(**version):
            state = f"{counted(each.triples, 'triple')} from {each.file}"
            common.emit(
                f"<{each.iri}>  {f'unresolved: {each.problem}' if each.problem else state}\n"
            )


@main.command()
@common.project_argument
@common.at_option
@common.as_of_option
def counts(path: Path, **version: Any) -> None:
    """Count a snapshot's triples and entities."""
    with common.opened(path) as project:
        common.emit(
            "".join(f"{name}\t{size}\n" for name, size in project.counts(**version).items())
        )


@main.command("new-iri")
@common.project_argument
@click.argument("name", default="")
@click.option(
    "--style", type=click.Choice(["name", "counter", "uuid"]), help="Default: the project's."
)
def new_iri(path: Path, name: str, style: str | None) -> None:
    """Print an IRI for a new class."""
    with common.opened(path) as project:
        common.emit(f"{project.new_iri(name, style=style)}\n")
