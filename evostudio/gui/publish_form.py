"""The form that publishes a version to a SPARQL store."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QSpinBox, QWidget

from evostudio.errors import ConflictError, EvoStudioError, InputError
from evostudio.gui.forms import Form, Question
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.gui.widgets import button, check_box, label
from evostudio.progress import Progress
from evostudio.publishing.addresses import locate
from evostudio.publishing.ledger import last_target
from evostudio.publishing.publisher import Publication, publish
from evostudio.publishing.remote import RemoteGraph
from evostudio.publishing.transport import Credentials, ServerError, Transport
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import format_day


class PublishForm(Form):
    """It stays open until the server has the version, so that a failure can be retried."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Publish to a SPARQL store", "Publish", 680)
        self._session = session
        endpoint, graph = last_target(session.store)
        self.endpoint = self._line("&Server", "Such as https://example.org/dataset", endpoint)
        self.graph = self._line("&Graph", "The IRI of the named graph", graph)
        self.version = self.field("&Version", QComboBox())
        viewed = session.view.snapshot.version
        self._versions = [viewed, *reversed(session.store.catalog.tags().values())]
        self.version.addItem(f"As viewed: {format_day(viewed.point[0])}, commit {viewed.commit}")
        self.version.addItems(list(reversed(session.store.catalog.tags())))
        self.user = self._line("&User", "If the server asks for one")
        self.password = self._line("Pass&word", "With no user, it is sent as a token. Never saved")
        self.password.setEchoMode(QLineEdit.EchoMode.Password)
        self.timeout = self.field("&Time-out", QSpinBox(minimum=1, maximum=86_400, suffix=" s"))
        self.timeout.setValue(60)
        self.separate = self.field("", check_box("S&eparate URL for each service", False))
        self.separate.setAccessibleName("Separate URL for each service")
        titles = ("&Query URL", "Up&date URL", "Graph St&ore URL")
        self.urls = [self._line(title, "Found from the server's URL") for title in titles]
        self.separate.toggled.connect(self._show_urls)
        self._show_urls(False)
        about = "The first time sends the whole version, and later times only what changed."
        self.add(label(about, muted=True, wrap=True))
        preview = button("Preview", partial(self._start, dry_run=True))
        self.buttons.addButton(preview, QDialogButtonBox.ButtonRole.ActionRole)

    def accept(self) -> None:
        self._start()

    def _line(self, title: str, hint: str, text: str = "") -> QLineEdit:
        return self.field(title, QLineEdit(text, placeholderText=hint))

    def _show_urls(self, shown: bool) -> None:
        for url in self.urls:
            self.fields.setRowVisible(url, shown)
        self.body.activate()
        self.adjustSize()

    def _remote(self) -> RemoteGraph:
        urls = [url.text().strip() for url in self.urls if self.separate.isChecked()]
        services = locate(self.endpoint.text(), *urls)
        if not self.graph.text().strip():
            raise InputError("give the IRI of the graph, such as https://example.org/ontology")
        user, secret = self.user.text().strip(), self.password.text()
        login = Credentials.of(user, secret, None) if user else Credentials.of(None, None, secret)
        return RemoteGraph(services, self.graph.text(), Transport(login, self.timeout.value()))

    def _start(self, *, force: bool = False, dry_run: bool = False) -> None:
        self.problem.say("")
        try:
            remote = self._remote()
        except EvoStudioError as error:
            self._failed(dry_run, error)
            return
        version = self._versions[self.version.currentIndex()]

        def work(store: Store, progress: Progress) -> Publication:
            snapshot = Snapshot(store, version)
            return publish(snapshot, remote, force=force, dry_run=dry_run, progress=progress)

        title, path = "Checking" if dry_run else "Publishing", self._session.store.path
        Task(self, title, with_store(path, work), self._done, partial(self._failed, dry_run))

    def _done(self, publication: Publication) -> None:
        if publication.dry_run:
            self.problem.say(str(publication), "good")
        else:
            self._session.reload()  # Now, or noticing the new record would clear the message.
            self._session.told.emit(str(publication))
            QDialog.accept(self)

    def _failed(self, dry_run: bool, error: EvoStudioError) -> None:
        self.problem.say(str(error), "bad")
        if isinstance(error, ServerError) and error.status == 401:
            (self.password if self.user.text() else self.user).setFocus()
        if isinstance(error, ConflictError) and not dry_run:
            text = f"{self.problem.text()}. Replacing the graph discards what others did to it."
            answers = {"Replace": partial(self._start, force=True)}
            Question(self, "Replace the graph?", text, error.conflicts, answers).open()
