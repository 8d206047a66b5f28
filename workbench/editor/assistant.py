"""The commands that act on the name at the cursor, or that write an entry."""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from PySide6.QtCore import QObject, QPoint, Signal
from PySide6.QtWidgets import QToolTip

from engine.errors import LFGError
from engine.grammar.source import Span
from engine.notations.sources import normalise
from engine.numbers import counted
from workbench.editor import new_entries
from workbench.editor.area import EditorArea
from workbench.editor.bars import PromptBar
from workbench.editor.code_edit import CodeEdit
from workbench.editor.completion import Completion
from workbench.editor.hover import describe
from workbench.editor.indexer import Indexer
from workbench.editor.margin import marks_html
from workbench.editor.names import kind_name, symbol_at
from workbench.editor.navigation import Navigator
from workbench.editor.rename import leftovers, renamed
from workbench.editor.symbols import Symbol


class Assistant(QObject):
    uses_found = Signal(str, object)  # a caption and an iterable of spans

    def __init__(self, area: EditorArea) -> None:
        super().__init__(area)
        self._area = area
        self.indexer = Indexer(area)
        self.navigator = Navigator(area)
        self.prompt = PromptBar(area)
        area.edit_added.connect(self._attach)
        area.grammar_changed.connect(self._follow_grammar)

    def go_to_definition(self) -> None:
        if (symbol := self._at_cursor()) and self._still_defined(symbol):
            self._go_to_definition(symbol)
        else:
            self._with_symbol(self._go_to_definition)

    def show_definition(self, symbol: Symbol) -> None:
        if self._still_defined(symbol):
            self._go_to_definition(symbol)
        else:
            self.indexer.when_fresh(lambda: self._go_to_definition(symbol))

    def find_uses(self) -> None:
        self._with_symbol(self._find_uses)

    def rename(self) -> None:
        self._with_symbol(self._ask_name)

    def go_to_line(self) -> None:
        if edit := self._area.current():
            question = f"Go to line (1 to {len(edit.source.lines):,})"
            self.prompt.ask(question, "Go", "", self.navigator.go_to_line)

    def complete(self) -> None:
        if (edit := self._area.current()) and (completion := edit.findChild(Completion)):
            edit.setFocus()
            completion.offer()

    def explain(self) -> None:
        """Show the tooltip for the cursor's place, for those who use no mouse."""
        if edit := self._area.current():
            self._hover(edit, edit.place(), edit.viewport().mapToGlobal(edit.cursorRect().center()))

    def add_entry_like(self, word: str, model: str | None = None) -> None:
        """Write an entry for `word` like that of `model`, which is asked for if not given."""
        word = " ".join(normalise(word).split())
        self.indexer.when_fresh(lambda: self._add_or_ask(word, model))

    def _attach(self, edit: CodeEdit) -> None:
        Completion(edit, self.indexer)
        edit.followed.connect(self.go_to_definition)
        edit.escaped.connect(self.prompt.dismiss)
        edit.hovered.connect(self._hover)

    def _follow_grammar(self) -> None:
        if self._area.grammar is None:
            self.prompt.dismiss()

    def _hover(self, edit: CodeEdit, place: tuple[int, int] | None, point: QPoint) -> None:
        html, grammar, index = "", self._area.grammar, self.indexer.index
        if place is not None:
            line = place[0] + 1
            marks = self._area.marks.on_lines(edit.source.path, line, line)
            html = marks_html([mark for mark in marks if mark.kind in ("error", "warning")])
            if grammar and (symbol := symbol_at(index, edit.source, *place, in_comments=False)):
                html += describe(symbol, grammar, index, self._area.documents)
        QToolTip.showText(point, html, edit)

    def _at_cursor(self) -> Symbol | None:
        if (edit := self._area.current()) is None:
            return None
        line, at = edit.source.place(edit.textCursor().selectionStart())
        return symbol_at(self.indexer.index, edit.source, line, at)

    def _still_defined(self, symbol: Symbol) -> bool:
        """If so, there is no need to wait for a large lexicon to be indexed again."""
        definitions = self.indexer.index.definitions(symbol)
        return {self._area.documents.excerpt(each.span) for each in definitions} == {symbol.name}

    def _with_symbol(self, command: Callable[[Symbol], None]) -> None:
        def run() -> None:
            if symbol := self._at_cursor():
                command(symbol)
            else:
                self._area.message.emit("Put the cursor on a name that the grammar uses")

        self.indexer.when_fresh(run)

    def _go_to_definition(self, symbol: Symbol) -> None:
        if not self.navigator.go_to_definition(self.indexer.index, symbol):
            self._find_uses(symbol)

    def _find_uses(self, symbol: Symbol) -> None:
        index = self.indexer.index
        caption = f"{counted(index.count(symbol), 'mention')} of the {self._title(symbol)}"
        self.uses_found.emit(caption, (mention.span for mention in index.mentions(symbol)))

    def _ask_name(self, symbol: Symbol) -> None:
        places = counted(self.indexer.index.count(symbol), "place")
        question = f"Rename the {self._title(symbol)} in {places} to"
        self.prompt.ask(question, "Rename", symbol.name, lambda name: self._rename(symbol, name))

    def _rename(self, symbol: Symbol, name: str) -> None:
        if name == symbol.name:
            return
        self._require_fresh()
        grammar = self._area.grammar
        if grammar and symbol == Symbol("attribute", grammar.functions.pred):
            raise LFGError(f"{symbol.name} belongs to the notation, and cannot be renamed.")
        if grammar and grammar.errors:
            raise LFGError("Fix the grammar's errors first: they may hide some uses of the name.")
        texts = renamed(self.indexer.index, self._area.documents, symbol, name)
        self._area.set_texts(texts)
        message = f"Renamed {symbol.name} to {name} in {counted(len(texts), 'file')}"
        if leftovers(self.indexer.index, self._area.documents, symbol):
            message += f"; “{symbol.name}” is still written elsewhere (see Find in Files)"
        self._area.message.emit(message)

    def _add_or_ask(self, word: str, model: str | None) -> None:
        assert self._area.grammar is not None
        models = new_entries.models(self._area.grammar, self.indexer.index)
        if model is not None:
            with contextlib.suppress(LFGError):  # the prompt then says what is wrong
                self._add_entry(word, model)
                return
        self.prompt.ask(
            f"Add an entry for “{word}” like the one for",
            "Add",
            model or new_entries.likeliest_model(word, models),
            lambda chosen: self._add_entry(word, chosen),
            models,
            lambda chosen: self._preview(word, chosen),
        )

    def _preview(self, word: str, model: str) -> str:
        try:
            return " ".join(self._entry(word, model).text.split())[:200]
        except LFGError as error:
            return str(error)

    def _entry(self, word: str, model: str) -> new_entries.NewEntry:
        self._require_fresh()
        area = self._area
        assert area.grammar is not None
        index = self.indexer.index
        return new_entries.entry_like(word, normalise(model), area.grammar, index, area.documents)

    def _add_entry(self, word: str, model: str) -> None:
        entry = self._entry(word, model)
        file = entry.model.file
        text, line = new_entries.inserted(entry, self._area.documents.open(file))
        self._area.set_texts({file: text})
        self._area.open_span(Span(file, line))
        self._area.message.emit(f"Added “{word}”; check its predicate and features")

    def _title(self, symbol: Symbol) -> str:
        return f"{kind_name(symbol.kind, self._area.documents.notation)} {symbol.name}"

    def _require_fresh(self) -> None:
        if not self.indexer.fresh:
            raise LFGError("The grammar is being read again; try in a moment.")
