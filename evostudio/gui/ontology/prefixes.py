"""The project's prefixes."""

from __future__ import annotations

from PySide6.QtWidgets import QLineEdit, QWidget

from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import Pane, button, column, fill, row, table
from evostudio.rdf.prefixes import check_prefix


class PrefixList(Pane):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.list = table("Prefixes", ["Prefix", "Namespace"])
        self.list.itemActivated.connect(self._change)
        self.list.itemSelectionChanged.connect(self._enable)
        self.change, self.remove = button("Change…", self._change), button("Remove", self._remove)
        add = button("Add prefix…", lambda: _PrefixForm(self, session).open(), "plus")
        self.setLayout(column(self.list, row(add, self.change, self.remove, None), margin=4))
        session.moved.connect(self.invalidate)

    def refresh(self) -> None:
        declared = self._session.view.snapshot.prefixes.declared
        fill(self.list, [[f"{name}:", declared[name]] for name in sorted(declared)])
        self._enable()

    def _enable(self) -> None:
        for each in (self.change, self.remove):
            each.setEnabled(bool(self.list.selectedItems()))

    def _change(self) -> None:
        _PrefixForm(self, self._session, self.list.selectedItems()[0].text(0)[:-1]).open()

    def _remove(self) -> None:
        with self._session.reporting():
            self._session.store.catalog.add_prefixes(
                {self.list.selectedItems()[0].text(0)[:-1]: ""}
            )
            self._session.reload()


class _PrefixForm(Form):
    def __init__(self, parent: QWidget, session: Session, old: str | None = None) -> None:
        super().__init__(parent, "Prefix", "Save")
        self._session, self._old = session, old
        namespace = "" if old is None else session.view.snapshot.prefixes.declared[old]
        self.name = self.field("&Prefix", QLineEdit(old or ""))
        self.namespace = self.field("&Namespace", QLineEdit(namespace))

    def submit(self) -> None:
        name, namespace = (
            self.name.text().strip().removesuffix(":"),
            self.namespace.text().strip(" <>"),
        )
        check_prefix(name, namespace)
        withdrawn = {} if self._old is None else {self._old: ""}
        self._session.store.catalog.add_prefixes(withdrawn | {name: namespace})
        self._session.reload()
