"""The chart by span: everything that the words can make, used in a tree or not."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from engine.budget import Budget
from engine.cstructure.filtering import Bracket
from engine.cstructure.survey import Edge, identities, survey
from engine.debugging.why_not import Verdict, combine, open_phrase
from engine.grammar.source import Span
from engine.pipeline import Parse
from engine.results import Token
from workbench.panels.debugging.base import NO_SENTENCE, ParsePanel, words_of
from workbench.panels.debugging.span_table import MOST_BARS, Bar, SpanTable
from workbench.panels.findings import Finding, Line, Link, LookUp, WhyNot, cite
from workbench.session import Session

HINT = (
    "A solid bar is in some tree of the sentence, a dashed one in none. Select a bar for its "
    "edges, or double-click to open it. Ctrl-click two neighbours to try to combine them."
)
CUT = "✂"
PRUNED = f" {CUT} marks what pruning took out before unification."


class _Survey(NamedTuple):
    cells: Sequence[list[Edge]] = ()  # the edges of each span that is drawn
    bars: Sequence[Bar] = ()
    rules: Mapping[str, Span] = {}
    remarks: str = ""


class ChartPanel(ParsePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Edges of the selected span")
        self._survey = _Survey()
        self.table = SpanTable("Chart")
        self.lay_out((self.table, 3), (self.notes, 2))
        self.table.itemSelectionChanged.connect(self._describe)
        self.table.activated.connect(self._open_chosen)

    def refresh(self) -> None:
        self._show(_Survey())
        self.session.ask("chart", _survey, self._show, failed=self.show_failure)

    def select_span(self, first: int, last: int) -> None:
        """Follow the tree, without pointing back at it."""
        for number, bar in enumerate(self.table.bars):
            if (bar.start, bar.end) == (first, last):
                self.blockSignals(True)
                self.table.setCurrentItem(self.table.item_of(number))
                self.blockSignals(False)

    def open_edge(self, bracket: Bracket) -> None:
        self.select_span(bracket.first, bracket.last)
        self._ask(lambda parse, budget: open_phrase(parse, bracket, budget))

    def _ask(self, work: Callable[[Parse, Budget], Verdict]) -> None:
        self.session.ask("edge", work, self._show_verdict, failed=self.show_failure)

    def _show(self, found: _Survey) -> None:
        self.table.clearSelection()
        self._survey = found
        self.table.setLayoutDirection(self.direction)
        headings = [token.text for token in self.tokens] if found.bars else []
        self.table.show_bars(headings, found.bars)
        self._describe()

    def _describe(self) -> None:
        chosen = [self._survey.cells[number] for number in self.table.chosen]
        if len(chosen) == 2 and chosen[0][0].last == chosen[1][0].first:
            left, right = map(_bracket, chosen)
            self._ask(lambda parse, budget: combine(parse, left, right, budget))
        elif len(chosen) == 1:
            self.notes.show_findings(self._edges(), "")
            self.pointed.emit(Bracket(chosen[0][0].first, chosen[0][0].last))
        else:
            self.say(HINT + self._survey.remarks if self.session.result else NO_SENTENCE)

    def _edges(self) -> list[Finding]:
        chosen = self.table.chosen
        edges = self._survey.cells[chosen[0]] if len(chosen) == 1 else []
        return [Finding("ink", edge.category, self._links(edge)) for edge in edges]

    def _links(self, edge: Edge) -> Line:
        bracket = Bracket(edge.first, edge.last, edge.category)
        where = "Analyses with it" if edge.used else "Why is it in no tree?"
        line: Line = (Link("Open", bracket), " · ", Link(where, WhyNot(bracket)))
        if edge.pruned:
            line = ("pruned · ", *line)
        if edge.lexical:
            words = " ".join(token.text for token in self.tokens[edge.first : edge.last])
            line += (" · ", Link("Entries", LookUp(words)))
        rule = self._survey.rules.get(edge.category)
        return (*line, " · ", cite(rule)) if rule else line

    def _open_chosen(self) -> None:
        if len(self.table.chosen) == 1:
            edge = self._survey.cells[self.table.chosen[0]][0]
            self.open_edge(Bracket(edge.first, edge.last, edge.category))

    def _show_verdict(self, verdict: Verdict) -> None:
        self.notes.show_findings([*self.verdict_findings(verdict), *self._edges()], "")
        self.session.show_subset(verdict.analyses)


def _bracket(edges: Sequence[Edge]) -> Bracket:
    """A bar with several categories may be combined as any of them."""
    return Bracket(edges[0].first, edges[0].last, edges[0].category if len(edges) == 1 else None)


def _bar(edges: Sequence[Edge], tokens: Sequence[Token]) -> Bar:
    first, last = edges[0].first, edges[0].last
    used = [edge for edge in edges if edge.used]
    label = "  ".join(CUT * edge.pruned + edge.category for edge in used or edges)
    label += f"  +{len(edges) - len(used)}" * (0 < len(used) < len(edges))
    kind = "muted" if not used else "warning" if all(x.pruned for x in used) else "accent"
    return Bar(first, last, label, kind, f"{label}\n{words_of(tokens, first, last)}")


def _survey(parse: Parse, budget: Budget) -> _Survey:
    if parse.chart is None:
        return _Survey()
    pruned = set()
    if parse.forest and parse.kept and parse.answer and parse.answer.pruned:
        pruned = identities(parse.forest) - identities(parse.kept)
    cells = survey(parse.chart, budget.within(parse.options.timeout), pruned).by_span()
    spans = sorted((span for span in cells if span[0] < span[1]), key=lambda s: (s[1] - s[0], s))
    rules = {category: own[0].span for category, own in parse.parser.backbone.rules.items()}
    drawn = [sorted(cells[span], key=lambda edge: not edge.used) for span in spans[:MOST_BARS]]
    remarks = f" Only the {MOST_BARS:,} shortest are drawn." * (len(spans) > MOST_BARS)
    remarks += PRUNED * any(edge.pruned for edges in drawn for edge in edges)
    return _Survey(drawn, [_bar(edges, parse.result.tokens) for edges in drawn], rules, remarks)
