"""Every command of the window, as a table."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from typing import TYPE_CHECKING

from evostudio.gui import about, patch_forms
from evostudio.gui.dimension_form import AddDimensionForm
from evostudio.gui.evolution.discovery_form import DiscoveryForm
from evostudio.gui.evolution.small_forms import PartPropertiesForm
from evostudio.gui.forms import Form
from evostudio.gui.language_form import LanguageForm
from evostudio.gui.project_forms import ExportForm
from evostudio.gui.publish_form import PublishForm
from evostudio.gui.refactoring import forms as refactor
from evostudio.gui.safety_forms import BackupForm, VerifyForm
from evostudio.gui.session import Session
from evostudio.gui.undoing import take_back

if TYPE_CHECKING:
    from evostudio.gui.window import Window


class Need(Flag):
    NOTHING = 0
    PROJECT = auto()
    LATEST = auto()
    ENTITY = auto()


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    run: Callable[[Window], object]
    needs: Need = Need.NOTHING
    keys: str = ""
    icon: str = ""


def _form(form: Callable[[Window, Session], Form]) -> Callable[[Window], None]:
    return lambda window: form(window, window.work.session).open()


_READ, _WRITE = Need.PROJECT, Need.PROJECT | Need.LATEST
_CHANGE = _WRITE | Need.ENTITY

# fmt: off
MENUS: dict[str, list[Command | None]] = {
    "&File": [
        Command("new", "&New project…", lambda w: w.documents.new(),
                keys="Ctrl+N", icon="file-plus-outline"),
        Command("open", "&Open project…", lambda w: w.documents.choose_project(),
                keys="Ctrl+O", icon="database-outline"),
        None,
        Command("import", "&Import files…", lambda w: w.documents.choose_files(),
                keys="Ctrl+I", icon="file-import-outline"),
        Command("folder", "Import a &folder of releases…", lambda w: w.documents.choose_folder(),
                icon="folder-multiple-outline"),
        Command("tables", "Import evolution &tables…", lambda w: w.documents.import_tables(),
                icon="table-arrow-left"),
        Command("export", "&Export snapshot…", _form(ExportForm),
                _READ, "Ctrl+Shift+S", "file-export-outline"),
        Command("publish", "&Publish to a SPARQL store…", _form(PublishForm),
                _READ, icon="cloud-upload-outline"),
        None,
        Command("close", "&Close project", lambda w: w.show_project(None), _READ, "Ctrl+W"),
        Command("quit", "&Quit", lambda w: w.close(), keys="Ctrl+Q"),
    ],
    "&Edit": [
        Command("undo", "&Undo", lambda w: take_back(w, w.work.session, redo=False),
                _WRITE, "Ctrl+Z", "undo"),
        Command("redo", "&Redo", lambda w: take_back(w, w.work.session, redo=True),
                _WRITE, "Ctrl+Shift+Z; Ctrl+Y", "redo"),
        None,
        Command("child", "New &child…", lambda w: w.work.entities.create_entity(sibling=False),
                _WRITE, "Ctrl+E", "plus"),
        Command("sibling", "New &sibling…", lambda w: w.work.entities.create_entity(sibling=True),
                _WRITE, "Ctrl+Shift+E", "playlist-plus"),
        Command("move", "&Move…", lambda w: w.work.entities.move_entity(),
                _CHANGE, "Ctrl+M", "file-tree-outline"),
        None,
        Command("annotate", "Add &annotation…", lambda w: w.work.entities.page.add_statement(True),
                _CHANGE, "Ctrl+Shift+A"),
        Command("state", "Add s&tatement…", lambda w: w.work.entities.page.add_statement(False),
                _CHANGE, "Ctrl+Shift+T"),
        Command("axiom", "Add a&xiom…", lambda w: w.work.add_axiom(), _CHANGE, "Ctrl+Shift+X"),
        Command("copy", "Copy &IRI", lambda w: w.copy_address(),
                _READ | Need.ENTITY, "Ctrl+Shift+C"),
    ],
    "&View": [
        Command("entities", "&Entities", lambda w: w.work.show_entities(), _READ, "Ctrl+1"),
        Command("history", "&History", lambda w: w.work.tabs.setCurrentWidget(w.work.history),
                _READ, "Ctrl+2"),
        Command("evolution", "E&volution", lambda w: w.work.show_evolution(), _READ, "Ctrl+3"),
        Command("query", "&Query", lambda w: w.work.show_query(), _READ, "Ctrl+4"),
        Command("ontology", "&Ontology", lambda w: w.work.tabs.setCurrentWidget(w.work.ontology),
                _READ, "Ctrl+5"),
        None,
        Command("back", "&Back", lambda w: w.work.session.retrace(-1),
                _READ, "Alt+Left", "arrow-left"),
        Command("forward", "&Forward", lambda w: w.work.session.retrace(1),
                _READ, "Alt+Right", "arrow-right"),
        Command("find", "&Search", lambda w: w.work.search.setFocus(), _READ, "Ctrl+F", "magnify"),
        Command("earlier", "&Previous change", lambda w: w.work.time_bar.rows[0].back.click(),
                _READ, "Ctrl+["),
        Command("later", "&Next change", lambda w: w.work.time_bar.rows[0].forward.click(),
                _READ, "Ctrl+]"),
        None,
        Command("language", "Label lan&guage…", _form(LanguageForm), _READ, icon="translate"),
        Command("system", "System &theme", lambda w: w.choose_theme("system")),
        Command("light", "&Light theme", lambda w: w.choose_theme("light")),
        Command("dark", "&Dark theme", lambda w: w.choose_theme("dark")),
    ],
    "&Refactor": [
        Command("rename", "Change &IRI…", _form(refactor.RenameForm), _CHANGE, "Ctrl+U"),
        Command("namespace", "Move a &namespace…", _form(refactor.NamespaceForm), _WRITE),
        None,
        Command("merge", "&Merge into…", _form(refactor.MergeForm), _CHANGE, icon="call-merge"),
        Command("split", "&Split…", _form(refactor.SplitForm), _CHANGE, icon="call-split"),
        Command("deprecate", "De&precate…", _form(refactor.DeprecateForm), _CHANGE),
        Command("delete", "&Delete…", _form(refactor.DeleteForm),
                _CHANGE, "Ctrl+Del", "trash-can-outline"),
    ],
    "&Project": [
        Command("discover", "Discover e&volution…", _form(DiscoveryForm), _WRITE, icon="radar"),
        Command("graph", "Export the evolution &graph…", lambda w: w.work.evolution.export(),
                _READ),
        Command("parts", "Properties that mean part &of…", _form(PartPropertiesForm), _WRITE),
        None,
        Command("dimension", "Add a time &dimension…", _form(AddDimensionForm), _WRITE),
        None,
        Command("patch", "&Apply a patch…", _form(patch_forms.ApplyPatchForm), _WRITE),
        Command("patches", "Compare two &patches…", _form(patch_forms.ComparePatchesForm), _READ),
        Command("compact", "&Compact into a copy…", _form(patch_forms.CompactForm), _READ),
        None,
        Command("backup", "&Back up…", _form(BackupForm), _READ, icon="content-save-outline"),
        Command("verify", "Veri&fy…", _form(VerifyForm), _READ, icon="shield-check-outline"),
        None,
        Command("dump", "&Export the whole history…", _form(patch_forms.DumpForm), _READ),
        Command("load", "&Load an exported history…",
                lambda w: patch_forms.LoadHistoryForm(w, w.documents.open_project).open()),
    ],
    "&Help": [
        Command("keys", "&Keyboard shortcuts", lambda w: about.show_keys(w, w.commands.values())),
        Command("about", "&About EvoStudio", about.show_about),
    ],
}
# fmt: on
THEMES = ("system", "light", "dark")
TREE_TOOLS = ("child", "sibling", "move", "delete")
_REFACTORINGS = ("rename", "merge", "split", "deprecate")
TREE_MENU = (*TREE_TOOLS, "", *_REFACTORINGS, "", "annotate", "axiom", "copy", "", "evolution")
