"""What the window remembers between runs. A damaged or newer file reads as an empty one."""

from __future__ import annotations

import json
import os
from dataclasses import asdict, dataclass, field, fields

from PySide6.QtCore import QCoreApplication, QSettings

from engine.versions import wrong_format

FORMAT = 1
RECENT_GRAMMARS = 10
_KEY = "window/state"


def locate_settings() -> None:
    """Make `QSettings()` an INI file in $LFG_CONFIG_DIR, or else in the user's own folder."""
    QCoreApplication.setOrganizationName("lfg-workbench")
    QCoreApplication.setApplicationName("lfg-workbench")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if folder := os.environ.get("LFG_CONFIG_DIR"):
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)


@dataclass(slots=True)
class Preferences:
    recent: list[str] = field(default_factory=list)  # grammars, latest first
    history: list[str] = field(default_factory=list)  # sentences, latest first
    grammar: str = ""  # the one last open
    sentence: str = ""
    theme: str = "system"
    font_size: int = 0  # the editor's, in points; 0 is the usual size
    wrap: bool = True
    geometry: str = ""  # this and the next two are Qt's own states, in base 64
    docks: str = ""
    splitter: str = ""

    @staticmethod
    def load() -> Preferences:
        preferences = Preferences()
        try:
            stored = json.loads(str(QSettings().value(_KEY, "")))
        except (ValueError, RecursionError):
            return preferences
        if isinstance(stored, dict) and not wrong_format(stored.get("format"), FORMAT):
            for each in fields(preferences):
                value = stored.get(each.name)
                kind = type(getattr(preferences, each.name))
                if isinstance(value, list):
                    value = [text for text in value if isinstance(text, str)]
                if type(value) is kind:
                    setattr(preferences, each.name, value)
        return preferences

    def save(self) -> None:
        settings = QSettings()
        settings.setValue(_KEY, json.dumps({"format": FORMAT, **asdict(self)}))
        settings.sync()

    def remember_grammar(self, spec: str | None) -> None:
        self.grammar, self.sentence = spec or "", ""
        if spec:
            self.recent = list(dict.fromkeys([spec, *self.recent]))[:RECENT_GRAMMARS]
