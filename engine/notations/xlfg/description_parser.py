"""Recursive descent over equations and feature bundles, with recovery at each equation."""

from __future__ import annotations

import unicodedata
from typing import Literal

from engine.notations.xlfg.scanner import Cursor, Mistake, Token
from engine.notations.xlfg.syntax import (
    MOTHER,
    ONLY_DAUGHTER,
    Body,
    Bundle,
    Choice,
    Clause,
    Disjunction,
    Group,
    Item,
    Iterated,
    Name,
    Negation,
    Node,
    Relation,
    TemplateCall,
    Term,
    Variable,
)

_OPERATORS: dict[str, Literal["=", "=c", "~=", "<", "<c"]] = {
    **{"=": "=", "=c": "=c", "~=": "~="},
    **{"<": "<", "<c": "<c"},
}
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_PATH_STARTS = ("node", "variable", "(")
_CLAUSE_STARTS = (*_PATH_STARTS, "[", "{", "+", "-", "~", "@", "&lex")
_ITEM_STARTS = (*_PATH_STARTS, "word", "string", "$")
_LOOKAHEAD = 300  # tokens; no path is longer
_UP: Term = (Node(MOTHER),)


class DescriptionParser(Cursor):
    """With `features` set, as between square brackets, a path may leave out its `$$`."""

    def body(self, features: bool = False, semicolons: bool = False) -> Body:
        """Descriptions up to the first token that cannot start one."""
        clauses: list[Clause] = []
        while True:
            if self.accept(",") or (semicolons and self.accept(";")):
                continue
            if not self._at_clause(features):
                return tuple(clauses)
            index, depth = self.index, self.depth
            try:
                clauses += self.clause(features)
            except Mistake as mistake:
                if depth and self.token.kind in ("end", ";"):
                    raise  # the brackets around it are broken too, and one message will do
                self.report(mistake)
                self.depth = depth
                self._skip_clause(index)

    def at_template_definition(self) -> bool:
        if self.token.kind != "@" or self.peek().kind != "word":
            return False
        ahead = 2
        if self.peek(ahead).kind == "(":
            ahead += 1
            while self.peek(ahead).kind in ("variable", "word", ","):
                ahead += 1
            ahead += 1
        return self.peek(ahead).kind == "="

    def _at_clause(self, features: bool) -> bool:
        kind = self.token.kind
        if kind == "@":
            return not self.at_template_definition()
        return kind in _CLAUSE_STARTS or (features and kind == "word")

    def _skip_clause(self, start: int) -> None:
        """Go to the next separator or line outside the brackets that the clause opened."""
        kinds = [token.kind for token in self.tokens[start : self.index]]
        depth = sum(map(kinds.count, _OPENERS)) - sum(map(kinds.count, _CLOSERS))
        while self.token.kind not in ("end", ";"):
            kind = self.token.kind
            if self.index > start and (
                self.token.starts_line
                or (depth <= 0 and self.depth and kind in (",", "|", *_CLOSERS))
            ):
                return
            depth += (kind in _OPENERS) - (kind in _CLOSERS)
            self.take()

    def clause(self, features: bool = False) -> Body:
        kind, start = self.token.kind, self.token.start
        if kind == "[" or (kind == "(" and self._encloses_description()):
            opener = self.open()
            body = self.body(features or kind == "[", semicolons=kind == "(")
            self.close(opener, "]" if kind == "[" else ")")
            return body
        if kind == "{":
            return (self._disjunction(features),)
        if kind == "@":
            return (self._call(),)
        if kind == "~":
            self.open()
            body = self.clause(features)
            self.depth -= 1
            return (Negation(body, start, self.offset),)
        if self.accept("&lex"):
            return (Relation("&lex", _UP, self._path(False), start, self.offset),)
        if self.accept("+") or self.accept("-"):
            path = self._path(features)
            return (Relation("+" if kind == "+" else "-", path, (), start, self.offset),)
        return self._relation(features)

    def _encloses_description(self) -> bool:
        """Whether the parenthesis here is that of `($$ a = b)` rather than of `($$ a) = b`."""
        depth = 0
        for index in range(self.index, min(self.index + _LOOKAHEAD, len(self.tokens))):
            token = self.tokens[index]
            if token.kind in _OPERATORS or token.kind in ("[", "{", "~", "@", "&lex"):
                return True
            if token.kind in ("+", "-") and self.tokens[index - 1].kind == "(":
                return True
            depth += (token.kind == "(") - (token.kind == ")")
            if not depth or token.kind == ";":
                break
        return False

    def _disjunction(self, features: bool) -> Disjunction:
        opener = self.open()
        alternatives = [self.body(features, semicolons=True)]
        while self.accept("|"):
            alternatives.append(self.body(features, semicolons=True))
        self.close(opener, "}")
        if len(alternatives) == 1:
            alternatives.append(())
        return Disjunction(tuple(alternatives), opener.start, self.offset)

    def _call(self) -> TemplateCall:
        start = self.take().start
        if self.token.space:
            raise Mistake("expected a template's name right after '@'", start, start + 1)
        name = self.expect("word", "a template's name").name
        arguments: list[Term] = []
        if self.token.kind == "(" and not self.token.space and not self._encloses_description():
            opener = self.open()
            while self.token.kind != ")" and (not arguments or self.accept(",")):
                arguments.append(self._term("an argument", enclosed=True))
            self.close(opener, ")")
        return TemplateCall(name, tuple(arguments), start, self.offset)

    def _relation(self, features: bool) -> Body:
        start = self.token.start
        left = self._path(features)
        if self.token.kind not in _OPERATORS:
            wanted = "'=' and a value" if features else "'=', '=c', '~=' or '<'"
            mistake = self.expected(wanted)
            if self.token.kind in (";", ",", "end", *_CLOSERS) or self.token.starts_line:
                mistake.message += "; to ask that a path exist or not, put + or - before it"
            raise mistake
        operator = _OPERATORS[self.take().kind]
        if operator == "=" and self.token.kind in ("[", "@"):
            return (Bundle(left, self.clause(), start, self.offset),)
        if operator == "=" and self.token.kind == "{":
            return self._members(left, start)
        if operator == "=" and self.accept("&lex"):
            return (Relation("&lex", left, self._path(False), start, self.offset),)
        if self.token.starts_line and self.token.kind not in ("word", "string") and not self.depth:
            raise self.expected("a value")
        return (Relation(operator, left, self._value(), start, self.offset),)

    def _value(self) -> Term:
        if self.token.kind in _PATH_STARTS:
            return self._term("a value")
        value = self._choice("a value", bars=True)
        if self.token.kind == "word" and not self.token.starts_line:
            raise self.expected("',' or the end of the equation")
        return (value,)

    def _members(self, holder: Term, start: int) -> Body:
        opener = self.open()
        members: list[Body] = []
        while not members or self.accept(","):
            if self.token.kind not in ("[", "@"):
                raise self.expected("a member in square brackets (a set of atoms is written a/b)")
            members.append(self.clause())
        self.close(opener, "}")
        return tuple(Bundle(holder, body, start, self.offset, member=True) for body in members)

    def _path(self, features: bool) -> Term:
        if features and self.token.kind != "node":
            return _UP + self._term("an attribute")
        if self.token.kind not in _PATH_STARTS:
            raise self.expected("a path that starts with '$$' or a daughter such as '$1'")
        return self._term("a path")

    def _term(self, wanted: str, enclosed: bool = False, bars: bool = True) -> Term:
        """Items up to the end of the line, or `enclosed` in parentheses of their own."""
        items = [self._choice(wanted, bars)]
        while self.token.kind in _ITEM_STARTS and (enclosed or self._continues(items[0])):
            items.append(self._choice(wanted, bars))
        return tuple(items)

    def _continues(self, first: Item) -> bool:
        """Whether the token here is one more step of a path, and not the next description."""
        token = self.token
        if token.kind in ("node", "string"):
            return False
        if token.starts_line:
            return bool(self.depth) and token.kind == "word" and isinstance(first, Node)
        return token.kind != "(" or not self._encloses_description()

    def _choice(self, wanted: str, bars: bool) -> Item:
        items = [self._item(wanted)]
        while self.token.kind == "/" or (bars and self.token.kind == "|" and self._atom_follows()):
            self.take()
            items.append(self._item("another alternative"))
        return items[0] if len(items) == 1 else Choice(tuple(items))

    def _atom_follows(self) -> bool:
        """Whether the bar here is that of `a|b` rather than of a disjunction."""
        kind, after = self.peek().kind, self.peek(2)
        if kind in ("+", "-"):
            return after.starts_line or after.kind not in (*_PATH_STARTS, "word")
        if kind != "word":
            return False
        return not self.token.space or after.starts_line or after.kind not in (*_OPERATORS, "word")

    def _item(self, wanted: str) -> Item:
        token = self.token
        item: Item
        if token.kind == "(":
            item = self._group("")
        elif token.kind == "node":
            item = _node(self.take())
        elif token.kind == "variable":
            item = Variable(self.take().text)
        elif token.kind in ("+", "-"):
            self.take()
            signed = self.token.kind == "word" and not self.token.space
            end = self.take().end if signed else token.end
            return Name(self.text[token.start : end], token.start, end)
        elif token.kind in ("word", "string", "$"):
            item = self.take().name
            if token.text.endswith("-") and self.token.kind == "(" and not self.token.space:
                item = self._group(token.text)
        else:
            raise self.expected(wanted)
        if self.token.kind in ("*", "+", "?") and not self.token.space:
            return Iterated(item, self.take().kind)
        return item

    def _group(self, prefix: str) -> Group:
        opener = self.open()
        alternatives = [self._term("a path", enclosed=True, bars=False)]
        while self.accept("|"):
            alternatives.append(self._term("another path", enclosed=True, bars=False))
        self.close(opener, ")")
        suffix = ""
        if self.token.kind == "-" and not self.token.space and not self.peek().space:
            suffix = self.take().text + self.expect("word", "the rest of the attribute").text
        return Group(tuple(alternatives), prefix, suffix)


def _node(token: Token) -> Node:
    if token.text in ("$$", "↑"):
        return Node(MOTHER)
    digits = unicodedata.normalize("NFKC", token.text[1:])
    if not digits:
        return Node(ONLY_DAUGHTER)
    if len(digits) > 6 or not int(digits):
        message = "daughters are numbered from $1, and the mother is $$"
        raise Mistake(message, token.start, token.end)
    return Node(int(digits))
