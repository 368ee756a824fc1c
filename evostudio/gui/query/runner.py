"""The window's end of the query worker."""

from __future__ import annotations

import pickle
import sys
from dataclasses import replace

from PySide6.QtCore import QObject, QProcess, Qt, QTimer, Signal

from evostudio.query.worker import LENGTH, Reply, Request, framed


class Runner(QObject):
    """Only the latest request is answered. To cancel is to kill, which needs no waiting."""

    replied = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.process: QProcess | None = None
        self.request: Request | None = None
        """The one being worked on."""
        self._number = 0
        self._received = bytearray()
        self._backlog = QTimer(self, singleShot=True, interval=0)
        self._backlog.timeout.connect(self._read)

    @property
    def running(self) -> bool:
        """Whether a query is under way, as opposed to a check of its text."""
        return self.request is not None and self.request.top is not None

    def send(self, request: Request) -> None:
        if self.running:
            self.stop()
        self._number += 1
        self.request = replace(request, number=self._number)
        (self.process or self._start()).write(framed(self.request))

    def stop(self) -> None:
        process, self.process, self.request = self.process, None, None
        self._received.clear()
        if process:
            process.blockSignals(True)
            process.kill()
            process.waitForFinished()
            process.deleteLater()

    def _start(self) -> QProcess:
        process = self.process = QProcess(self)
        process.setProcessChannelMode(QProcess.ProcessChannelMode.ForwardedErrorChannel)
        process.readyReadStandardOutput.connect(self._read)
        process.finished.connect(self._died)
        process.errorOccurred.connect(self._died, Qt.ConnectionType.QueuedConnection)
        # -P keeps the current folder's modules from standing in for real ones.
        package = [] if getattr(sys, "frozen", False) else ["-P", "-m", "evostudio"]
        process.start(sys.executable, [*package, "worker"])
        return process

    def _read(self) -> None:
        if not self.process or self._backlog.isActive():
            return
        data = self._received
        data += self.process.readAllStandardOutput().data()
        end = LENGTH.size + (LENGTH.unpack_from(data)[0] if len(data) >= LENGTH.size else 0)
        if len(data) >= end:
            reply: Reply = pickle.loads(data[LENGTH.size : end])
            del data[:end]
            self._deliver(reply)
            self._backlog.start()  # Let the window draw before the next.

    def _deliver(self, reply: Reply) -> None:
        if self.request and reply.number == self.request.number:
            self.request = None if reply.final else self.request
            self.replied.emit(reply)

    def _died(self) -> None:
        if not self.process or self.process.state() != QProcess.ProcessState.NotRunning:
            return
        lost = self.request if self.running else None
        self.stop()
        if lost:
            cause = "the query worker stopped, perhaps for lack of memory; try again"
            self.replied.emit(
                Reply(lost.number, final=True, complete=False, error=(cause, None, None))
            )
