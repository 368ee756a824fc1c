"""The numbers of triples and entities, drawn over time."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF

from evostudio.gui import theme
from evostudio.gui.axis import Axis
from evostudio.gui.session import Session
from evostudio.gui.tasks import Job, with_store
from evostudio.gui.widgets import Pane
from evostudio.ontology.counts import Series, counts
from evostudio.store.snapshot import Snapshot

_LEFT, _FOOT = 84, 20
_ONE = {"classes": "class", "properties": "property"}


class CountsChart(Pane):
    """One strip for each kind, from zero to its own peak. A click moves the time bar."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.series: dict[str, Series] = {}
        self._basis: object = None
        self._job: Job[dict[str, Series]] | None = None
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._collect)
        self.setAccessibleName("Counts over time")
        self.setMinimumHeight(190)
        session.moved.connect(self.invalidate)

    @property
    def axis(self) -> Axis:
        return Axis(*self._session.spans[0], _LEFT, self.width() - 8)

    def refresh(self) -> None:
        version = self._session.view.snapshot.version
        if self._basis != (basis := (version.commit, version.point[1:])):
            self._basis = basis
            self.stop()
            path = self._session.store.path
            self._job = Job(with_store(path, lambda store, _: counts(Snapshot(store, version))))
            self._timer.start()
        day = version.point[0]
        self.setAccessibleDescription(
            ", ".join(f"{s.at(day):,} {n}" for n, s in self.series.items())
        )
        self.update()

    def stop(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (
            event.buttons() & Qt.MouseButton.LeftButton
            and _LEFT <= event.position().x() <= self.axis.right
        ):
            self._session.go_to_day(self.axis.day(event.position().x()))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, axis, bottom = theme.colours(), self.axis, self.height() - _FOOT
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.base))
            painter.setPen(QColor(colours.muted))
            for day, text in axis.labels(64):
                painter.drawText(
                    QRectF(axis.x(day) - 40, bottom, 80, _FOOT), Qt.AlignmentFlag.AlignCenter, text
                )
            for index, (name, series) in enumerate(self.series.items()):
                height = bottom / len(self.series)
                self._strip(
                    painter, QRectF(8, index * height + 5, _LEFT - 12, height - 8), name, series
                )
            x = axis.extent((self._session.point[0], None))[0]
            painter.fillRect(QRectF(x, 0, 1.5, bottom), QColor(colours.text))

    def _strip(self, painter: QPainter, box: QRectF, name: str, series: Series) -> None:
        colours, axis, peak = theme.colours(), self.axis, max(series.values) or 1
        painter.setPen(QColor(colours.text))
        count = series.at(self._session.point[0])
        text = f"{count:,}\n{_ONE.get(name, name[:-1]) if count == 1 else name}"
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, text)
        xs = [axis.left, *(axis.extent((day, None))[0] for day in series.days), axis.right]
        line = [
            QPointF(x, box.bottom() - box.height() * value / peak)
            for index, value in enumerate(series.values)
            for x in xs[index : index + 2]
        ]
        ground = [QPointF(axis.right, box.bottom()), QPointF(axis.left, box.bottom())]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.selection))
        painter.drawPolygon(QPolygonF(line + ground))
        painter.setPen(QPen(QColor(colours.accent), 1.5))
        painter.drawPolyline(QPolygonF(line))

    def _collect(self) -> None:
        if self._job and self._job.finished:
            self._timer.stop()
            with self._session.reporting():
                found = self._job.result().items()
                self.series = {n: s for n, s in found if any(s.values) or n == "triples"}
            self.refresh()
