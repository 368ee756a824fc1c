"""The Entities tab: the trees, the entity page, and the commands that act on a tree's row."""

from __future__ import annotations

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget, QToolBar

from evostudio.gui import entity_forms
from evostudio.gui.page import EntityPage
from evostudio.gui.session import Session
from evostudio.gui.tree import EntityTree
from evostudio.gui.widgets import Pane, column, holding, label, named, row
from evostudio.ontology.hierarchy import Path
from evostudio.store.indexing import Tree
from evostudio.store.outline import outline_of
from evostudio.time.days import format_day

_PREFERRED = (Tree.CONCEPTS, Tree.CLASSES, Tree.PROPERTIES, Tree.INDIVIDUALS)
"""For an entity that is in several trees, as every SKOS concept is."""


class EntitiesTab(Pane):
    menu_wanted = Signal(QPoint)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.trees = {tree: EntityTree(session, tree) for tree in Tree}
        self.tabs = named(QTabWidget(documentMode=True, usesScrollButtons=False), "Kind of entity")
        for kind, tree in self.trees.items():
            self.tabs.addTab(tree, "SKOS" if kind is Tree.CONCEPTS else kind.name.title())
            tree.dropped.connect(self._dropped, Qt.ConnectionType.QueuedConnection)
            tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            tree.customContextMenuRequested.connect(self._ask_for_menu)
        self.tools, self.legend = named(QToolBar(), "Tree"), label(muted=True)
        self.tools.setIconSize(self.tabs.iconSize() * 1.2)
        self.page = EntityPage(session)
        side = column((self.tabs, 1), row(self.tools, None, self.legend), spacing=0)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(holding(side))
        self.splitter.addWidget(self.page)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([370, 900])
        self.setLayout(column(self.splitter, margin=4))
        self.tabs.setCurrentIndex(self._fullest())
        self.tabs.currentChanged.connect(self.invalidate)
        session.moved.connect(self.invalidate)
        session.selected.connect(self._reveal)

    @property
    def tree(self) -> EntityTree:
        return self.trees[Tree(self.tabs.currentIndex())]

    def refresh(self) -> None:
        self.tree.refresh()
        baseline = self._session.view.marks.baseline
        since = baseline and (baseline.tag or format_day(baseline.day))
        self.legend.setText(f"Changes since {since[:24]} " if since else "")

    def create_entity(self, sibling: bool) -> None:
        path = self.tree.current
        if self.tree.tree is Tree.INDIVIDUALS:
            path = path[:1] if path and self.tree.hierarchy.is_group(path[:1]) else ()
        elif sibling:
            path = path[:-1]
        under = path[-1] if path else None
        entity_forms.CreateForm(self, self._session, self.tree.tree, under).open()

    def move_entity(self) -> None:
        path = self.tree.current
        if not path or self.tree.hierarchy.is_group(path):
            self._session.failed.emit("Select the row to move in its tree.")
            return
        old = path[-2] if path[1:] else None
        entity_forms.MoveForm(self, self._session, self.tree.tree, path[-1], old).open()

    def _fullest(self) -> Tree:
        """The tree to open on: classes, unless there are more SKOS concepts, or no classes."""

        def size(tree: Tree) -> int:
            rows = outline_of(self._session.view.snapshot).children
            return sum(1 + len(rows(tree, top, 10)) for top in rows(tree, None, 10))

        sizes = {tree: size(tree) for tree in Tree}
        if sizes[Tree.CONCEPTS] > sizes[Tree.CLASSES]:
            return Tree.CONCEPTS
        return next((tree for tree in Tree if sizes[tree]), Tree.CLASSES)

    def _reveal(self) -> None:
        entity = self._session.entity
        if entity and self.tree.current[-1:] != (entity,):
            kinds = [tree for tree, _ in outline_of(self._session.view.snapshot).places(entity)]
            if kinds and self.tree.tree not in kinds:
                self.tabs.setCurrentIndex(min(kinds, key=_PREFERRED.index))
        self.tree.reveal()

    def _ask_for_menu(self, position: QPoint) -> None:
        self.menu_wanted.emit(self.tree.viewport().mapToGlobal(position))

    def _dropped(self, path: Path, target: Path, keep_old: bool) -> None:
        session = self._session
        old = path[-2] if path[1:] and not keep_old else None
        new = target[-1] if target else None
        self.tree.keep_open(target)
        with session.reporting():
            entity_forms.move(session, self.tree.tree, path[-1], old, new, session.region)
