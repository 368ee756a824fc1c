"""Commands that load, discover and export evolution."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evostudio.cli import common
from evostudio.cli.common import PATH
from evostudio.cli.group import main
from evostudio.errors import InputError
from evostudio.wording import counted

if TYPE_CHECKING:
    from evostudio.api.evolution_files import Proposal


@main.command("import-evolution")
@common.project_argument
@click.option("--concepts", type=PATH, help="A table of id, label, start, end, part_of and more.")
@click.option("--events", type=PATH, help="A table of from, to, term, date and weight.")
@click.option("--rdf", type=PATH, help="A graph that export-evolution wrote, instead of tables.")
@click.option("--base", metavar="IRI", help="What ids and headers become IRIs under.")
@click.option("--column", multiple=True, metavar="ROLE=HEADER", help="Map a column: id=Code.")
@click.option("--ignore", multiple=True, metavar="HEADER", help="Leave this column out.")
@click.option(
    "--dates",
    type=click.Choice(["dmy", "mdy", "serial"]),
    help="Read 01/02/2024 day or month first, or numbers as a spreadsheet's day counts.",
)
@click.option("--encoding", metavar="NAME", help="For a file that is not Unicode, such as cp1252.")
@click.option("--sheet", "sheets", multiple=True, metavar="NAME", help="Prefer this xlsx sheet.")
@common.message_option
def import_evolution(path: Path, column: tuple[str, ...], **options: Any) -> None:
    """Load lifespans and events from CSV, TSV or xlsx tables.

    The project is created if need be. Either every row goes in, or none does.
    """
    if not (options["concepts"] or options["events"] or options["rdf"]):
        raise click.UsageError("Give --concepts, --events or --rdf.")
    if malformed := [text for text in column if "=" not in text]:
        raise InputError(f"--column takes ROLE=HEADER, such as id=Code, not “{malformed[0]}”")
    columns = {role.strip().lower(): name for role, name in (c.split("=", 1) for c in column)}
    with common.opened_or_new(path) as project, common.progress_line() as progress:
        commit = project.import_evolution(columns=columns, progress=progress, **options)
    common.report(commit)


@main.command("export-evolution")
@common.project_argument
@click.option("-o", "--output", type=PATH, required=True, help="The file, or a folder for tables.")
@click.option("--concept", metavar="NAME", help="Only this concept's lineage.")
@click.option(
    "--format",
    metavar="FMT",
    help="ttl, xml, nt, jsonld, csv, graphml, svg or png. Default: by the file's name.",
)
@click.option("--base", metavar="IRI", help="In the tables, shorten IRIs under this to ids.")
@common.as_of_option
def export_evolution(path: Path, output: Path, **options: Any) -> None:
    """Save the evolution graph as RDF, tables, GraphML or a picture."""
    with common.opened(path) as project:
        for file in project.export_evolution(output, **options):
            click.echo(f"Wrote {file}", err=True)


@main.command()
@common.project_argument
@click.option("--accept", multiple=True, metavar="ID", help="Record these: ids, or “all” listed.")
@click.option("--reject", multiple=True, metavar="ID", help="Stop offering these: ids, or “all”.")
@click.option(
    "--origin",
    multiple=True,
    type=click.Choice(["replaced-by", "superseded-by", "consider", "iri-change"]),
    help="Only the proposals found this way.",
)
@click.option("--rejected", is_flag=True, help="The rejected proposals instead of the open ones.")
@click.option("--format", type=click.Choice(["text", "json"]), default="text")
@common.message_option
def discover(
    path: Path,
    accept: tuple[str, ...],
    reject: tuple[str, ...],
    origin: tuple[str, ...],
    rejected: bool,
    format: str,
    message: str | None,
) -> None:
    """Propose events from replacement statements and changed IRIs.

    Accepting records dated edges only, so every release exports as before.
    """
    with common.opened(path) as project:
        with common.progress_line() as progress:
            found = project.discover(rejected=rejected, progress=progress)
        listed = {p.id: p for p in found if not origin or p.origin in origin}
        if not accept and not reject:
            _list(list(listed.values()), format)
            return
        yes, no = _ids(accept, listed), _ids(reject, listed)
        if both := yes & no:
            raise InputError(f"“{min(both)}” is given to both --accept and --reject")
        taken, dropped = (
            [
                p
                for name, p in listed.items()
                if name in ours or ("all" in ours and name not in other)
            ]
            for ours, other in ((yes, no), (no, yes))
        )
        if reject:
            project.reject_proposals(dropped)
            click.echo(f"Rejected {counted(len(dropped), 'proposal')}", err=True)
        if accept:
            common.report(project.accept_proposals(taken, message=message))


def _ids(texts: tuple[str, ...], listed: dict[str, Proposal]) -> set[str]:
    ids = set(" ".join(texts).replace(",", " ").lower().split())
    if unknown := ids - {"all", *listed}:
        raise InputError(f"“{min(unknown)}” is not the id of a listed proposal")
    return ids


def _list(proposals: list[Proposal], format: str) -> None:
    if format == "json":
        common.emit_json([{k: x for k, x in vars(p).items() if k[0] != "_"} for p in proposals])
        return
    common.emit("".join(map(_line, proposals)))
    click.echo(counted(len(proposals), "proposal"), err=True)


def _line(proposal: Proposal) -> str:
    alike = proposal.labels[0] == proposal.labels[1]
    source, target = (proposal.source, proposal.target) if alike else proposal.labels
    warning = "; would close a cycle" if proposal.cycle else ""
    what = f"{proposal.term:7}  {source} → {target}  ({proposal.origin}{warning})"
    return f"{proposal.id}  {proposal.date or 'undated':10}  {what}\n"
