"""Commands that read and check the evolution graph."""

from __future__ import annotations

import sys
from dataclasses import asdict
from pathlib import Path

import click

from evostudio.cli import common
from evostudio.cli.group import main
from evostudio.errors import InputError
from evostudio.wording import counted


@main.command()
@common.project_argument
@common.as_of_option
@click.option("--format", type=click.Choice(["text", "json"]), default="text")
@click.option("--fix", metavar="N[.K]", help="Apply the K-th fix (default 1) of finding N.")
def check(path: Path, as_of: str | None, format: str, fix: str | None) -> None:
    """List where lifespans, statements and events disagree. Exits with 1 if any do."""
    with common.opened(path) as project:
        findings = project.check(as_of=as_of)
        if fix:
            number, _, choice = fix.partition(".")
            if not (number + choice).isdecimal() or not 1 <= int(number or 0) <= len(findings):
                raise InputError(
                    f"“{fix}” is not the number of one of {counted(len(findings), 'finding')}"
                )
            common.report(project.fix(findings[int(number) - 1], int(choice or 1) - 1))
            return
    if format == "json":
        common.emit_json([asdict(finding) for finding in findings])
    else:
        for index, finding in enumerate(findings, 1):
            fixes = [f"    fix {index}.{k}: {title}\n" for k, title in enumerate(finding.fixes, 1)]
            common.emit(f"{index}. {finding.kind}: {finding.message}\n{''.join(fixes)}")
        click.echo(counted(len(findings), "finding"), err=True)
    sys.exit(1 if findings else 0)


@main.command()
@common.project_argument
@click.argument("concept", metavar="NAME")
@common.as_of_option
def lineage(path: Path, concept: str, as_of: str | None) -> None:
    """List the concepts that evolution connects with one, and what became of each."""
    import networkx as nx

    with common.opened(path) as project:
        graph = project.evolution_graph(concept, as_of=as_of)
    for node in nx.lexicographical_topological_sort(graph):
        facts = graph.nodes[node]
        common.emit(
            f"{facts['label']}  {facts['start'] or '…'} to {facts['end'] or '…'}  <{node}>\n"
        )
        for _, later, edge in graph.out_edges(node, data=True):
            when = f" on {edge['date']}" if edge["date"] else ""
            common.emit(f"    {edge['term']} → {graph.nodes[later]['label']}{when}\n")


@main.command("part-of")
@common.project_argument
@click.argument("properties", metavar="[PROPERTY]...", nargs=-1)
def part_of(path: Path, properties: tuple[str, ...]) -> None:
    """Name the properties that count as evo:partOf, or with none, list them."""
    with common.opened(path) as project:
        if properties:
            project.set_part_of_properties(properties)
        common.emit("".join(f"<{each}>\n" for each in project.part_of_properties()))
