"""The main window: its menus and status line, around the welcome page or a workspace."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QPoint, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QIcon,
    QKeySequence,
    QMouseEvent,
)
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QStackedWidget

from evostudio.examples import RESOURCES
from evostudio.gui import actions, preferences, theme
from evostudio.gui.actions import Command, Need
from evostudio.gui.documents import Documents
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task
from evostudio.gui.welcome import Welcome
from evostudio.gui.widgets import label, menu_text, popup_menu
from evostudio.gui.workspace import Workspace
from evostudio.store.store import Store
from evostudio.time.days import format_day
from evostudio.wording import counted

_SIZE, _FRAME = QSize(1280, 800), QSize(4, 40)
_MESSAGE_MS = 8000


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace: Workspace | None = None
        self.documents: Documents = Documents(self)
        self.commands: dict[str, QAction] = {}
        self._needs: dict[str, Need] = {}
        self._build_menus()
        self.welcome = Welcome(self.commands)
        self.welcome.example_chosen.connect(self.documents.open_example)
        self.welcome.file_chosen.connect(self.documents.open_project)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self.summary = label(muted=True)
        self.statusBar().addPermanentWidget(self.summary)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        room = self.screen().availableSize()
        # The offscreen platform's screen is only nominal.
        fits = QApplication.platformName() == "offscreen"
        self.resize(_SIZE if fits else _SIZE.boundedTo(room - _FRAME))
        self.restoreGeometry(QByteArray.fromHex(preferences.recall("geometry").encode()))
        self.choose_theme(preferences.recall("theme", "system"))
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        self.show_project(None)

    @property
    def session(self) -> Session | None:
        return self.workspace.session if self.workspace else None

    @property
    def work(self) -> Workspace:
        """The workspace, for commands that are enabled only while there is one."""
        assert self.workspace is not None
        return self.workspace

    def show_project(self, store: Store | None) -> None:
        session = Session(store, preferences.recall("language", "en")) if store else None
        if self.workspace:
            self.workspace.shut()
            self._pages.removeWidget(self.workspace)
            self.workspace.deleteLater()
        self.workspace = Workspace(session) if session else None
        self.setWindowTitle(f"{store.path.name} – EvoStudio" if store else "EvoStudio")
        self.statusBar().clearMessage()
        self.welcome.problem.say("")
        if self.workspace:
            self._attach(self.workspace)
        else:
            self.welcome.list_recent()
        self._update()

    def complain(self, text: str) -> None:
        (self.workspace or self.welcome).problem.say(text, "bad")

    def choose_theme(self, name: str) -> None:
        preferences.remember("theme", name)
        self.commands[name if name in actions.THEMES else "system"].setChecked(True)
        theme.apply(name)

    def copy_address(self) -> None:
        QApplication.clipboard().setText((self.work.session.entity or "")[1:-1])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        names = {Qt.MouseButton.BackButton: "back", Qt.MouseButton.ForwardButton: "forward"}
        if event.button() in names:
            self.commands[names[event.button()]].trigger()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.documents.open([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        for task in self.findChildren(Task):
            task.job.stop()
        preferences.remember("geometry", bytes(self.saveGeometry().toHex().data()).decode())
        self.show_project(None)

    def _attach(self, workspace: Workspace) -> None:
        self._pages.setCurrentIndex(self._pages.addWidget(workspace))
        workspace.entities.tools.addActions([self.commands[name] for name in actions.TREE_TOOLS])
        workspace.trail.addActions([self.commands["back"], self.commands["forward"]])
        workspace.entities.menu_wanted.connect(self._show_tree_menu)
        workspace.evolution.tables_wanted.connect(self.documents.import_tables)
        workspace.session.moved.connect(self._update)
        workspace.session.selected.connect(self._update)
        workspace.session.told.connect(self._tell)
        workspace.show_entities()

    def _build_menus(self) -> None:
        self.menus = {}
        for title, commands in actions.MENUS.items():
            menu = self.menus[title] = self.menuBar().addMenu(title)
            for command in commands:
                menu.addAction(self._action(command)) if command else menu.addSeparator()
        themes = QActionGroup(self)
        for name in actions.THEMES:
            themes.addAction(self.commands[name]).setCheckable(True)
        self.recent = QMenu("Open &recent", self)
        self.menus["&File"].insertMenu(self.menus["&File"].actions()[2], self.recent)
        self.menus["&File"].aboutToShow.connect(self._list_recent)

    def _action(self, command: Command) -> QAction:
        action = self.commands[command.name] = QAction(command.text, self)
        action.setIconText(action.iconText().removesuffix("…"))
        if command.keys:
            action.setShortcuts(QKeySequence.listFromString(command.keys))
            action.setToolTip(f"{action.iconText()} ({action.shortcut().toString()})")
        if command.icon:
            action.setIcon(theme.icon(command.icon))
        action.triggered.connect(lambda: command.run(self))
        self._needs[command.name] = command.needs
        return action

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in preferences.recent():
            self.recent.addAction(
                menu_text(str(path), 90), partial(self.documents.open_project, path)
            )
        self.recent.setEnabled(not self.recent.isEmpty())

    def _show_tree_menu(self, position: QPoint) -> None:
        menu = popup_menu(self)
        for name in actions.TREE_MENU:
            menu.addAction(self.commands[name]) if name else menu.addSeparator()
        self.work.offer_questions(menu)
        menu.popup(position)

    def _tell(self, text: str) -> None:
        self.statusBar().showMessage(" ".join(text.split()), _MESSAGE_MS)

    def _follow_system(self) -> None:
        theme.apply(preferences.recall("theme"))

    def _update(self) -> None:
        session, met = self.session, Need.NOTHING
        if session:
            met = Need.PROJECT | (Need.LATEST if session.editable else met)
            met |= Need.ENTITY if session.entity else Need.NOTHING
        for name, needs in self._needs.items():
            self.commands[name].setEnabled(needs in met)
        self.summary.setText(_summary(session) if session else "")
        if session:
            self.commands["back"].setEnabled(session.can_retrace(-1))
            self.commands["forward"].setEnabled(session.can_retrace(1))
            log = session.store.log
            for name, commit in (("undo", log.undoable()), ("redo", log.redoable())):
                what = f": {menu_text(log.origin(commit).message)}" if commit else ""
                self.commands[name].setText(f"&{name.title()}{what}")
                self.commands[name].setEnabled(bool(commit) and session.editable)


def _summary(session: Session) -> str:
    release = session.view.marks.current
    parts = [counted(len(session.view.snapshot), "triple")]
    parts += [f"release {release.tag or f'of {format_day(release.day)}'}"] if release else []
    return "  ·  ".join([*parts, "saved" if session.editable else "read-only"])
