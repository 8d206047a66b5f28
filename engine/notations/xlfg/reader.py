"""Puts the statements of all files together as a grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import Any, TypeVar, cast

from engine.errors import LFGError
from engine.grammar.descriptions import Description
from engine.grammar.lexicon import Entry
from engine.grammar.model import Functions, Grammar, SourceFile, name_pattern
from engine.grammar.relocation import Relocation
from engine.grammar.rules import Rule
from engine.grammar.source import Diagnostic, Span
from engine.grammar.suggestions import did_you_mean
from engine.notations.sources import Sources, UnreadableFile
from engine.notations.xlfg import syntax as ast
from engine.notations.xlfg.designators import PRED
from engine.notations.xlfg.expansion import (
    Compilation,
    Definitions,
    Expander,
    Fault,
    Key,
    Scope,
    compile_once,
    placeholders,
)
from engine.notations.xlfg.files import Contents, Stretch, read_file
from engine.notations.xlfg.inflection import compile_table
from engine.notations.xlfg.lexicon import XlfgLexicon, check_entry, compile_entry
from engine.notations.xlfg.occurrences import occurrences
from engine.notations.xlfg.printing import show_description, show_rewrite
from engine.notations.xlfg.rules import compile_rule
from engine.notations.xlfg.statements import Statement, read_entry

MOST_SUGGESTIONS = 200
MOST_OVERSIZED = 5  # statements past a limit, each slow to refuse; the rest are then not read

S = TypeVar("S", bound=ast.Syntax)
T = TypeVar("T")


def read_xlfg(files: Sequence[SourceFile], start: str | None, sources: Sources) -> Grammar:
    """Without `start`, the root is S or else the category of the first rule."""
    return _Reader(files, sources).grammar(start)


class _Reader:
    def __init__(self, files: Sequence[SourceFile], sources: Sources) -> None:
        self._files, self._sources = tuple(files), sources
        self._contents: dict[str, Contents] = {}
        self._diagnostics: list[Diagnostic] = []
        for file in files:
            try:
                contents = read_file(file.path, file.role in ("lexicon", "mixed"), sources)
            except UnreadableFile as error:
                contents = Contents([], [], [Diagnostic("error", str(error), Span(file.path, 1))])
            self._contents[file.path] = contents
            self._diagnostics += contents.diagnostics
        self._definitions: Definitions = self._collect_definitions()
        self._faults: list[Fault] = []
        self._reported: set[Span] = set()
        self._governed: set[str] = set()
        self._oversized = 0

    def _all(self, kind: type[S]) -> Iterator[Statement[S]]:
        for contents in self._contents.values():
            for statement in contents.statements:
                if isinstance(statement.syntax, kind):
                    yield cast("Statement[S]", statement)

    def _collect_definitions(self) -> Definitions:
        definitions: dict[Key, Statement[Any]] = {}
        for contents in self._contents.values():
            for statement in contents.statements:
                if key := _key(statement.syntax):
                    if earlier := definitions.get(key):
                        message = f"{key[1]} is already defined at {earlier.name_span.place}"
                        self._diagnostics.append(Diagnostic("error", message, statement.name_span))
                    definitions.setdefault(key, statement)
        return definitions

    def grammar(self, start: str | None) -> Grammar:
        definitions = self._definitions
        for (kind, _), statement in self._within_limits(definitions.items()):
            if kind == "template":
                self._note(self._carried(statement, _compile_template)[1])
        self._reported = {fault.span for fault in self._faults if not fault.calls}
        self._faults = [f for f in self._faults if not (f.calls and f.span in self._reported)]
        written = self._within_limits(self._all(ast.RuleSyntax))
        rules = tuple(filter(None, map(self._rule, written)))
        categories = [rule.syntax.name.text for rule in self._all(ast.RuleSyntax)]
        lexicon = self._lexicon()
        self._diagnostics += self._explain(self._faults)
        contents = self._contents
        return Grammar(
            name="",
            notation="xlfg",
            start=start or ("S" if "S" in categories or not categories else categories[0]),
            rules=rules,
            lexicon=lexicon,
            functions=self._functions(),
            complete=frozenset(self._declared("COMPLETE")),
            terminals=frozenset(self._declared("TERMINAL")),
            files=self._files,
            diagnostics=tuple(self._diagnostics),
            occurrences=lambda path: occurrences(contents[path]) if path in contents else (),
            expand_template=partial(_expand_template, definitions),
            read_entries=partial(_read_entries, definitions),
        )

    def _within_limits(self, items: Iterable[T]) -> Iterator[T]:
        return takewhile(lambda _: self._oversized < MOST_OVERSIZED, items)

    def _carried(
        self,
        statement: Statement[S],
        compile: Callable[[Statement[S], Definitions], Compilation[T]],
    ) -> tuple[Statement[S], Compilation[T]]:
        """A faultless compilation outlasts lines that move. With it comes where it was made."""
        last = self._last(statement)
        if not last or last[0][1].faults or not last[0][1].reads_alike(self._definitions):
            last[:] = [(statement, compile(statement, self._definitions))]
        return last[0]

    def _last(self, statement: Statement[S]) -> list[tuple[Statement[S], Compilation[Any]]]:
        chunk = statement.chunk
        return self._sources.memo(
            ("xlfg last", chunk.file, chunk.text, statement.syntax.name), list
        )

    def _rule(self, statement: Statement[ast.RuleSyntax]) -> Rule | None:
        definitions = self._definitions
        kept = cast("Compilation[Rule] | None", statement.compiled.get(""))
        if kept and kept.holds_for(definitions):
            self._last(statement)[:] = [(statement, kept)]
            return self._note(kept).value
        earlier, compilation = self._carried(statement, _compile_rule)
        uses = {name: definitions.get(name) for name in compilation.uses}
        pairs = zip((earlier, *compilation.uses.values()), (statement, *uses.values()), strict=True)
        chunks = {old.chunk: new.chunk for old, new in pairs if old and new}
        if any(old.line != new.line for old, new in chunks.items()):
            moves = ((old.file, old.line, 1, new.line - old.line) for old, new in chunks.items())
            compilation = compilation._replace(value=Relocation(moves).apply(compilation.value))
        compilation = compilation._replace(uses=uses)
        statement.keep("", compilation)
        self._last(statement)[:] = [(statement, compilation)]
        return self._note(compilation).value

    def _note(self, compilation: Compilation[T]) -> Compilation[T]:
        self._sources.budget.poll()
        self._faults += self._new_faults(compilation)
        self._oversized += _is_oversized(compilation)
        self._governed |= compilation.functions
        return compilation

    def _new_faults(self, compilation: Compilation[T]) -> list[Fault]:
        """What is wrong with a template itself is said once, and not at each of its calls."""
        return [fault for fault in compilation.faults if fault.span not in self._reported]

    def _lexicon(self) -> XlfgLexicon:
        definitions = self._definitions
        paradigms = {
            name: self._note(compile_table(statement, definitions))
            for (kind, name), statement in self._within_limits(definitions.items())
            if kind == "table"
        }
        amalgams: dict[str, list[tuple[str, ...]]] = {}
        for amalgam in self._all(ast.AmalgamSyntax):
            parts = tuple(part.text for part in amalgam.syntax.parts)
            amalgams.setdefault(amalgam.syntax.name.text, []).append(parts)
        stretches = [each for contents in self._contents.values() for each in contents.stretches]
        self._check_entries(stretches)
        usable = stretches if self._oversized < MOST_OVERSIZED else ()
        lexicon = XlfgLexicon(usable, amalgams, paradigms, definitions)
        self._faults += lexicon.faults
        return lexicon

    def _check_entries(self, stretches: list[Stretch]) -> None:
        """Only an entry whose shape has a fault is checked in its own place."""
        faulty, oversized = set(), 0
        shapes = {shape: None for stretch in stretches for shape in stretch.block.shapes}
        for shape in self._within_limits(shapes):
            self._sources.budget.poll()
            compilation = check_entry(shape, self._definitions)
            self._governed |= compilation.functions
            if self._new_faults(compilation):
                faulty.add(shape)
                oversized += _is_oversized(compilation)
                if oversized == MOST_OVERSIZED:
                    break
        for stretch in stretches:
            if faulty.isdisjoint(stretch.block.shapes):
                continue
            for line, headword in self._within_limits(stretch.block.headwords):
                if headword.shape in faulty:
                    self._note(check_entry(stretch.entry(line, headword), self._definitions))

    def _declared(self, keyword: str) -> list[str]:
        declarations = (statement.syntax for statement in self._all(ast.DeclarationSyntax))
        return [each.name.text for each in declarations if each.keyword == keyword]

    def _functions(self) -> Functions:
        governable = {name for name in self._governed if "%" not in name}
        for rule in self._all(ast.LexicalRuleSyntax):
            governable.update(t.text for rewrite in rule.syntax.rewrites for t in rewrite.targets)
        for attribute in self._all(ast.AttributeSyntax):
            change = governable.add if attribute.syntax.governable else governable.discard
            change(attribute.syntax.name.text)
        nondistributive = _patterns(self._declared("NONDISTRIBUTIVE"))
        return Functions(PRED, _patterns(governable), nondistributive=nondistributive)

    def _explain(self, faults: Iterable[Fault]) -> Iterator[Diagnostic]:
        """A fault that depends on how a template is used is shown where it is used."""
        for index, fault in enumerate(faults):
            message, span = fault.message, fault.span
            if fault.unknown and index < MOST_SUGGESTIONS:
                kind, name = fault.unknown
                known = (other for each, other in self._definitions if each == kind)
                message += did_you_mean(name, known, "@" if kind == "template" else "")
            if fault.calls:
                message += f" (in @{fault.calls[-1].name}, {span.place})"
                span = fault.calls[0].span
            yield Diagnostic(fault.severity, message, span)


def _is_oversized(compilation: Compilation[T]) -> bool:
    return bool(compilation.faults) and compilation.faults[0].oversized


def _key(syntax: ast.Syntax) -> Key | None:
    if isinstance(syntax, ast.TemplateSyntax | ast.LexicalRuleSyntax):
        return "template", syntax.name.text
    if isinstance(syntax, ast.TableSyntax):
        return "table", syntax.name.text
    return ("attribute", syntax.name.text) if isinstance(syntax, ast.AttributeSyntax) else None


def _patterns(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(name_pattern, sorted(names)))


def _compile_template(
    statement: Statement[ast.TemplateSyntax | ast.LexicalRuleSyntax], definitions: Definitions
) -> Compilation[list[Description]]:
    syntax = statement.syntax
    parameters = syntax.parameters if isinstance(syntax, ast.TemplateSyntax) else ()

    def make(expander: Expander) -> list[Description]:
        expander.word = placeholders()
        return expander.describe(syntax.body, Scope(statement.chunk, placeholders(*parameters)))

    return compile_once(statement, "", definitions, make)


def _compile_rule(
    statement: Statement[ast.RuleSyntax], definitions: Definitions
) -> Compilation[Rule]:
    return compile_once(statement, "", definitions, partial(compile_rule, statement))


def _expand_template(definitions: Definitions, name: str) -> str | None:
    statement = definitions.get(("template", name))
    if statement is None:
        return None
    rewrites = (
        statement.syntax.rewrites if isinstance(statement.syntax, ast.LexicalRuleSyntax) else ()
    )
    conjuncts = _compile_template(statement, definitions).value or ()
    lines = [*map(show_rewrite, rewrites), *(show_description(each, 2000) for each in conjuncts)]
    return "\n".join(lines)


def _read_entries(definitions: Definitions, text: str, span: Span) -> Sequence[Entry]:
    statement = read_entry(text, span)
    compilation = compile_entry(statement, statement.syntax.name.text, definitions)
    for fault in compilation.faults:
        if fault.severity == "error":
            raise LFGError(fault.message)
    return compilation.value or ()
