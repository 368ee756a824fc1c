"""The palette: the five evolution terms and part-of, each with a diagram and its use."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from evostudio.gui import theme
from evostudio.gui.widgets import row, tip

PART_OF = "part of"
_Bar = tuple[float, float, float]
"""Left, right and height, each from 0 to 1."""


@dataclass(frozen=True)
class Tile:
    use: str
    earlier: tuple[_Bar, ...]
    later: tuple[_Bar, ...]


TILES = {
    "split": Tile("One ends, several begin", ((0, 0.36, 0.5),), ((0.64, 1, 0.1), (0.64, 1, 0.9))),
    "join": Tile("Several form a new one", ((0, 0.36, 0.1), (0, 0.36, 0.9)), ((0.64, 1, 0.5),)),
    "merge": Tile("One ends inside another", ((0, 0.36, 0.15),), ((0, 1, 0.85),)),
    "detach": Tile("A new one breaks away", ((0, 1, 0.85),), ((0.64, 1, 0.15),)),
    "becomes": Tile("One turns into the next", ((0, 0.36, 0.5),), ((0.64, 1, 0.5),)),
    PART_OF: Tile("One lies within another", ((0.25, 0.75, 0.15),), ((0, 1, 0.85),)),
}


class TermButton(QPushButton):
    def __init__(self, name: str) -> None:
        super().__init__(autoDefault=False)
        self.name, self._tile = name, TILES[name]
        self.setAccessibleName(name)
        self.setAccessibleDescription(self._tile.use)
        self.setToolTip(tip(f"{self._tile.use}. Select concepts first, or type them in the form."))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(120, 2 * self.fontMetrics().height() + 22)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, line = theme.colours(), self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.45)
            self._diagram(painter, QRectF(10, 8, 44, line + 2))
            font = self.font()
            font.setBold(True)
            painter.setFont(font)
            painter.setPen(QColor(colours.text))
            painter.drawText(
                QRectF(62, 8, self.width(), line + 2), Qt.AlignmentFlag.AlignVCenter, self.name
            )
            font.setBold(False)
            font.setPointSizeF(font.pointSizeF() * 0.88)
            painter.setFont(font)
            painter.setPen(QColor(colours.muted))
            use = painter.fontMetrics().elidedText(
                self._tile.use, Qt.TextElideMode.ElideRight, self.width() - 14
            )
            painter.drawText(QRectF(10, line + 15, self.width(), line), use)

    def _diagram(self, painter: QPainter, box: QRectF) -> None:
        def at(x: float, y: float) -> QPointF:
            return QPointF(box.left() + x * box.width(), box.top() + y * box.height())

        colours, tile = theme.colours(), self._tile
        left, right = (0.5, 0.5) if self.name == PART_OF else (0.36, 0.64)
        painter.setPen(QPen(QColor(colours.muted), 1.3))
        for _, _, a in tile.earlier:
            for _, _, b in tile.later:
                path = QPainterPath(at(left, a))
                path.cubicTo(at(0.5, a), at(0.5, b), at(right, b))
                painter.drawPath(path)
        for bars, colour in ((tile.earlier, colours.muted), (tile.later, colours.accent)):
            painter.setPen(QPen(QColor(colour), 5, c=Qt.PenCapStyle.RoundCap))
            for start, end, height in bars:
                painter.drawLine(at(start, height), at(end, height))


class Palette(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.buttons = {name: TermButton(name) for name in TILES}
        for name, each in self.buttons.items():
            each.clicked.connect(lambda _=False, name=name: self.chosen.emit(name))
        self.setLayout(row(*self.buttons.values(), spacing=4))
