"""Rules, templates, entries, tables and declarations, with recovery at each statement.

A broken statement still defines its name, so that one mistake gives one message.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from engine.grammar.lexicon import DEFAULT_WEIGHT
from engine.notations.xlfg.description_parser import DescriptionParser
from engine.notations.xlfg.scanner import Mistake
from engine.notations.xlfg.syntax import (
    AmalgamSyntax,
    Annotation,
    AttributeSyntax,
    Body,
    Branches,
    DeclarationSyntax,
    EntrySyntax,
    LexicalRuleSyntax,
    Name,
    Part,
    Rewrite,
    Row,
    RuleSyntax,
    Slot,
    Syntax,
    TableSyntax,
    TemplateSyntax,
)

NAME_LISTS = ("TERMINAL", "COMPLETE", "NONDISTRIBUTIVE")
KEYWORDS = (*NAME_LISTS, "ATTRIBUTE", "LEXRULE", "TABLE", "GUESS")
NULL = "NULL"


class Parsed(NamedTuple):
    statements: tuple[tuple[Syntax, int, int], ...]  # each with its start and end
    mistakes: tuple[tuple[str, int, int], ...]


def parse_chunk(text: str, lexical: bool) -> Parsed:
    """Entries and amalgams are recognised only in a `lexical` chunk."""
    parser = _StatementParser(text)
    statements = []
    while parser.token.kind != "end":
        index, start = parser.index, parser.token.start
        try:
            for syntax in parser.statement(lexical):
                statements.append((syntax, start, parser.offset))
        except Mistake as mistake:
            parser.recover(mistake, index, whole_rule=not lexical)
    return Parsed(tuple(statements), tuple((m.message, m.start, m.end) for m in parser.mistakes))


def plain_form(text: str) -> str:
    return " ".join(text.split())


class _StatementParser(DescriptionParser):
    def statement(self, lexical: bool) -> Iterator[Syntax]:
        token = self.token
        if token.kind == "word" and self.peek().kind == "->":
            yield self._rule()
        elif token.kind == "@" and not self.peek().space:
            yield self._template()
        elif token.kind == "word" and token.text in KEYWORDS:
            yield from self._keyword_statement(self.take().text)
        elif lexical:
            form = self._form()
            yield self._amalgam(form) if self.accept("=") else self._entry(form)
        else:
            self.expect("word", "a rule, a template or a declaration")
            entry = self.peek().kind in ("[", "@")
            raise self.expected("'->'" + " (entries belong in a lexicon file)" * entry)

    def recover(self, mistake: Mistake, start: int, whole_rule: bool = False) -> None:
        """Skip past the next `;`, or with `whole_rule` to the next rule or template."""
        self.report(mistake)
        self.depth = 0
        while self.token.kind != "end" and not (self.index > start and self._at_definition()):
            if self.take().kind == ";" and not whole_rule:
                return

    def _at_definition(self) -> bool:
        if self.token.kind == "word":
            return self.peek().kind == "->" or self.token.text in KEYWORDS
        return self.at_template_definition()

    def _keyword_statement(self, keyword: str) -> Iterator[Syntax]:
        if keyword == "LEXRULE":
            yield self._lexical_rule()
        elif keyword == "TABLE":
            yield self._table()
        elif keyword == "GUESS":
            kind = self.expect("word", "a kind of form, such as unknown or number").name
            ending = self._ending().text if self.token.kind == "-" else ""
            yield self._entry(kind)._replace(guess=True, ending=ending)
        elif keyword == "ATTRIBUTE":
            yield from self._attributes()
        else:
            yield from self._name_list(keyword)

    def _terminated_body(self) -> Body:
        known = len(self.mistakes)
        body = self.body()
        if not self.accept(";"):
            mistake = self.expected("';'")
            if not self.token.starts_line:
                self.recover(mistake, self.index)
            else:
                self.report(mistake)
            if len(self.mistakes) > known + 1:
                self.mistakes.pop()
        return body

    def _equations(self) -> Body:
        """The lines under a rule: all up to the next statement."""
        body = self.body(semicolons=True)
        while not (self.token.kind == "end" or self._at_statement()):
            token = self.token
            if token.kind in (")", "]", "}"):
                self.report(Mistake(f"this '{token.text}' closes nothing", token.start, token.end))
            else:
                message = f"expected an equation, which starts with '$', found '{token.text[:40]}'"
                self.report(Mistake(message, token.start, token.end))
            self.take()
            while not (self.token.kind in ("end", ";") or self.token.starts_line):
                self.take()
            body += self.body(semicolons=True)
        return body

    def _at_statement(self) -> bool:
        if self._at_definition():
            return True
        return self.token.space.endswith("\n") and self.peek().kind == "="

    def _template(self) -> TemplateSyntax:
        self.take()
        name = self.expect("word", "a template's name").name
        parameters: list[str] = []
        try:
            if self.accept("("):
                while not parameters or self.accept(","):
                    parameters.append(self.expect("variable", "a parameter such as %x").text)
                self.expect(")", "')'")
            self.expect("=", "'='")
        except Mistake as mistake:
            self.recover(mistake, self.index)
            return TemplateSyntax(name, tuple(parameters), ())
        body = self._terminated_body()
        while self.token.kind in ("node", "{", "[") or self.peek().kind == "node":
            if not (more := self.body(semicolons=True)):
                break
            body += more
        return TemplateSyntax(name, tuple(parameters), body)

    def _rule(self) -> RuleSyntax:
        name = self.take().name
        self.take()
        self._slots: list[Slot] = []
        try:
            parts = self._sequence()
            if self.token.kind == "|":
                raise self.expected("';' (alternatives go in braces: { A | B })")
            self.expect(";", "';'")
        except Mistake as mistake:
            self.report(mistake)
            self.depth = 0
            while not (self.token.kind in ("end", ";") or self.token.starts_line):
                self.take()
            return RuleSyntax(name, tuple(self._slots), None, self._equations())
        return RuleSyntax(name, parts, tuple(self._slots), self._equations())

    def _sequence(self) -> tuple[Part, ...]:
        parts = []
        while self.token.kind in ("word", "(", "{", "[") and not self._after_right_side():
            part = self._part()
            if self.token.kind in ("*", "+"):
                if isinstance(part, Annotation):
                    raise self.expected("a daughter (features cannot be repeated)")
                part = _repeated(part, optional=self.take().kind == "*")
            parts.append(part)
        return tuple(parts)

    def _after_right_side(self) -> bool:
        """An equation or another rule starts here, so the `;` is missing."""
        ahead = 0
        while ahead < 4 and self.peek(ahead).kind in ("(", "{"):
            ahead += 1
        return self.peek(ahead).kind in ("node", "+", "-", "~", "@") or self.peek().kind == "->"

    def _part(self) -> Part:
        start = self.token.start
        if self.token.kind == "[":
            return Annotation(self.clause(), start, self.offset)
        if self.token.kind == "word":
            self._slots.append(Slot(len(self._slots) + 1, self._names("a category")))
            return self._slots[-1]
        opener = self.open()
        alternatives = [self._sequence()]
        while self.accept("|"):
            alternatives.append(self._sequence())
        self.close(opener, ")" if opener.kind == "(" else "}")
        if not any(alternatives):
            raise Mistake("there is no daughter between these brackets", start, self.offset)
        return Branches(tuple(alternatives), optional=opener.kind == "(")

    def _names(self, wanted: str, separator: str = "/") -> tuple[Name, ...]:
        names = [self.expect("word", wanted).name]
        while self.accept(separator):
            names.append(self.expect("word", wanted).name)
        return tuple(names)

    def _form(self) -> Name:
        """A quoted form, or everything up to the next space."""
        token = self.take()
        if token.kind == "string":
            if not (form := plain_form(token.name.text)):
                raise Mistake("a form cannot be empty", token.start, token.end)
            return token.name._replace(text=form)
        if token.kind == '"':
            if '"' in self.text[token.end :].partition("\n")[0][1000:]:
                raise Mistake("this form is longer than the limit of 1,000 characters", *token[2:4])
            raise Mistake('this " is never closed; write "\\"" for the sign itself', *token[2:4])
        while not self.token.space and self.token.kind not in ("end", "=", ";"):
            self.take()
        return Name(self.text[token.start : self.offset], token.start, self.offset)

    def _amalgam(self, form: Name) -> AmalgamSyntax:
        parts = []
        while self.token.kind not in (";", "end") and not self.token.starts_line:
            parts.append(self._form())
        if not parts:
            raise self.expected("the forms that it stands for")
        self.expect(";", "';'")
        return AmalgamSyntax(form, tuple(parts))

    def _entry(self, form: Name) -> EntrySyntax:
        weight = DEFAULT_WEIGHT
        if self.token.text.isdecimal() and self.peek().kind == "word":
            if len(self.token.text) > 9:
                raise self.expected("a weight of at most nine digits")
            weight = int(self.take().text)
        category = self.expect("word", "a category").name
        table = self.expect("word", "an inflection table").name if self.accept(":") else None
        if self.token.kind == "word" and not self.token.starts_line:
            raise self.expected("'[' or ';' (a form of several words goes in quotes)")
        return EntrySyntax(form, weight, category, table, self._terminated_body())

    def _ending(self) -> Name:
        start = self.expect("-", "an ending such as -s, or - for none").end
        if self.token.kind == "word" and not self.token.space:
            return self.take().name
        return Name("", start, start)

    def _table(self) -> TableSyntax:
        name = self.expect("word", "the table's name").name
        ending, rows = "", []
        try:
            if self.token.kind == "-" and not self.token.starts_line:
                ending = self._ending().text
            self.expect(";", "';'")
        except Mistake as mistake:
            self.report(mistake)
            while self.token.kind != "end" and not self.token.starts_line:
                self.take()
        while self.token.kind == "-":
            try:
                rows.append(self._row())
            except Mistake as mistake:
                self.recover(mistake, self.index)
        return TableSyntax(name, ending, tuple(rows))

    def _row(self) -> Row:
        ending = self._ending()
        category = self.take().name if self.token.kind == "word" else None
        table = self.expect("word", "an inflection table").name if self.accept(":") else None
        return Row(ending, category, table, self._terminated_body())

    def _lexical_rule(self) -> LexicalRuleSyntax:
        name = self.expect("word", "the lexical rule's name").name
        rewrites: list[Rewrite] = []
        try:
            self.expect("=", "'='")
            while not rewrites or (self.accept(",") and self.token.kind == "word"):
                rewrites.append(self._rewrite())
        except Mistake as mistake:
            self.report(mistake)
            while self.take().kind not in (";", "end"):
                pass
            return LexicalRuleSyntax(name, (), ())
        return LexicalRuleSyntax(name, tuple(rewrites), self._terminated_body())

    def _rewrite(self) -> Rewrite:
        source = self.expect("word", "a rewrite such as obj -> subj").name
        self.expect("->", "'->'")
        nonthematic, optional = self.accept(">"), self.accept("(")
        targets = self._names("a function or NULL")
        if optional:
            self.expect(")", "')'")
        kept = tuple(target for target in targets if target.text != NULL)
        return Rewrite(None if source.text == NULL else source, kept, optional, nonthematic)

    def _name_list(self, keyword: str) -> Iterator[DeclarationSyntax]:
        while True:
            yield DeclarationSyntax(self.expect("word", "a name").name, keyword)
            if self.accept(",") or (self.token.kind == "word" and not self._at_definition()):
                continue
            self.expect(";", "';'")
            if self.token.kind != "word" or self.peek().kind not in (";", ","):
                return

    def _attributes(self) -> Iterator[AttributeSyntax]:
        while True:
            try:
                yield self._attribute()
            except Mistake as mistake:
                self.recover(mistake, self.index)
            if self._at_definition() or not (self.token.kind == "*" or self.peek().kind == "="):
                return

    def _attribute(self) -> AttributeSyntax:
        if self.token.kind not in ("word", "*"):
            raise self.expected("an attribute")
        name = self._form()
        self.expect("=", "'='")
        wanted = "<[]>, {[]}, [] or values such as {sg, pl}"
        governable = self.accept("<")
        braces = self.accept("{")
        values: list[Name] = []
        if braces and self.token.kind != "[":
            while not values or self.accept(","):
                if self.token.kind not in ("word", "string", "+", "-"):
                    raise self.expected("a value")
                values.append(self.take().name)
        else:
            self.expect("[", wanted)
            self.expect("]", "']'")
        for closer in "}" * braces + ">" * governable + ";":
            self.expect(closer, f"'{closer}'")
        return AttributeSyntax(name, governable, tuple(values))


def _repeated(part: Slot | Branches, optional: bool) -> Branches:
    if isinstance(part, Slot):
        return Branches(((part,),), optional, repeated=True)
    return Branches(part.alternatives, optional, repeated=True)
