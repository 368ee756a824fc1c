"""The menus of saved and of recent queries."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QWidget

from evostudio.errors import InputError
from evostudio.gui import preferences
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import menu_text
from evostudio.query.saved import save_query, saved_queries

_RECENT, _KEY = 30, "queries"


def recent() -> list[str]:
    try:
        return list(map(str, json.loads(preferences.recall(_KEY, "[]"))))
    except (ValueError, TypeError):
        return []


def remember(text: str) -> None:
    preferences.remember(_KEY, json.dumps(list(dict.fromkeys([text, *recent()]))[:_RECENT]))


class MenuButton(QPushButton):
    """`fill` makes its menu anew each time."""

    def __init__(self, text: str, fill: Callable[[QMenu], None]) -> None:
        super().__init__(text, autoDefault=False)
        menu = QMenu(self)
        menu.aboutToShow.connect(menu.clear)
        menu.aboutToShow.connect(partial(fill, menu))
        self.setMenu(menu)


def list_recent(load: Callable[[str], None], menu: QMenu) -> None:
    for text in recent():
        menu.addAction(menu_text(text, 100), partial(load, text))
    if menu.isEmpty():
        menu.addAction("Queries that you run are listed here").setEnabled(False)


def list_saved(
    session: Session, text: Callable[[], str], run: Callable[[str], None], menu: QMenu
) -> None:
    queries = saved_queries(session.store)
    for name, saved in queries.items():
        menu.addAction(menu_text(name), partial(run, saved))
    menu.addSeparator()
    owner = menu.parentWidget() or menu
    menu.addAction("Save this query…", lambda: SaveForm(owner, session, text()).open())
    removal = menu.addMenu("Remove")
    removal.setEnabled(bool(queries))
    for name in queries:
        removal.addAction(menu_text(name), partial(_remove, session, name))


def _remove(session: Session, name: str) -> None:
    with session.reporting():
        save_query(session.store, name, None)


class SaveForm(Form):
    def __init__(self, parent: QWidget, session: Session, text: str) -> None:
        super().__init__(parent, "Save the query in the project", "Save", 420)
        self._session, self._text = session, text
        self.name = self.field("&Name", QLineEdit())
        self.name.textChanged.connect(self._warn)

    def submit(self) -> None:
        if not self._text.strip():
            raise InputError("there is no query to save")
        save_query(self._session.store, self.name.text(), self._text)

    def _warn(self, name: str) -> None:
        self.ok.setText("Replace" if name.strip() in saved_queries(self._session.store) else "Save")
