"""What the window remembers from one run to the next."""

from __future__ import annotations

import json
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_RECENT = 8


def _settings() -> QSettings:
    return QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "EvoStudio", "EvoStudio"
    )


def recall(name: str, default: str = "") -> str:
    return str(_settings().value(name, default))


def remember(name: str, value: str) -> None:
    _settings().setValue(name, value)


def recent() -> list[Path]:
    try:
        return [path for path in map(Path, json.loads(recall("recent", "[]"))) if path.is_file()]
    except (ValueError, TypeError):
        return []


def add_recent(path: Path) -> None:
    paths = dict.fromkeys(map(str, [path.resolve(), *recent()]))
    remember("recent", json.dumps(list(paths)[:_RECENT]))


def data_folder() -> Path:
    place = QStandardPaths.StandardLocation.GenericDataLocation
    folder = Path(QStandardPaths.writableLocation(place)) / "EvoStudio"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def documents_folder() -> Path:
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )
    return folder if folder.is_dir() else Path.home()
