"""Everything the Problems list has to say, as plain values, most pressing first."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, islice
from pathlib import Path
from typing import TypeAlias

from engine.cstructure.filtering import Bracket
from engine.debugging.discriminants import Decision
from engine.grammar.lexicon import Entry
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, Origin, Span
from engine.results import Analysis, ParseResult, Problem, Repair, Token
from workbench.engine_thread import Failure
from workbench.session import Session

MOST_OF_A_KIND = 50
MOST_ORIGINS = 8
MOST_BENT = MOST_SUSPECTS = 2

Spellings: TypeAlias = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True, slots=True)
class Respell:
    """Parse this instead: the sentence with a word respelt, or a piece of it."""

    sentence: str


@dataclass(frozen=True, slots=True)
class LookUp:
    word: str


@dataclass(frozen=True, slots=True)
class AddEntry:
    word: str


@dataclass(frozen=True, slots=True)
class CopyText:
    text: str


@dataclass(frozen=True, slots=True)
class WhyNot:
    bracket: Bracket


@dataclass(frozen=True, slots=True)
class Undo:
    decision: Decision


@dataclass(frozen=True, slots=True)
class Compare:
    left: int
    right: int


@dataclass(frozen=True, slots=True)
class CompareMore:
    """Seek duplicates among more of the analyses."""


@dataclass(frozen=True, slots=True)
class Command:
    """Run the window's action of this name."""

    name: str


# A bracket opens those words as a phrase on its own.
_Debugging: TypeAlias = Bracket | WhyNot | Undo | Compare | CompareMore
Target: TypeAlias = Span | Problem | Respell | LookUp | AddEntry | CopyText | Command | _Debugging


@dataclass(frozen=True, slots=True)
class Link:
    text: str
    target: Target


@dataclass(frozen=True, slots=True)
class Code:
    """A piece of a grammar."""

    text: str


Line: TypeAlias = tuple[str | Code | Link, ...]


@dataclass(frozen=True, slots=True)
class Finding:
    kind: str  # a colour of the theme, and its mark if it has one
    label: str
    sentence: Line
    details: tuple[Line, ...] = ()  # the first part of each goes in a column of its own
    problem: Problem | None = None


def findings(session: Session, near_guesses: Spellings) -> list[Finding]:
    """`near_guesses` has the forms near each word that the grammar could only guess."""
    failure, diagnostics = session.failure, session.diagnostics
    found = [] if failure is None or failure.diagnostics else [failed(failure)]
    if failure is not None:
        diagnostics = tuple(dict.fromkeys((*failure.diagnostics, *diagnostics)))
    found += _diagnostics([d for d in diagnostics if d.severity == "error"])
    if session.result is not None:
        found += _unknown_words(session.result, session.grammar, near_guesses)
        found += (
            _notes(session.result, session.grammar, diagnostics) if session.subset is None else []
        )
    if (analysis := session.analysis) is not None:
        found += _repairs(analysis.repairs[:MOST_OF_A_KIND], analysis.tokens)
        problems = [problem_finding(each) for each in analysis.problems[:MOST_OF_A_KIND]]
        found += [_with_suspects(each, analysis, diagnostics) for each in problems[:1]]
        found += problems[1:]
        if max(len(analysis.repairs), len(analysis.problems)) > MOST_OF_A_KIND:
            found.append(Finding("muted", "note", ("The drawings mark more than is listed here.",)))
    found += _diagnostics([d for d in diagnostics if d.severity == "warning"])
    return found


def cite(span: Span) -> Link:
    return Link(span.place, span)


def trail(origin: Origin, indent: str = "") -> Line:
    """An equation, where it is written, and the calls that brought it in, innermost first."""
    line: list[str | Code | Link] = [Code(indent + " ".join(origin.text.split()))]
    line += ["implied at " if origin.implicit else "", cite(origin.span)]
    for call in reversed(origin.calls):
        line += [", through ", Code(f"@{call.name}"), " at ", cite(call.span)]
    return tuple(line)


def spans_of(problem: Problem) -> list[Span]:
    """Every equation involved, and every call on the way to one."""
    return list(_spans(problem.sources))


def _spans(origins: Iterable[Origin]) -> Iterator[Span]:
    return (span for o in origins for span in (o.span, *(call.span for call in o.calls)))


def _notes(
    result: ParseResult, grammar: Grammar | None, known: Iterable[Diagnostic]
) -> list[Finding]:
    lines = [linked_note(note, grammar) for note in result.notes]
    if result.trees or not result.exact or not lines:
        return [Finding("muted", "note", line) for line in lines]
    # A misspelt category in a rule shows as a warning that suggests one of this sentence's.
    names = {entry.category for token in result.tokens for entry in _entries(token.text, grammar)}
    names.update(node.category for each in result.analyses[:1] for node in each.tree.walk())
    suspects = _suspects(x for x in known if any(f"'{name}'" in x.message for name in names))
    details = [*suspects, *(("", *line) for line in (*lines[1:], *_bent_rules(result)))]
    return [
        Finding(
            "error", "no tree", (*lines[0], " ", Link("More…", Command("show-why"))), tuple(details)
        )
    ]


def _bent_rules(result: ParseResult) -> Iterator[Line]:
    """The rules under which recovery had to insert or skip something."""
    bent = {
        (node.source, node.category): child.equations[0].span if child.equations else node.source
        for analysis in result.analyses[:1]
        for node in analysis.tree.walk()
        for child in reversed(node.children)
        if node.source and child.kind in ("inserted", "skipped")
    }
    line: Line = ()
    for (_, category), span in list(bent.items())[:MOST_BENT]:
        line += (
            " and for " if line else "The repair bends the rule for ",
            f"{category} (",
            cite(span),
            ")",
        )
    if line:
        yield (*line, ".")


def _with_suspects(finding: Finding, analysis: Analysis, known: Iterable[Diagnostic]) -> Finding:
    """A warning about a line that the failed analysis uses may be the real explanation."""
    origins = (o for node in analysis.tree.walk() for o in (*node.equations, *node.lexical))
    used = {(span.file, span.line) for span in _spans(origins)}
    suspects = _suspects(each for each in known if (each.span.file, each.span.line) in used)
    return replace(finding, details=(*suspects, *finding.details))


def _suspects(warnings: Iterable[Diagnostic]) -> list[Line]:
    return [("suspect", cite(x.span), f" {x.message}") for x in islice(warnings, MOST_SUSPECTS)]


def _repairs(repairs: Sequence[Repair], tokens: Sequence[Token]) -> Iterator[Finding]:
    """Cuts at one kind of boundary share a row, since there may be one after every word."""
    for _, group in groupby(repairs, lambda x: x.what if x.kind == "cut" else x):
        *earlier, last = group
        words = "".join(f'"{tokens[each.first - 1].text}", ' for each in earlier)
        text = last.message.removeprefix(f"{last.kind} ").replace("after ", f"after {words}", 1)
        yield Finding("repair", last.kind, (text,))


def problem_finding(problem: Problem) -> Finding:
    origins = list(dict.fromkeys(problem.sources))
    details = [trail(origin) for origin in origins[:MOST_ORIGINS]]
    if rest := origins[MOST_ORIGINS:]:
        details.append((Code("…"), *(part for origin in rest for part in (cite(origin.span), " "))))
    message = problem.message.removeprefix(f"{problem.kind}: ")
    sentence = _linked(message, spans_of(problem))
    return Finding(problem.kind, problem.kind, sentence, tuple(details), problem)


def linked_note(note: str, grammar: Grammar | None, spans: Iterable[Span] = ()) -> Line:
    """A note, with each line that it cites in one of the grammar's files turned into a link."""
    cited = [
        Span(file.path, int(line))
        for file in (grammar.files if grammar else ())
        for line in re.findall(rf"(?<![\w.-]){re.escape(Path(file.path).name)}:(\d{{1,9}})", note)
    ]
    return _linked(note, [*spans, *cited])


def _linked(message: str, spans: list[Span]) -> Line:
    """The message, with each `name:line` that it cites turned into a link."""
    links = {link.text: link for link in map(cite, reversed(spans))}
    if not links:
        return (message,)
    cited = "|".join(re.escape(text) for text in sorted(links, key=len, reverse=True))
    return tuple(links.get(part, part) for part in re.split(rf"({cited})(?!\d)", message))


def unknown_word(
    word: str,
    spellings: Iterable[str],
    choose: Callable[[str], Target],
    guessed: bool,
    grammar: Grammar | None,
) -> Finding:
    line: list[str | Link] = [
        f'"{word}" is not in the lexicon' + (", so its entry was guessed. " if guessed else ". ")
    ]
    for number, spelling in enumerate(spellings):
        line += [" or " if number else "Did you mean ", Link(spelling, choose(spelling))]
        # It may be the entry that is misspelt.
        entries = _entries(spelling, grammar)
        line += [" (", cite(entries[0].span), ")"] if entries else []
    line += ["? " if len(line) > 1 else "", Link("Add an entry like…", AddEntry(word))]
    return Finding("warning", "unknown word", tuple(line))


def _entries(form: str, grammar: Grammar | None) -> list[Entry]:
    """Only the grammar's own, since the window's thread must not wait for a server."""
    lexicon = grammar.lexicon.local if grammar else None
    return [*lexicon.lookup(form), *lexicon.morpheme(form)] if lexicon else []


def _unknown_words(
    result: ParseResult, grammar: Grammar | None, near_guesses: Spellings
) -> Iterator[Finding]:
    for word in result.unknown_words[:MOST_OF_A_KIND]:
        respell = partial(_respell, result.sentence, word)
        guessed = word not in result.suggestions
        spellings = (near_guesses if guessed else result.suggestions).get(word, ())
        yield unknown_word(word, spellings, respell, guessed, grammar)


def _respell(sentence: str, word: str, spelling: str) -> Respell:
    whole_word = rf"(?<!\w){re.escape(word)}(?!\w)"
    respelt, count = re.subn(whole_word, lambda _: spelling, sentence)
    return Respell(respelt if count else sentence.replace(word, spelling))


def _diagnostics(diagnostics: list[Diagnostic]) -> Iterator[Finding]:
    for each in diagnostics[:MOST_OF_A_KIND]:
        yield Finding(each.severity, each.severity, (cite(each.span), f" {each.message}"))
    if rest := diagnostics[MOST_OF_A_KIND:]:
        text = f"{len(rest):,} more are marked in the editor; “lfg check” lists them all."
        yield Finding(rest[0].severity, f"{rest[0].severity}s", (text,))


def failed(failure: Failure) -> Finding:
    if not failure.traceback:
        return Finding("error", "error", (failure.message,))
    sentence = (
        f"The workbench failed, through no fault of your grammar ({failure.message}). "
        "Your text is safe and you can parse again. ",
        Link("Copy the details for a bug report", CopyText(failure.traceback)),
    )
    return Finding("error", "internal error", sentence)
