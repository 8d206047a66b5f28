"""Puts the statements of all files together as a grammar."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar, cast

from engine.errors import LFGError
from engine.grammar.descriptions import Description
from engine.grammar.lexicon import Entry
from engine.grammar.model import Functions, Grammar, SourceFile, name_pattern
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
from engine.notations.xlfg.files import Contents, Statement, read_entry, read_file
from engine.notations.xlfg.inflection import compile_table
from engine.notations.xlfg.lexicon import XlfgLexicon, check_entry, compile_entry
from engine.notations.xlfg.occurrences import occurrences
from engine.notations.xlfg.printing import show_description, show_rewrite
from engine.notations.xlfg.rules import compile_rule

MOST_SUGGESTIONS = 200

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
        for (kind, _), statement in definitions.items():
            if kind == "template":
                self._note(_compile_template(statement, definitions))
        self._reported = {fault.span for fault in self._faults if not fault.calls}
        self._faults = [f for f in self._faults if not (f.calls and f.span in self._reported)]
        compiled = (
            self._note(compile_once(rule, "", definitions, partial(compile_rule, rule))).value
            for rule in self._all(ast.RuleSyntax)
        )
        rules = tuple(filter(None, compiled))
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

    def _note(self, compilation: Compilation[T]) -> Compilation[T]:
        self._sources.budget.poll()
        self._faults += self._new_faults(compilation)
        self._governed |= compilation.functions
        return compilation

    def _new_faults(self, compilation: Compilation[T]) -> list[Fault]:
        """What is wrong with a template itself is said once, and not at each of its calls."""
        return [fault for fault in compilation.faults if fault.span not in self._reported]

    def _lexicon(self) -> XlfgLexicon:
        definitions = self._definitions
        paradigms = {
            name: self._note(compile_table(statement, definitions))
            for (kind, name), statement in definitions.items()
            if kind == "table"
        }
        amalgams: dict[str, list[tuple[str, ...]]] = {}
        for amalgam in self._all(ast.AmalgamSyntax):
            parts = tuple(part.text for part in amalgam.syntax.parts)
            amalgams.setdefault(amalgam.syntax.name.text, []).append(parts)
        headwords = [word for contents in self._contents.values() for word in contents.headwords]
        faulty = set()
        for shape in {headword.shape for headword in headwords}:
            self._sources.budget.poll()
            compilation = check_entry(shape, definitions)
            self._governed |= compilation.functions
            if self._new_faults(compilation):
                faulty.add(shape)
        for headword in headwords:
            if headword.shape in faulty:
                self._note(check_entry(headword.statement, definitions))
        lexicon = XlfgLexicon(headwords, amalgams, paradigms, definitions)
        self._faults += lexicon.faults
        return lexicon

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
