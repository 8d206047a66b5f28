"""The current grammar, sentence, result and analysis, and the way to ask the engine for more.

The session holds the loader, the `Parser` and the `Parse`, but only functions that run in the
engine's thread ever use them.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from engine.budget import Budget
from engine.debugging.diagnostics import diagnose
from engine.debugging.subsets import Subset, everything
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, GrammarError
from engine.notations.loading import GrammarLoader
from engine.options import Options
from engine.pipeline import Parse, Parser
from engine.results import Analysis, ParseResult
from workbench.engine_thread import EngineThread, Failure, Priority

T = TypeVar("T")

PATIENCE_MS = 150  # work that ends sooner shows no progress, so that typing does not flicker
LINT_PATIENCE_MS = 500  # for the same reason, old warnings stay this long for the new ones


@dataclass(frozen=True, slots=True)
class _Channel:
    """Requests about a grammar or a parse are dropped when that is about to be replaced."""

    about: Literal["grammar", "parse"]
    name: Hashable


_LOAD, _LINT = _Channel("grammar", "load"), _Channel("grammar", "lint")
_PARSE, _ANALYSIS = _Channel("parse", "parse"), _Channel("parse", "analysis")


@dataclass(frozen=True, slots=True)
class _Loaded:
    loader: GrammarLoader
    grammar: Grammar
    parser: Parser | None  # None if the grammar has errors


class Session(QObject):
    """On a `_changed` signal, read the attribute that it is named after."""

    grammar_changed = Signal()  # after every load, even one with errors
    diagnostics_changed = Signal()
    result_changed = Signal()
    analysis_changed = Signal()
    subset_left = Signal(object)  # the subset, when the user asks for all the analyses again
    state_changed = Signal()  # activity, waiting, stale, stopped, failure or options
    progressed = Signal(str, float)  # what a long load is doing, and the fraction done

    def __init__(
        self, parent: QObject | None = None, prepare: Callable[[Grammar], object] = lambda _: None
    ) -> None:
        """`prepare` runs in the engine's thread on each grammar, before the window sees it."""
        super().__init__(parent)
        self._prepare = prepare
        self.engine = EngineThread(self)
        self.engine.requests_changed.connect(self._note_requests)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._start_waiting)
        self._long_wait = False
        self._lint_patience = QTimer(self, singleShot=True, interval=LINT_PATIENCE_MS)
        self._lint_patience.timeout.connect(self._show_reader_diagnostics)
        self.spec: str | None = None
        self.grammar: Grammar | None = None
        self.diagnostics: tuple[Diagnostic, ...] = ()
        self.sentence = ""
        self.options = Options()
        self.result: ParseResult | None = None
        self.result_options = self.options  # those that gave the result
        self.analysis: Analysis | None = None
        self.subset: Subset | None = None  # the analyses stepped through, unless it is all of them
        self.index = 0  # of the analysis shown, or about to be
        self.failure: Failure | None = None
        self.stopped = False
        self._overrides: Mapping[str, str] = {}
        self._loader: GrammarLoader | None = None
        self._parser: Parser | None = None  # of the last grammar without errors
        self._parse: Parse | None = None
        self._shown: tuple[Subset | None, int] = None, 0  # where `analysis` is from
        self._loaded = False  # whether the latest text has been read
        self._broken = False

    @property
    def stale(self) -> bool:
        """Whether the result comes from an earlier text, because the present one has errors."""
        return self._broken and self.result is not None

    @property
    def available(self) -> int:
        """How many analyses there are to step through."""
        if self.subset is not None:
            return self.subset.count
        return 0 if self.result is None else self.result.available

    @property
    def activity(self) -> Literal["", "loading", "parsing", "working"]:
        """What the user is waiting for."""
        pending = self.engine.pending(Priority.FOREGROUND)
        if _LOAD in pending:
            return "loading"
        return "parsing" if _PARSE in pending else "working" if pending else ""

    @property
    def waiting(self) -> bool:
        """Whether the activity has lasted long enough to be shown."""
        return self._long_wait and bool(self.activity)

    @property
    def _answered(self) -> bool:
        """Whether the result is for the sentence and options last asked for."""
        shown = self.result and (self.result.sentence, self.result_options)
        return shown == (self.sentence, self.options)

    def open(self, spec: str | None, sentence: str | None = None) -> None:
        """Start afresh with a grammar, or none. The default sentence is its first sample."""
        self._drop("grammar", "parse")
        self.spec, self.sentence = spec, sentence or ""
        self.options = Options(timeout=self.options.timeout)
        self._replace(None, None, None)
        self._broken = False
        self._show(None)
        self.grammar_changed.emit()
        self._set_diagnostics(())
        self.reload({})

    def reload(self, overrides: Mapping[str, str]) -> None:
        """Read the grammar again, taking these files from the editor, then parse again."""
        self._overrides, self._loaded = dict(overrides), False
        self.failure, self.stopped = None, False
        if self.spec is None:
            self.state_changed.emit()
            return
        load = partial(self._load, self.spec, self._loader, self._overrides, self._parser)
        self.engine.submit(_LOAD, load, self._on_loaded, self._on_load_failed, Priority.SENTENCE)
        self._drop("grammar", "parse", but=_LOAD)

    def parse(self, sentence: str, options: Options | None = None) -> None:
        self.sentence, self.options = sentence, options or self.options
        if self._loaded:
            self.failure, self.stopped = None, False
            self._start_parse()
        elif self.activity != "loading":
            self.reload(self._overrides)
        if self.waiting:
            self._start_waiting()
        self.state_changed.emit()

    def select(self, index: int) -> None:
        """Show another analysis, counting from 0; beyond either end is that end."""
        if not self.available:
            return
        index, subset = max(0, min(index, self.available - 1)), self.subset
        self.ask(
            _ANALYSIS.name,
            lambda parse, budget: (subset or parse).analysis(index, budget),
            partial(self._choose, subset, index),
        )
        awaited = _ANALYSIS in self.engine.pending()
        self.subset, self.index = (subset, index) if awaited else self._shown
        self.state_changed.emit()

    def show_subset(self, subset: Subset | None) -> None:
        """Step through these analyses instead of the result's, or with None through those again."""
        if subset is self.subset or self.result is None:
            return
        self.subset = subset
        if subset is not None:
            self.select(subset.start)
            return
        self.engine.cancel(_ANALYSIS)
        self._choose(None, 0, next(iter(self.result.analyses), None))
        self.state_changed.emit()

    def leave_subset(self) -> None:
        subset = self.subset
        self.show_subset(None)
        self.subset_left.emit(subset)

    def stop(self) -> None:
        """Cancel whatever the user is waiting for."""
        unanswered = self.activity in ("loading", "parsing")
        self.subset, self.index = self._shown
        for channel in self.engine.pending(Priority.FOREGROUND):
            self.engine.cancel(channel)
        if unanswered:
            self.stopped = True
            self._show(None)

    def report(self, failure: Failure) -> None:
        """Show a failure. After a fault of our own, nothing half built is used again."""
        self.failure = failure
        self.subset, self.index = self._shown
        if failure.traceback:
            self._replace(None, self.grammar, None)
            self._loaded = False
        self.state_changed.emit()

    def ask(
        self,
        name: Hashable,
        work: Callable[[Parse, Budget], T],
        done: Callable[[T], object],
        priority: Priority = Priority.FOREGROUND,
        failed: Callable[[Failure], object] | None = None,
    ) -> None:
        """Run `work` on the current parse, and give its value to `done` unless it is stale.

        A request is stale once another has the same name or the parse is being replaced; ask
        again on `result_changed`. By default a failure is shown among the problems.
        """
        if self._parse is not None and self.activity not in ("loading", "parsing"):
            job = partial(work, self._parse)
            self.engine.submit(_Channel("parse", name), job, done, failed or self.report, priority)

    def ask_shown(
        self,
        name: Hashable,
        work: Callable[[Subset, int, Budget], T],
        done: Callable[[T], object],
        failed: Callable[[Failure], object] | None = None,
    ) -> None:
        """Like `ask`, on the analyses stepped through and the number of the one on show."""
        subset, index = self.subset, self.index
        if self.available:
            self.ask(
                name,
                lambda parse, budget: work(subset or everything(parse), index, budget),
                done,
                failed=failed,
            )

    def ask_parser(
        self,
        name: Hashable,
        work: Callable[[Parser, Budget], T],
        done: Callable[[T], object],
        priority: Priority = Priority.FOREGROUND,
        failed: Callable[[Failure], object] | None = None,
    ) -> None:
        """Like `ask`, but it outlives the sentence; ask again on `grammar_changed`."""
        if self._parser is not None and self.activity != "loading":
            channel, job = _Channel("grammar", name), partial(work, self._parser)
            self.engine.submit(channel, job, done, failed or self.report, priority)

    def _note_requests(self) -> None:
        if not self.activity:
            self._long_wait = False
            self._patience.stop()
        elif not (self._long_wait or self._patience.isActive()):
            self._patience.start()
        self.state_changed.emit()

    def _start_waiting(self) -> None:
        self._long_wait = True
        if self.result is not None and not self._answered:
            self._show(None)
        self.state_changed.emit()

    def _load(
        self,
        spec: str,
        loader: GrammarLoader | None,
        overrides: Mapping[str, str],
        previous: Parser | None,
        budget: Budget,
    ) -> _Loaded:
        loader = loader or GrammarLoader(spec, progress=self.progressed.emit)
        grammar = loader.load(overrides, budget)
        self._prepare(grammar)
        try:
            parser = None if grammar.errors else Parser(grammar, previous=previous, budget=budget)
        except GrammarError as error:
            diagnostics = (*error.diagnostics, *grammar.diagnostics)
            return _Loaded(loader, replace(grammar, diagnostics=diagnostics), None)
        return _Loaded(loader, grammar, parser)

    def _on_loaded(self, loaded: _Loaded) -> None:
        grammar = loaded.grammar
        if self.grammar is None and not self.sentence and grammar.samples:
            self.sentence = grammar.samples[0]
        was_clean = self.grammar is not None and not self._broken
        self._replace(loaded.loader, grammar, loaded.parser or self._parser)
        self._loaded, self._broken = True, loaded.parser is None
        if not self._broken or not self._answered:
            self._start_parse()
        else:
            self._keep_result()
        self.grammar_changed.emit()
        if was_clean and not self._broken:
            self._lint_patience.start()
        else:
            self._show_reader_diagnostics()
        backbone = None if loaded.parser is None else loaded.parser.backbone
        check = partial(diagnose, grammar, backbone=backbone)
        self.engine.submit(_LINT, check, self._set_diagnostics, self.report, Priority.BACKGROUND)

    def _replace(
        self, loader: GrammarLoader | None, grammar: Grammar | None, parser: Parser | None
    ) -> None:
        self.engine.discard(self._loader, self.grammar, self._parser)
        self._loader, self.grammar, self._parser = loader, grammar, parser

    def _on_load_failed(self, failure: Failure) -> None:
        self._broken = True
        if not self._answered:
            self._show(None)
        else:
            self._keep_result()
        self.report(failure)

    def _show_reader_diagnostics(self) -> None:
        self._set_diagnostics(() if self.grammar is None else self.grammar.diagnostics)

    def _set_diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._lint_patience.stop()
        self.diagnostics = tuple(dict.fromkeys(diagnostics))
        self.diagnostics_changed.emit()

    def _start_parse(self) -> None:
        if self._parser is None or not self.sentence.strip():
            self._drop("parse")
            self._show(None)
            return
        job = partial(self._parser.open, self.sentence, self.options)
        self.engine.submit(_PARSE, job, self._on_parsed, self._on_parse_failed, Priority.SENTENCE)
        self._drop("parse", but=_PARSE)

    def _on_parsed(self, parse: Parse) -> None:
        # Someone who edits while looking at the third analysis wants to stay on it.
        before, index = self.result, 0 if self.subset else self._shown[1]
        self._show(parse)
        if index and before is not None and _outline(before) == _outline(parse.result):
            self.select(index)

    def _on_parse_failed(self, failure: Failure) -> None:
        self._show(None)
        self.report(failure)

    def _show(self, parse: Parse | None) -> None:
        self.engine.discard(self._parse, self.subset)
        self._parse, self.subset = parse, None
        self.result_options = self.options
        self.result = result = None if parse is None else parse.result
        self.analysis = result.analyses[0] if result is not None and result.analyses else None
        self.index, self._shown = 0, (None, 0)
        self.result_changed.emit()
        self.analysis_changed.emit()
        self.state_changed.emit()

    def _keep_result(self) -> None:
        """The result stays, now stale; whoever had a request about it dropped may ask again."""
        self.subset, self.index = self._shown
        self.result_changed.emit()

    def _choose(self, subset: Subset | None, index: int, analysis: Analysis | None) -> None:
        self.subset, self.index = self._shown = subset, index
        self.analysis = analysis
        self.analysis_changed.emit()

    def _drop(self, *subjects: str, but: _Channel | None = None) -> None:
        for channel in self.engine.pending():
            if isinstance(channel, _Channel) and channel.about in subjects and channel != but:
                self.engine.cancel(channel)


def _outline(result: ParseResult) -> tuple[object, ...]:
    return result.sentence, result.status, result.available
