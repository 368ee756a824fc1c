"""Lineages as SVG and PNG pictures, drawn as the canvas draws them."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from functools import cache
from html import escape
from pathlib import Path

from evostudio.errors import InputError
from evostudio.evolution.layout import shapes
from evostudio.evolution.layout.arrange import lay_out
from evostudio.evolution.layout.geometry import NAME_SIZE, NOTE_SIZE, Layout
from evostudio.evolution.layout.lineage import read_everything, read_lineages
from evostudio.evolution.layout.shapes import Mark, Shape, Text
from evostudio.files.atomic import is_database, replacing
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot

COLOURS = {
    "window": "#f3f4f6",
    "base": "#ffffff",
    "text": "#1c2128",
    "muted": "#5f6b7a",
    "line": "#cfd5dd",
    "accent": "#1a62c5",
    "selection": "#d9e7fb",
    "keyword": "#8a3ab9",
    "good": "#17703a",
}
"""Those of the window's light theme."""
_MARGIN, _AXIS = 24, 20
_MOST_PIXELS = 40e6


def save_picture(snapshot: Snapshot, concept: Term | None, path: Path) -> str:
    """Draw one lineage, or all. Returns what the picture says it left out, if anything."""
    suffix = path.suffix.lower()
    if suffix not in (".svg", ".png"):
        raise InputError("a picture's name must end in .svg or .png", path)
    lineage = read_lineages(snapshot, [concept]) if concept else read_everything(snapshot)
    if not lineage.concepts:
        raise InputError("there is nothing to draw: no concept has a lifespan or an event")
    svg, area = _svg(lay_out(lineage, _measure), concept, lineage.notice)
    data = svg.encode() if suffix == ".svg" else _png(svg, area)
    with replacing(path) as scratch:
        if is_database(path):
            raise InputError("is a project or a database; choose another name", path)
        scratch.write_bytes(data)
    return lineage.notice


@cache
def _font_file(style: str) -> str:
    """The font is a dependency, since a server may have none of its own."""
    import font_roboto

    return str(font_roboto.font_files[f"Roboto{style}"])


@cache
def _advance(letter: str) -> float:
    from PIL import ImageFont

    if unicodedata.east_asian_width(letter) in "WF":  # These come from some other font.
        return 1
    return ImageFont.truetype(_font_file(""), 1000).getlength(letter) / 1000


def _measure(text: str, size: int) -> float:
    return size * sum(map(_advance, text))


def _png(svg: str, area: float) -> bytes:
    from resvg_py import svg_to_bytes

    zoom = min(2.0, (_MOST_PIXELS / area) ** 0.5)
    return svg_to_bytes(svg, zoom=zoom, font_files=[_font_file(""), _font_file("Italic")])


def _svg(layout: Layout, concept: Term | None, notice: str) -> tuple[str, float]:
    """The picture and its area."""
    top = _MARGIN + _AXIS * bool(layout.scale.days)
    width = round(max(layout.width, _measure(notice, NAME_SIZE)) + 2 * _MARGIN)
    height = round(top + layout.height + _MARGIN + _AXIS * bool(notice))
    marks = [*_axis(layout), *_figures(layout, concept)]
    marks += [Text(notice, 0, layout.height + _MARGIN, NAME_SIZE, "muted")] * bool(notice)
    title = f"The lineage of {layout.bars[concept].text}" if concept else "Lineages"
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Roboto, Helvetica, Arial, sans-serif">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" fill="{COLOURS["base"]}"/>',
        f'<g transform="translate({_MARGIN} {top})">',
        *map(_element, marks),
        "</g>\n</svg>\n",
    ]
    return "\n".join(lines), width * height


def _axis(layout: Layout) -> Iterator[Mark]:
    for left, right in layout.scale.gutters:
        yield shapes.gutter_mark(left, right, -6, layout.height)
    for x, text in layout.scale.ticks(lambda text: _measure(text, NOTE_SIZE)):
        yield Shape((((x, -8),), ((x, layout.height),)), "", "line", 0.5)
        yield Text(text, x - _measure(text, NOTE_SIZE) / 2, -13, NOTE_SIZE, "muted")
    if layout.scale.days:
        yield Shape((((0, -6),), ((layout.width, -6),)), "", "line")


def _figures(layout: Layout, concept: Term | None) -> Iterator[Mark]:
    """Lines first, so that none crosses a label."""
    for connector in layout.connectors.values():
        for outward, routes in (False, connector.inward), (True, connector.outward):
            for route in routes.values():
                yield from shapes.line_marks(connector, route, outward, False)
    for term, bar in layout.bars.items():
        yield from shapes.bar_marks(bar, selected=term == concept)
    for connector in layout.connectors.values():
        yield from shapes.tag_marks(connector)


def _element(mark: Mark) -> str:
    if isinstance(mark, Text):
        # With its length fixed, a label stays inside its bar in whatever font a viewer has.
        style = ' font-style="italic"' * mark.italic
        return (
            f'<text x="{mark.x:.1f}" y="{mark.y:.1f}" font-size="{mark.size}"{style} '
            f'fill="{COLOURS[mark.colour]}" textLength="{_measure(mark.text, mark.size):.1f}" '
            f'lengthAdjust="spacingAndGlyphs">{escape(mark.text)}</text>'
        )
    steps = ("LQ"[len(s) - 1] + " ".join(f"{x:.1f},{y:.1f}" for x, y in s) for s in mark.path)
    path = f"M{''.join(steps)[1:]}{'Z' * bool(mark.fill)}"
    fill, stroke = (COLOURS[name] if name else "none" for name in (mark.fill, mark.stroke))
    dashes = ' stroke-dasharray="3 2"' * mark.dashed
    return f'<path d="{path}" fill="{fill}" stroke="{stroke}" stroke-width="{mark.width}"{dashes}/>'
