"""The menu for a trained model: which file, and whether it ranks and prunes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QFileDialog

from engine.grammar.settings import LearningSettings
from engine.ranking.learned import chosen_settings
from workbench.actions import Registry
from workbench.session import Session

CUTOFFS = {2: "2 (Prunes Most)", **{x: str(x) for x in range(3, 10)}, 10: "10 (Prunes Least)"}


class ModelMenu(QObject):
    """Shows what the manifest says until the user chooses otherwise."""

    def __init__(self, session: Session, registry: Registry) -> None:
        super().__init__(session)
        self._session, self._registry = session, registry
        registry.add_submenu("model", "Trained M&odel", "options/switches")
        registry.add("choose-model", "&Choose Model…", self._choose, "model/file")
        registry.add("no-model", "Use &No Model", partial(self.use, ""), "model/file")
        for name, text in (("ranker", "&Rank by the Model"), ("prune", "&Prune Unlikely Trees")):
            registry.add(name, text, partial(self._flip, name), "model/methods", checked=False)
        self._cutoffs = registry.add_submenu("cutoff", "Pruning C&utoff", "model/methods")
        for cutoff, text in CUTOFFS.items():
            choose = partial(self._change, cutoff=float(cutoff), prune=True)
            registry.add(f"cutoff-{cutoff}", text, choose, "cutoff", checked=False)
        session.grammar_changed.connect(self._refresh)
        session.state_changed.connect(self._refresh)
        self._refresh()

    def use(self, path: str) -> None:
        """An empty path is no model, which can neither rank nor prune."""
        self._change(model=path, ranker=None, prune=None if path else False, cutoff=None)

    def _choose(self) -> None:
        grammar = self._session.grammar
        folder = Path(grammar.files[0].path).parent if grammar and grammar.files else Path.home()
        path, _ = QFileDialog.getOpenFileName(
            QApplication.activeWindow(), "Choose a Model", str(folder), "Models (*.json);;All (*)"
        )
        if path:
            self.use(path)

    def _flip(self, name: str) -> None:
        self._change(**{name: self._registry[name].isChecked()})

    def _change(self, **changes: Any) -> None:
        self._session.parse(self._session.sentence, replace(self._session.options, **changes))
        self._refresh()

    def _refresh(self) -> None:
        grammar, registry = self._session.grammar, self._registry
        manifest = grammar.settings.learning if grammar else LearningSettings()
        settings = chosen_settings(manifest, self._session.options)
        named = bool(settings.model)
        for action in (registry["no-model"], registry["ranker"], self._cutoffs.menuAction()):
            action.setEnabled(named)
        registry["ranker"].setChecked(named and settings.ranker)
        registry["prune"].setEnabled(named or settings.prune)
        registry["prune"].setChecked(settings.prune)
        for cutoff in CUTOFFS:
            registry[f"cutoff-{cutoff}"].setChecked(cutoff == settings.cutoff)
