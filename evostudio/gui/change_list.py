"""The changes of a comparison, grouped by entity, with filters and optional tick boxes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QLineEdit, QTreeWidgetItem, QWidget

from evostudio.diff.comparison import Comparison
from evostudio.diff.entries import Entry, Kind, Line, Span, as_text
from evostudio.diff.sections import REPEATED, Section
from evostudio.gui import theme
from evostudio.gui.rich import RichList, link, set_rich, span
from evostudio.gui.widgets import column, label, named, row
from evostudio.store.naming import fold
from evostudio.wording import counted

TICK, TEXT = range(2)
State = Qt.CheckState
_PAGE = 60
"""Rows made at a time. Each needs a text layout, so the rest wait until they are scrolled to."""
_EXAMPLES, _MOST_DETAILS = 3, 30
_UNFOLD = "unfold"


class ChangeList(QWidget):
    followed = Signal(str)
    ticked = Signal()

    def __init__(self, *, ticks: bool = False) -> None:
        super().__init__()
        self.comparison: Comparison | None = None
        self.rejected: set[Entry] = set()
        self._ticks = ticks
        self._matching: list[tuple[Section, list[Entry]]] = []
        self._waiting: Iterator[QTreeWidgetItem] = iter(())
        self._rows: dict[QTreeWidgetItem, list[Entry]] = {}
        self._unfolded: set[str] = set()
        self._texts: dict[Entry, str] = {}
        self.kind = named(QComboBox(), "Kind of change")
        self.kind.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.filter = named(QLineEdit(placeholderText="Filter by name or text"), "Filter changes")
        self.filter.setClearButtonEnabled(True)
        self.count = label(muted=True)
        self.list = named(RichList(["Accept", "Change"]), "Changes")
        self.list.setHeaderHidden(True)
        self.list.setColumnWidth(TICK, 28)
        self.list.setColumnHidden(TICK, not ticks)
        self.setLayout(column(row(self.kind, (self.filter, 1), self.count), (self.list, 1)))
        self.kind.currentIndexChanged.connect(self.refill)
        self.filter.textChanged.connect(self.refill)
        self.list.followed.connect(self._follow)
        self.list.itemChanged.connect(self._toggle)
        self.list.itemActivated.connect(self._activate)
        self.list.verticalScrollBar().valueChanged.connect(self._scrolled)
        if ticks:
            space = QShortcut(QKeySequence("Space"), self.list)
            space.setContext(Qt.ShortcutContext.WidgetShortcut)
            space.activated.connect(lambda: self._toggle(self.list.currentItem()))

    def present(self, comparison: Comparison | None) -> None:
        self.comparison, self._texts, self._unfolded = comparison, {}, set()
        counts = Counter(entry.kind for entry in comparison.entries) if comparison else Counter()
        chosen = self.kind.currentData()
        with QSignalBlocker(self.kind):
            self.kind.clear()
            self.kind.addItem("All kinds", "")
            for kind in Kind:
                if counts[kind] or kind == chosen:
                    self.kind.addItem(f"{kind.capitalize()} ({counts[kind]:,})", kind.value)
            self.kind.setCurrentIndex(max(0, self.kind.findData(chosen)))
        self.refill()

    def refill(self) -> None:
        kind, words = self.kind.currentData(), fold(self.filter.text()).split()

        def matches(entry: Entry) -> bool:
            return (not kind or entry.kind == kind) and all(w in self._text(entry) for w in words)

        sections = self.comparison.sections if self.comparison else []
        found = ((section, list(filter(matches, section.entries))) for section in sections)
        self._matching = [(section, entries) for section, entries in found if entries]
        shown, total = len(self.matching()), sum(len(section.entries) for section in sections)
        self.count.setText(f"{shown:,} of {counted(total, 'change')}" if shown < total else "")
        self._waiting, self._rows = iter(()), {}
        self.list.clear()
        self._waiting = self._items()
        self._load(_PAGE)

    def matching(self) -> list[Entry]:
        """The changes that pass the filters, whether or not they have a row yet."""
        return [entry for _, entries in self._matching for entry in entries]

    def decide(self, entries: list[Entry], accept: bool) -> None:
        (self.rejected.difference_update if accept else self.rejected.update)(entries)
        with QSignalBlocker(self.list):
            for item, own in self._rows.items():
                item.setCheckState(TICK, self._state(own))
        self.ticked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in the list or the filter must not go on to press a form's default button."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _text(self, entry: Entry) -> str:
        if entry not in self._texts and self.comparison:
            names, lines = self.comparison.names, (entry.headline, *entry.details, *entry.minor)
            name = [names(entry.entity), names.identifier(entry.entity)] if entry.entity else []
            self._texts[entry] = fold(" ".join([*name, entry.entity, *map(as_text, lines)]))
        return self._texts[entry]

    def _items(self) -> Iterator[QTreeWidgetItem]:
        if not self.comparison:
            return
        names = self.comparison.names
        for section, entries in self._matching:
            repeated = section.chapter == REPEATED
            aside = names.identifier(section.entity) if section.entity else ""
            aside = aside or counted(len(entries), "change")
            title = [Span(section.title, section.entity), Span(f"  {aside}", style="aside")]
            yield self._item(
                entries, f"<b>{self._markup(title[:1])}</b>{self._markup(title[1:])}", title
            )
            folded = repeated and section.title not in self._unfolded and entries[_EXAMPLES + 1 :]
            for entry in entries[:_EXAMPLES] if folded else entries:
                owned = repeated and entry.entity
                owner = [Span(names(entry.entity), entry.entity), Span(": ")] if owned else []
                yield self._entry_item(entry, owner + entry.headline)
            if folded:
                text = f"Show the other {len(entries) - _EXAMPLES:,}"
                html = _indented(link(text, _UNFOLD + section.title), 1)
                item = self._item(entries[_EXAMPLES:], html, [Span(text)])
                item.setData(TEXT, Qt.ItemDataRole.UserRole, _UNFOLD + section.title)
                yield item

    def _entry_item(self, entry: Entry, headline: Line) -> QTreeWidgetItem:
        key = str(self.comparison and self.comparison.numbers[entry])
        details, folded = list(entry.details), entry.minor and key not in self._unfolded
        if not folded:
            details += [[part._replace(style="aside") for part in line] for line in entry.minor]
        if (more := len(details) - _MOST_DETAILS) > 0:
            details[_MOST_DETAILS:] = [[Span(f"and {more:,} more", style="aside")]]
        html = _indented(self._markup(headline), 1)
        html += "".join(_indented(self._markup(line), 2) for line in details)
        if not folded:
            return self._item([entry], html, headline)
        html += _indented(
            link(f"Show {counted(len(entry.minor), 'more statement')}", _UNFOLD + key, "muted"), 2
        )
        item = self._item([entry], html, headline)
        item.setData(TEXT, Qt.ItemDataRole.UserRole, _UNFOLD + key)
        return item

    def _item(self, entries: list[Entry], html: str, line: Line) -> QTreeWidgetItem:
        item = QTreeWidgetItem()
        set_rich(item, TEXT, html, as_text(line))
        item.setData(TEXT, Qt.ItemDataRole.UserRole, entries[0].entity)
        if self._ticks:
            item.setCheckState(TICK, self._state(entries))
            item.setData(TICK, Qt.ItemDataRole.AccessibleTextRole, f"Accept {as_text(line)}")
            self._rows[item] = entries
        return item

    def _markup(self, line: Line) -> str:
        return "".join(_markup(part, links=not self._ticks) for part in line)

    def _state(self, entries: list[Entry]) -> State:
        if self.rejected.isdisjoint(entries):
            return State.Checked
        return State.Unchecked if self.rejected.issuperset(entries) else State.PartiallyChecked

    def _load(self, count: int) -> None:
        self.list.addTopLevelItems(list(islice(self._waiting, count)))

    def _scrolled(self, position: int) -> None:
        bar = self.list.verticalScrollBar()
        if position and position >= bar.maximum() - bar.pageStep():
            self._load(max(_PAGE, self.list.topLevelItemCount() // 4))

    def _toggle(self, item: QTreeWidgetItem | None) -> None:
        if item in self._rows:
            self.decide(self._rows[item], self._state(self._rows[item]) != State.Checked)

    def _activate(self, item: QTreeWidgetItem) -> None:
        if target := item.data(TEXT, Qt.ItemDataRole.UserRole):
            self._follow(target)

    def _follow(self, target: str) -> None:
        if not target.startswith(_UNFOLD):
            self.followed.emit(target)
            return
        bar = self.list.verticalScrollBar()
        position, loaded = bar.value(), self.list.topLevelItemCount()
        current = self.list.currentIndex().row()
        self._unfolded.add(target.removeprefix(_UNFOLD))
        self.refill()
        self._load(max(0, loaded - _PAGE) + _EXAMPLES)
        self.list.setCurrentIndex(self.list.model().index(current, TEXT))
        self.list.doItemsLayout()
        bar.setValue(position)


def _indented(html: str, depth: int) -> str:
    return f'<div style="margin-left: {18 * depth}px">{html}</div>'


def _markup(part: Span, links: bool) -> str:
    if part.entity and links:
        return link(part.text, part.entity)
    colours = theme.colours()
    colour, style = {
        "old": ("bad", f"background: {colours.bad_ground}; text-decoration: line-through"),
        "new": ("good", f"background: {colours.good_ground}; text-decoration: underline"),
        "keyword": ("keyword", ""),
        "aside": ("muted", ""),
        "": ("", "font-style: italic" if part.entity else ""),
    }[part.style]
    return span(part.text, colour, style)
