"""Applies the light or dark theme, following the system unless the user has chosen."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QApplication

from workbench.actions import Registry
from workbench.preferences import Preferences
from workbench.theme import DARK, LIGHT, theme_for

CHOICES = {"system": "Follow the &System", "light": "&Light", "dark": "&Dark"}


class Appearance(QObject):
    def __init__(self, registry: Registry, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        # Some desktops give Qt a dark palette without naming a colour scheme.
        self._desktop = theme_for(QApplication.palette())
        registry.add_submenu("theme", "&Theme", "view/theme")
        group = QActionGroup(self)
        for name, text in CHOICES.items():
            choose, chosen = partial(self._choose, name), name == preferences.theme
            group.addAction(registry.add(f"theme-{name}", text, choose, "theme", checked=chosen))
        QApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def _choose(self, name: str) -> None:
        self._preferences.theme = name
        self._apply()

    def _apply(self) -> None:
        schemes = {Qt.ColorScheme.Light: LIGHT, Qt.ColorScheme.Dark: DARK}
        system = schemes.get(QApplication.styleHints().colorScheme(), self._desktop)
        theme = {"light": LIGHT, "dark": DARK}.get(self._preferences.theme, system)
        QApplication.setPalette(theme.palette())
