"""The menu of parse options: recovery stages, ranking, relaxed constraints, input and time."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup

from engine.grammar.settings import RecoverySettings
from engine.options import Options
from workbench.actions import Registry
from workbench.parsing.model_menu import ModelMenu
from workbench.session import Session

STAGES = {
    "relaxed": "Show &Ill-Formed Analyses",
    "repair": "&Repair by Inserting or Skipping",
    "partial": "Fall Back on &Partial Analyses",
    "bridge_partial": "&Bridge Instead If That Needs Fewer Pieces",
    "segment": "Fall Back on &Segments",
}
METHODS = {
    "hybrid": "&Hybrid of PCFG and Grammar",
    "pcfg": "P&CFG Approximation",
    "pacman": "&Pacman Rules",
    "bridging": "&Bridging",
    "fragments": "&Fragments",
}
METHOD_SWITCHES = {
    "grandparents": "&Grandparent Annotation in the PCFG",
    "skim": "&Skim When Unification Takes Long",
}
SWITCHES = {
    "rank": "Rank by Pre&ference Rules",
    "relax_constraining": "Relax &Constraining Equations",
    "relax_existential": "Relax &Existential Constraints",
}
TIME_LIMITS = {
    1.0: "1 Second",
    5.0: "5 Seconds",
    20.0: "20 Seconds",
    60.0: "1 Minute",
    300.0: "5 Minutes",
    None: "None",
}


class Switches(QObject):
    """A stage shows what the grammar's manifest says until the user switches it."""

    def __init__(self, session: Session, registry: Registry) -> None:
        super().__init__(session)
        self._session, self._registry = session, registry
        self.menu = registry.add_submenu("options", "&Options", "parse/options")
        self._add(STAGES, "options/stages")
        registry.add_submenu("methods", "Try Other &Methods First", "options/stages")
        self._add(METHODS, "methods/methods")
        self._add(METHOD_SWITCHES, "methods/switches")
        self._add(SWITCHES, "options/switches")
        self.model = ModelMenu(session, registry)
        registry.add(
            "dag", "Read Input as a Word &Lattice", self._flip_input, "options/input", checked=False
        )
        registry.add_submenu("time-limit", "&Time Limit", "options/input")
        limits = QActionGroup(self)
        self._limits = {}
        for seconds, text in TIME_LIMITS.items():
            choose = partial(self._change, timeout=seconds)
            action = registry.add(f"limit-{seconds}", text, choose, "time-limit", checked=False)
            self._limits[seconds] = limits.addAction(action)
        registry.add("default-options", "Restore &Defaults", self._restore, "options/reset")
        session.grammar_changed.connect(self._refresh)
        self._refresh()

    def _add(self, texts: dict[str, str], place: str) -> None:
        for name, text in texts.items():
            self._registry.add(name, text, partial(self._flip, name), place, checked=False)

    def _flip(self, name: str) -> None:
        self._change(**{name: self._registry[name].isChecked()})

    def _flip_input(self) -> None:
        self._change(input_format="dag" if self._registry["dag"].isChecked() else "text")

    def _change(self, **changes: Any) -> None:
        self._session.parse(self._session.sentence, replace(self._session.options, **changes))

    def _restore(self) -> None:
        self._session.parse(self._session.sentence, Options())
        self._refresh()

    def _refresh(self) -> None:
        grammar, options = self._session.grammar, self._session.options
        manifest = RecoverySettings() if grammar is None else grammar.settings.recovery
        for name in (*STAGES, *METHODS, *METHOD_SWITCHES, *SWITCHES):
            chosen = getattr(options, name)
            self._registry[name].setChecked(getattr(manifest, name) if chosen is None else chosen)
        self._registry["dag"].setChecked(options.input_format == "dag")
        for seconds, action in self._limits.items():
            action.setChecked(seconds == options.timeout)
