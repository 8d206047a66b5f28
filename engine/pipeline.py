"""The stages in order.

text -> word lattice -> lexeme lattice -> shared forest -> f-structures -> ranking -> analyses
                                          (recovery)       (relaxed pass, partial)   (segments)
"""

from __future__ import annotations

import re
import time
from collections.abc import Sequence
from dataclasses import replace

from engine.budget import Budget, Exhausted
from engine.collector import discard, paused_collector
from engine.cstructure import earley
from engine.cstructure.absence import bracketed
from engine.cstructure.backbone import Backbone
from engine.cstructure.diagnosis import find_stop
from engine.cstructure.filtering import Bracket
from engine.cstructure.forest import Forest, count_trees
from engine.cstructure.markup import brackets_over, read_markup
from engine.errors import LFGError
from engine.fstructure.compiler import Relaxation
from engine.fstructure.derivations import count
from engine.grammar.model import Grammar
from engine.grammar.settings import SWITCHES, RecoverySettings
from engine.grammar.source import GrammarError
from engine.grammar.suggestions import did_you_mean
from engine.lexing.dag import read_dag, read_udag
from engine.lexing.lattice import LexemeLattice, WordLattice
from engine.lexing.lexer import lex
from engine.lexing.spelling import suggest
from engine.lexing.tokenizer import tokenize
from engine.options import Options
from engine.ranking.evaluator import Evaluator
from engine.ranking.learned import Learned
from engine.ranking.loglinear import LogLinear
from engine.ranking.model import Model
from engine.ranking.preferences import PreferenceRule
from engine.results import Analysis, ParseResult, Status
from engine.robust.answers import Answer
from engine.robust.methods import Methods, Resources
from engine.robust.preference import why_passed_over
from engine.robust.segmentation import segment
from engine.robust.stages import Stages, whole

_ROOT_PREFIX = re.compile(r"\s*([^\s:]++)\s*+:\s*")
# Shares of the time limit: for the sentence as a whole, and kept back to build the analyses.
WHOLE_SHARE, RESERVE = 0.75, 0.1
_DEFAULTS = Options()
_Choices = tuple[Relaxation, bool, Model | None]  # what an evaluator is made for


class Parser:
    """Parses with one grammar, in one thread, and gets faster as its tables fill.

    `rules` are a program's own preference rules, applied before the built-in ones.
    """

    def __init__(
        self,
        grammar: Grammar,
        *,
        rules: Sequence[PreferenceRule] = (),
        previous: Parser | None = None,
        budget: Budget | None = None,
    ) -> None:
        self.grammar = grammar
        self.backbone: Backbone = Backbone(grammar, previous.backbone if previous else None, budget)
        errors = [d for d in (*grammar.errors, *self.backbone.diagnostics) if d.severity == "error"]
        if errors:
            raise GrammarError(errors)
        self.resources = Resources(grammar, self.backbone)
        self._rules = tuple(rules)
        self._evaluators: dict[_Choices, Evaluator] = {}
        self._earlier: dict[_Choices, Evaluator] = {}
        if previous is not None:
            self._earlier = {**previous._earlier, **previous._evaluators}

    def evaluator(self, options: Options) -> Evaluator:
        ranker = Learned.of(self.grammar, options).ranker if options.rank else None
        relaxation = Relaxation(options.relax_constraining, options.relax_existential)
        key = relaxation, options.rank, ranker
        if key not in self._evaluators or self._evaluators[key].full:
            earlier = self._evaluators.get(key) or self._earlier.pop(key, None)
            discard(earlier)
            self._evaluators[key] = Evaluator(
                self.grammar,
                relaxation,
                rank=options.rank,
                extra_rules=self._rules,
                learned=LogLinear(ranker, self.grammar.settings.ranking) if ranker else None,
                previous=earlier,
            )
        return self._evaluators[key]

    def parse(
        self, sentence: str, options: Options = _DEFAULTS, budget: Budget | None = None
    ) -> ParseResult:
        return self.open(sentence, options, budget).result

    def open(
        self, sentence: str, options: Options = _DEFAULTS, budget: Budget | None = None
    ) -> Parse:
        """Like `parse`, but keeps the forest, so that any analysis can be had afterwards."""
        with paused_collector():
            return Parse(self, sentence, options, budget or Budget())


class Parse:
    """One sentence's way through the stages. A stage that was not reached leaves None."""

    def __init__(self, parser: Parser, sentence: str, options: Options, budget: Budget) -> None:
        started = time.perf_counter()
        self.parser = parser
        self.options = options
        self.words: WordLattice | None = None
        self.lexemes: LexemeLattice | None = None
        self.chart: earley.Chart | None = None
        self.forest: Forest | None = None
        self.kept: Forest | None = None  # what pruning left of `forest`; the same if it is off
        self.answer: Answer | None = None
        self.brackets: list[Bracket] = []  # written in the sentence; `forest` obeys them
        self.result = ParseResult(sentence, "none")
        self.root, text = self._root_and_text(sentence)
        grammar = parser.grammar
        self._stages = Stages(
            parser.backbone,
            parser.evaluator(options),
            self.root,
            self._switches(),
            grammar.reparse,
            Learned.of(grammar, options),
        )
        self._methods = Methods(parser.resources, self._stages)
        self._overtime = budget  # for one derivation's equations, which take no time to speak of
        budget = budget.within(options.timeout)
        self._run(text, budget.share(1 - RESERVE))
        self._report(budget)
        self.result = replace(self.result, seconds=time.perf_counter() - started)

    def analysis(self, number: int, budget: Budget | None = None) -> Analysis:
        """Analysis `number`, counted from 0, of `result.available`."""
        if self.answer is None or not 0 <= number < self.result.available:
            raise LFGError("there is no analysis with that number")
        with paused_collector():
            return self.answer.analysis(number, budget or Budget())

    def _root_and_text(self, sentence: str) -> tuple[str, str]:
        """`NP: the dog` picks the root. The prefix is blanked, so that offsets stay as they are."""
        categories = self.parser.backbone.categories
        root = self.options.root
        if root is not None and root not in categories:
            raise LFGError(f"the grammar has no category {root!r}{did_you_mean(root, categories)}")
        prefix = _ROOT_PREFIX.match(sentence)
        if prefix and prefix[1] in categories and self.options.input_format == "text":
            return prefix[1], " " * prefix.end() + sentence[prefix.end() :]
        return root or self.parser.grammar.start, sentence

    def _switches(self) -> RecoverySettings:
        options, switches = self.options, self.parser.grammar.settings.recovery
        for name in SWITCHES:
            if getattr(options, name) is not None:
                switches = replace(switches, **{name: getattr(options, name)})
        return switches.without_fallbacks() if options.strict else switches

    def _run(self, text: str, budget: Budget) -> None:
        stages, grammar = self._stages, self.parser.grammar
        try:
            self.words = self._read(text, budget)
            self.lexemes = lex(self.words, grammar, budget)
            more = stages.switches.segment or self._methods.untried
            share = budget.share(WHOLE_SHARE) if more else budget
            self.answer = self._as_a_whole(self.lexemes, share, budget)
        except Exhausted as reason:
            stages.gave_up("Parsing", reason)
        if not (self.lexemes and self.lexemes.lexemes):
            return
        if self.answer is not None:
            bridged = self._methods.instead_of(self.answer, self.lexemes, budget)
            self.answer = self._ready(bridged, budget) or self.answer
            return
        self.answer = self._by_methods(self.lexemes, budget)
        if self.answer is None and stages.switches.segment:
            self.answer = segment(self.lexemes, stages, grammar.settings.segmentation, budget)

    def _read(self, text: str, budget: Budget) -> WordLattice:
        if self.options.input_format == "text":
            grammar = self.parser.grammar
            text, marked = read_markup(text, self.parser.backbone.categories, grammar.lexicon)
            words = tokenize(text, grammar, budget)
            self.brackets = brackets_over(marked, words.tokens)
            return words
        return read_dag(text) if self.options.input_format == "dag" else read_udag(text)

    def _as_a_whole(self, lexemes: LexemeLattice, budget: Budget, overall: Budget) -> Answer | None:
        stages = self._stages
        self.result = replace(self.result, exact=False)
        self.chart = earley.parse(stages.backbone, lexemes, self.root, budget)
        forest, absence = bracketed(self.chart, self.brackets, budget)
        self.forest = forest
        trees = count_trees(forest, budget)
        self.result = replace(self.result, trees=trees, exact=not trees)
        if absence:  # a repair would not answer the question that the brackets ask
            stages.notes += absence
            stages.switches = stages.switches.without_fallbacks()
            return None
        if not trees:
            if not lexemes.lexemes:
                return None
            if self.options.best:
                stages.notes += find_stop(self.chart, budget).notes
            answer = self._by_methods(lexemes, overall)
            return answer or self._ready(stages.without_tree(lexemes, budget), budget)
        if self.parser.grammar.notation == "cfg" and not self.options.best:
            self.result = replace(self.result, status="ok", solutions=trees, exact=True)
            stages.switches = stages.switches.without_fallbacks()
            return None
        ranking = stages.strict(forest, budget)
        self.kept = stages.pruned(forest, budget)
        optimal = ranking.optimal(budget)
        solutions = ranking.count if optimal is ranking.root else count(optimal, budget)
        self.result = replace(
            self.result,
            solutions=solutions,
            unoptimal=ranking.count - solutions,
            exact=ranking.exact,
        )
        if solutions and self.brackets and self.options.best:
            rivals = stages.evaluator.strict(self.chart.forest, budget)
            stages.notes += filter(None, [why_passed_over(ranking, rivals, self.brackets, budget)])
        if solutions:
            method = "skimming" if stages.skimmed else "grammar"
            return self._ready(whole("ok", "strict pass", method, ranking), budget)
        self.result = replace(self.result, status="ill-formed")
        if self.options.strict and not self.options.best:
            return None
        answer = self._by_methods(lexemes, overall)
        return answer or self._cleared(self._ready(stages.ill_formed(forest, budget), budget))

    def _by_methods(self, lexemes: LexemeLattice, budget: Budget) -> Answer | None:
        answer = self._methods.answer(lexemes, self.forest, budget)
        return self._cleared(self._ready(answer, budget))

    def _cleared(self, answer: Answer | None) -> Answer | None:
        """A strict pass that was cut short may have missed an analysis that a later stage finds."""
        if self.result.exact or answer is None or answer.status != "ill-formed":
            return answer
        if answer.is_faultless(self._overtime):
            self.result = replace(self.result, solutions=1, unoptimal=0, exact=False)
            return answer.cleared(self._overtime)
        return answer

    def _ready(self, answer: Answer | None, budget: Budget) -> Answer | None:
        """Ranks now, while running out of time still leaves time to answer in another way."""
        if answer is not None and self.options.best:
            try:
                answer.analysis(0, budget)
            except Exhausted as reason:
                self._stages.gave_up("Ranking", reason)
                return answer.unranked(self._overtime)
        return answer

    def _report(self, budget: Budget) -> None:
        stages, lexemes = self._stages, self.lexemes
        analyses = self._best_analyses(budget)
        answer = self.answer
        status: Status = self.result.status if answer is None else answer.status
        if (answer is None and status == "none" and not self.result.exact) or lexemes is None:
            status = "timeout"
        lowered = stages.skimmed or (answer and answer.pruned)
        unknown = lexemes.unknown if lexemes else ()
        lexicon = self.parser.grammar.lexicon
        self.result = replace(
            self.result,
            status=status,
            exact=self.result.exact and lexemes is not None and not lowered,
            timed_out=stages.timed_out,
            unknown_words=unknown,
            suggestions={word: suggest(word, lexicon) for word in self._uncovered()},
            analyses=analyses,
            available=answer.count if answer else 0,
            tokens=self.words.tokens if self.words else (),
            stage=answer.stage + ", pruned" * answer.pruned + ", skimmed" * stages.skimmed
            if answer
            else "",
            notes=(*stages.notes, *self._ungrammatical(analyses)),
        )

    def _uncovered(self) -> list[str]:
        """The unknown words for which the grammar has no guess either."""
        if self.lexemes is None or not self.options.best:
            return []
        bare = {x.word.form.casefold() for x in self.lexemes.lexemes if x.entry is None}
        return [word for word in self.lexemes.unknown if word.casefold() in bare]

    def _ungrammatical(self, analyses: Sequence[Analysis]) -> list[str]:
        ranks = self.parser.grammar.optimality.ranks
        starred = {mark.name for rank in ranks for mark in rank if mark.ungrammatical}
        marks = sorted(starred.intersection(analyses[0].marks)) if analyses else []
        return [f"The grammar marks it as ungrammatical: *{mark}." for mark in marks]

    def _best_analyses(self, budget: Budget) -> tuple[Analysis, ...]:
        if self.answer is None:
            return ()
        analyses: list[Analysis] = []
        try:
            for number in range(min(self.options.best, self.answer.count)):
                analyses.append(self.answer.analysis(number, budget))
        except Exhausted as reason:
            self._stages.gave_up("Ranking", reason)
            if not analyses:
                self.answer = self.answer.unranked(self._overtime)
                analyses.append(self.answer.analysis(0, self._overtime))
        return tuple(analyses)
