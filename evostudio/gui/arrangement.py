"""Remember where the user has put each divider."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QSplitter, QTabWidget

from evostudio.gui import preferences


def remember_dividers(tabs: QTabWidget) -> None:
    """Restore the splitters on every tab, and save each one whenever it is moved."""
    seen = Counter[str]()
    for index in range(tabs.count()):
        page, title = tabs.widget(index), tabs.tabText(index)
        for splitter in page.findChildren(QSplitter) if page else ():
            seen[title] += 1
            key = f"dividers/{title}-{seen[title]}"
            with suppress(ValueError):
                splitter.setSizes([int(size) for size in preferences.recall(key).split(" ")])
            splitter.splitterMoved.connect(partial(_save, key, splitter))


def _save(key: str, splitter: QSplitter, *position: int) -> None:
    preferences.remember(key, " ".join(map(str, splitter.sizes())))
