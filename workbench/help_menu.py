"""The Help menu: the manual's pages and the version."""

from __future__ import annotations

import platform
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, qVersion
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMessageBox, QWidget

from workbench.actions import Registry
from workbench.manual import Manual, parts
from workbench.widgets import menu_text


class HelpMenu(QObject):
    def __init__(self, window: QWidget, registry: Registry) -> None:
        super().__init__(window)
        self._window = window
        self._manual: Manual | None = None
        first, *others = parts().items()
        opening = partial(self._open, next(iter(first[1])))
        registry.add("manual", "&Manual", opening, "help/start", "F1", "help")
        self._list(registry, first[1], "help/pages")
        for part, titles in others:
            registry.add_submenu(part, part, "help/parts")
            self._list(registry, titles, part)
        about = registry.add("about", "&About LFG Workbench", self._about, "help/about")
        about.setMenuRole(QAction.MenuRole.AboutRole)

    def _list(self, registry: Registry, titles: dict[Path, str], place: str) -> None:
        for path, title in titles.items():
            registry.add(f"page-{path.stem}", menu_text(title), partial(self._open, path), place)

    def _open(self, path: Path) -> None:
        if self._manual is None:
            self._manual = Manual(self._window)
        self._manual.open_page(path)

    def _about(self) -> None:
        from importlib import metadata

        try:
            version = metadata.version("lfg-workbench")
        except metadata.PackageNotFoundError:
            version = "(not installed)"
        QMessageBox.about(
            self._window,
            "About LFG Workbench",
            f"<h3>LFG Workbench {version}</h3>"
            "<p>Write and debug Lexical-Functional Grammars. Free under the MIT licence.</p>"
            f"<p>Python {platform.python_version()}, Qt {qVersion()}</p>",
        )
