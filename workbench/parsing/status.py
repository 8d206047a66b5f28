"""The wording of the status line and of the caption under an analysis."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from engine.numbers import digits, duration, noun_for
from engine.options import Options
from engine.results import Analysis, ParseResult, Status
from workbench.session import Session
from workbench.theme import MARKS

LONGEST_EXACT = 10**12
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, slots=True)
class Verdict:
    word: str
    kind: str  # a key of MARKS, and a colour
    meaning: str

    @property
    def text(self) -> str:
        return self.word if self.kind == "muted" else f"{MARKS[self.kind]} {self.word}"


VERDICTS: dict[Status, Verdict] = {
    "ok": Verdict("well-formed", "ok", "The grammar accepts this sentence."),
    "ill-formed": Verdict("ill-formed", "error", "It has a tree, but no well-formed f-structure."),
    "repaired": Verdict(
        "repaired", "repair", "Not grammatical: it has a tree only with something added or skipped."
    ),
    "partial": Verdict("partial", "repair", "Not grammatical: only parts of it have f-structures."),
    "segmented": Verdict("segmented", "repair", "Not accepted whole: it was analysed in pieces."),
    "none": Verdict("no analysis", "error", "The grammar gives this sentence no analysis."),
    "timeout": Verdict("out of time", "warning", "The limit was reached with nothing to show."),
}
RELAXED = Verdict("well-formed if relaxed", "warning", "Some constraints are not being checked.")
STARRED = Verdict("marked ungrammatical", "warning", "Its best analysis has a *mark.")


def verdict(session: Session) -> Verdict | None:
    if session.stopped:
        return Verdict("stopped", "muted", "Press Parse to start again.")
    if session.result is not None:
        options = session.result_options
        if session.result.status == "ok" and (
            options.relax_constraining or options.relax_existential
        ):
            return RELAXED
        if session.result.status == "ok" and _starred(session):
            return STARRED
        return VERDICTS[session.result.status]
    if session.failure is not None:
        return Verdict("not parsed", "error", session.failure.message)
    if session.grammar is not None and session.grammar.awaited_server:
        return Verdict("needs permission", "warning", "The grammar's words are on a server.")
    if session.grammar is not None and session.grammar.errors:
        return Verdict("grammar error", "error", "The Problems list links to each error.")
    return None


def short_count(number: int) -> str:
    if number < LONGEST_EXACT:
        return f"{number:,}"
    mantissa, exponent = f"{Decimal(number):.1e}".split("e+")
    return f"{mantissa}×10{exponent.translate(_SUPERSCRIPTS)}"


def summary(result: ParseResult, options: Options) -> str:
    """`2 trees · 4+1 solutions · 3 ms`, and whatever qualifies those figures."""
    bound = "" if result.exact else "≥ "
    solutions, noun = short_count(result.solutions), noun_for(result.solutions, "solution")
    if result.unoptimal:
        solutions, noun = f"{solutions}+{short_count(result.unoptimal)}", "solutions"
    parts = [
        f"{short_count(result.trees)} {noun_for(result.trees, 'tree')}",
        f"{bound}{solutions} {noun}",
        duration(max(result.seconds, 0.001)),
        result.stage,
        "limit reached" if result.timed_out and result.status != "timeout" else "",
        "" if options.rank else "ranking off",
        "=c relaxed" if options.relax_constraining else "",
        "existentials relaxed" if options.relax_existential else "",
    ]
    return " · ".join(part for part in parts if part)


def exact_summary(result: ParseResult) -> str:
    lines = [f"Trees: {digits(result.trees)}", f"Solutions: {digits(result.solutions)}"]
    if result.unoptimal:
        lines.append(f"Further solutions that OT marks make unoptimal: {digits(result.unoptimal)}")
    if not result.exact:
        lines.append("Pruning, internal disambiguation or a limit may have lowered the counts.")
    return "\n".join(lines)


def caption(analysis: Analysis, result: ParseResult) -> str:
    """What sets this analysis apart from the others."""
    parts = []
    if result.status == "ok" and analysis.problems:
        parts.append("This analysis is ill-formed.")
    if not analysis.optimal:
        parts.append("Unoptimal.")
    if analysis.marks:
        parts.append(f"OT marks: {', '.join(analysis.marks)}.")
    if analysis.ranked_below:
        parts.append(f"Ranks lower by {analysis.ranked_below.rstrip('.')}.")
    return " ".join(parts)


def other_costs(analysis: Analysis, best: Analysis) -> str:
    """The rules that tell it from the best analysis, after the one that decided."""
    best_costs = {score.rule: score.cost for score in best.scores}
    differing = [
        f"{score.rule} {score.cost:g} against {best_costs[score.rule]:g}"
        for score in analysis.scores
        if best_costs.get(score.rule, score.cost) != score.cost
    ]
    return f"Later rules: {' · '.join(differing[1:])}" if differing[1:] else ""


def _starred(session: Session) -> bool:
    grammar, result = session.grammar, session.result
    if grammar is None or result is None or not result.analyses:
        return False
    marks = (mark for rank in grammar.optimality.ranks for mark in rank)
    return any(mark.ungrammatical and mark.name in result.analyses[0].marks for mark in marks)
