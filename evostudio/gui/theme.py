"""Light and dark palettes, the colours that carry meaning, and icons."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import qtawesome
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from evostudio.store.indexing import Tree

Role = QPalette.ColorRole


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    text: str
    muted: str
    line: str
    accent: str
    selection: str
    keyword: str
    good: str
    good_ground: str
    warning: str
    warning_ground: str
    bad: str
    bad_ground: str


LIGHT = Colours(
    *("#f3f4f6", "#ffffff", "#f6f7f9", "#1c2128", "#5f6b7a", "#cfd5dd", "#1a62c5", "#d9e7fb"),
    *("#8a3ab9", "#17703a", "#d9f3e1", "#855600", "#fcefcb", "#b8231f", "#fde3e1"),
)
DARK = Colours(
    *("#24282f", "#1a1d22", "#20242a", "#e4e7eb", "#9aa5b3", "#444c58", "#74aefb", "#2a4166"),
    *("#d2a2f5", "#6fd68f", "#1c3b28", "#ecc264", "#43371a", "#ff9089", "#4a2323"),
)
# Protégé's shapes and hues. Like the grey of the other icons, they show on both grounds.
_KINDS = {
    Tree.CLASSES: ("circle", "#cf9f1d"),
    Tree.PROPERTIES: ("rectangle", "#2f86c9"),
    Tree.INDIVIDUALS: ("rhombus", "#9a63b8"),
    Tree.CONCEPTS: ("hexagon", "#2f9e7d"),
}
_GREY = "#768394"


def colours() -> Colours:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def apply(choice: str) -> None:
    """`light`, `dark`, or anything else to follow the system."""
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = choice == "dark" or (choice != "light" and system_dark)
    palette = _palette(DARK if dark else LIGHT)
    QApplication.setPalette(palette)
    outlined = QPalette(palette)
    if dark:  # The style outlines a tick box in a darker shade of the window, unseen on black.
        outlined.setColor(Role.Window, QColor(DARK.muted))
    for kind, own in (
        ("QCheckBox", outlined),
        ("QAbstractItemView", outlined),
        ("QHeaderView", palette),
    ):
        QApplication.setPalette(own, kind)  # type: ignore[arg-type]


@cache
def icon(name: str, colour: str = _GREY) -> QIcon:
    """One of the Material Design icons."""
    found: QIcon = _font().icon(f"mdi6.{name}", color=colour, color_disabled=(_GREY, 90))
    return found


@cache
def kind_icon(tree: Tree) -> QIcon:
    name, colour = _KINDS[tree]
    return QIcon(_font().icon(f"mdi6.{name}", color=colour, scale_factor=0.8).pixmap(32, 32))


@cache
def _font() -> qtawesome.IconicFont:
    """Left to itself, qtawesome loads a dozen fonts, and on Windows installs them for the user."""
    folder = Path(qtawesome.__file__).with_name("fonts")
    font, names = (next(folder.glob(f"materialdesignicons6*.{end}")) for end in ("ttf", "json"))
    return qtawesome.IconicFont(("mdi6", font.name, names.name, str(folder)))


def _palette(c: Colours) -> QPalette:
    palette = QPalette(QColor(c.window), QColor(c.window))
    roles = {
        c.text: (
            Role.WindowText,
            Role.Text,
            Role.ButtonText,
            Role.ToolTipText,
            Role.HighlightedText,
        ),
        c.base: (Role.Base, Role.ToolTipBase),
        c.stripe: (Role.AlternateBase,),
        c.muted: (Role.PlaceholderText,),
        c.line: (Role.Mid,),
        c.accent: (Role.Link, Role.LinkVisited, Role.Accent),
        c.selection: (Role.Highlight,),
    }
    for colour, names in roles.items():
        for role in names:
            palette.setColor(role, QColor(colour))
    faded = QColor(c.muted)
    faded.setAlpha(160)
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, faded)
    return palette
