"""Every mention of a name in a file, for the editor and for lint."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import merge
from typing import TypeAlias

from engine.grammar.source import Occurrence, SymbolKind
from engine.notations.xlfg import syntax as ast
from engine.notations.xlfg.designators import FUNCTION, PRED
from engine.notations.xlfg.files import Contents
from engine.notations.xlfg.statements import Statement

# A kind, a name, and for a value its attribute.
Mentions: TypeAlias = Iterator[tuple[SymbolKind, ast.Name, str]]


def occurrences(contents: Contents) -> Iterator[Occurrence]:
    entries = contents.entries()
    for statement in merge(contents.statements, entries, key=lambda each: each.chunk.line):
        yield from _definition(statement)
        for kind, name, attribute in _mentions(statement.syntax):
            yield Occurrence(kind, name.text, statement.chunk.span_of(name), attribute=attribute)


def _definition(statement: Statement[ast.Syntax]) -> Iterator[Occurrence]:
    kind: SymbolKind
    match statement.syntax:
        case ast.RuleSyntax() | ast.DeclarationSyntax(keyword="TERMINAL"):
            kind = "category"
        case ast.TemplateSyntax() | ast.LexicalRuleSyntax():
            kind = "template"
        case ast.TableSyntax():
            kind = "macro"
        case ast.EntrySyntax(guess=False) | ast.AmalgamSyntax():
            kind = "word"
        case ast.AttributeSyntax():
            kind = "attribute"
        case _:
            return
    yield Occurrence(kind, statement.syntax.name.text, statement.name_span, True, statement.extent)


def _mentions(syntax: ast.Syntax) -> Mentions:
    match syntax:
        case ast.RuleSyntax():
            yield from _parts(syntax.parts)
            yield from _body(syntax.body)
        case ast.TemplateSyntax():
            yield from _body(syntax.body)
        case ast.LexicalRuleSyntax():
            for rewrite in syntax.rewrites:
                names = filter(None, (rewrite.source, *rewrite.targets))
                yield from (("attribute", name, "") for name in names)
            yield from _body(syntax.body)
        case ast.TableSyntax():
            for row in syntax.rows:
                yield from _entry(row)
        case ast.EntrySyntax():
            yield from _entry(syntax)
        case ast.AmalgamSyntax():
            yield from (("word", part, "") for part in syntax.parts)
        case ast.AttributeSyntax():
            yield from (("value", value, syntax.name.text) for value in syntax.values)
        case ast.DeclarationSyntax(name, keyword) if keyword != "TERMINAL":
            yield "category" if keyword == "COMPLETE" else "attribute", name, ""


def _entry(entry: ast.EntrySyntax | ast.Row) -> Mentions:
    if entry.category:
        yield "category", entry.category, ""
    if entry.table:
        yield "macro", entry.table, ""
    yield from _body(entry.body)


def _parts(parts: tuple[ast.Part, ...]) -> Mentions:
    for part in parts:
        if isinstance(part, ast.Slot):
            yield from (("category", name, "") for name in part.categories)
        elif isinstance(part, ast.Annotation):
            yield from _body(part.body)
        else:
            for alternative in part.alternatives:
                yield from _parts(alternative)


def _body(body: ast.Body) -> Mentions:
    for clause in body:
        match clause:
            case ast.Relation(_, left, right):
                yield from _attributes(left)
                yield from _value(right, next(reversed(list(_names(left))), ast.Name("")).text)
            case ast.Bundle(holder, inner):
                yield from _attributes(holder)
                yield from _body(inner)
            case ast.TemplateCall(name, arguments):
                yield "template", name, ""
                for argument in arguments:
                    yield from _value(argument, "")
            case ast.Negation(inner):
                yield from _body(inner)
            case ast.Disjunction(alternatives):
                for alternative in alternatives:
                    yield from _body(alternative)


def _names(term: ast.Term) -> Iterator[ast.Name]:
    for item in term:
        if isinstance(item, ast.Name):
            yield item
        for inner in ast.subterms(item):
            yield from _names(inner)


def _attributes(term: ast.Term) -> Mentions:
    return (("attribute", name, "") for name in _names(term) if name.text != "$")


def _value(term: ast.Term, attribute: str) -> Mentions:
    if len(term) != 1 or not isinstance(term[0], ast.Name | ast.Choice):
        yield from _attributes(term)
        return
    for name in _names(term):
        if name.quoted and "<" in name.text:
            yield from _frame(name)
        elif attribute != PRED and "%" not in name.text:
            yield "value", name, attribute


def _frame(string: ast.Name) -> Mentions:
    shift = string.end - len(string.text)  # escapes can only be in the name, before the frame
    for found in FUNCTION.finditer(string.text, string.text.index("<")):
        if found[0] != "NULL" and "%" not in found[0]:
            yield "attribute", ast.Name(found[0], shift + found.start(), shift + found.end()), ""
