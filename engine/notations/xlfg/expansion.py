"""From syntax to descriptions: templates, variables and lexical rules are expanded."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar, cast

from engine.grammar.descriptions import (
    And,
    Atom,
    AtomSet,
    Capture,
    Description,
    Designator,
    Equation,
    Existence,
    Local,
    Membership,
    Meta,
    Not,
    Or,
    Path,
)
from engine.grammar.source import Call, Origin, Span
from engine.notations.xlfg import syntax as ast
from engine.notations.xlfg.designators import (
    Meaningless,
    atoms,
    designator,
    extend,
    holder_of_pred,
    semantic_form,
    structure,
)
from engine.notations.xlfg.lexical_rules import LexicalRule, is_false, own_preds
from engine.notations.xlfg.printing import show, show_description
from engine.notations.xlfg.rewriting import conjoin
from engine.notations.xlfg.scanner import VARIABLE
from engine.notations.xlfg.statements import Chunk, Statement
from engine.numbers import noun_for

MOST_DEPTH = 64
MOST_EXPANSION = 20_000
LONGEST_TEXT = 10_000
LONGEST_HOLDER = 300

T = TypeVar("T")
Key: TypeAlias = tuple[Literal["template", "table", "attribute"], str]
Definitions: TypeAlias = Mapping[Key, Statement[Any]]
Bindings: TypeAlias = Mapping[str, ast.Term]

SUSPECT = 500  # parts, past which the outermost call is measured, to refuse it early
_VARIABLE = re.compile(VARIABLE)


class Fault(NamedTuple):
    message: str
    span: Span
    calls: tuple[Call, ...] = ()
    severity: Literal["error", "warning"] = "error"
    unknown: Key | None = None  # a name that nothing defines, for a suggestion
    oversized: bool = False


class Scope(NamedTuple):
    chunk: Chunk
    bindings: Bindings = MappingProxyType({})
    up: Designator = Meta.UP
    calls: tuple[Call, ...] = ()
    depth: int = 0


Passage: TypeAlias = tuple[ast.Body, Scope]


class TooLarge(Exception):
    """A limit was passed, and the whole statement is given up."""


class Compilation(NamedTuple, Generic[T]):
    value: T | None  # None past a limit
    faults: list[Fault]
    functions: set[str]  # those that its preds govern
    uses: dict[Key, Statement[Any] | None]

    def holds_for(self, definitions: Definitions) -> bool:
        return all(definitions.get(name) is used for name, used in self.uses.items())

    def reads_alike(self, definitions: Definitions) -> bool:
        """Whether the definitions that it used have at most moved to other lines."""
        for name, used in self.uses.items():
            now = definitions.get(name)
            if now is not used and not (now and used and now.syntax is used.syntax):
                return False
        return True


def compile_once(
    statement: Statement[Any],
    key: str,
    definitions: Definitions,
    make: Callable[[Expander], T],
    kind: type[Expander] | None = None,
) -> Compilation[T]:
    """The last result under `key`, unless a definition that it used has changed."""
    last = cast("Compilation[T] | None", statement.compiled.get(key))
    if last and last.holds_for(definitions):
        return last
    expander, value = (kind or Expander)(definitions), None
    try:
        value = make(expander)
    except TooLarge as error:
        expander.faults = [Fault(str(error), statement.name_span, oversized=True)]
    result = Compilation(value, expander.faults, expander.functions, expander.uses)
    statement.keep(key, result)
    return result


def placeholders(*names: str) -> Bindings:
    """Variables that stand for themselves, to check a definition apart from its uses."""
    return {name: (ast.Variable(name),) for name in ("%form", "%lemma", *names)}


class Expander:
    """Compiles one statement. `$n` comes out as `Sister(n)`, wherever it will be placed."""

    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self.daughters: int | None = None  # how many a rule has; None where any number will do
        self.word: Bindings = {}  # %form and %lemma, in an entry
        self.faults: list[Fault] = []
        self.functions: set[str] = set()
        self.uses: dict[Key, Statement[Any] | None] = {}
        self._spent = self._rewritten = 0
        self._sizes: dict[str, int] = {}

    def find(self, key: Key) -> Statement[Any] | None:
        self.uses[key] = self.definitions.get(key)
        return self.uses[key]

    def spend(self, depth: int = 0) -> None:
        self._spent += 1
        if self._spent > MOST_EXPANSION:
            raise TooLarge(
                f"this expands to more than {MOST_EXPANSION:,} parts, which is the limit"
            )
        if depth > MOST_DEPTH:
            raise TooLarge(f"this expands more than {MOST_DEPTH} levels deep, which is the limit")

    def _template_size(self, name: str, depth: int) -> int:
        """The parts that a call will cost at least, found without building them."""
        if name not in self._sizes:
            self._sizes[name] = 0  # a cycle is reported when it is expanded
            if statement := self.find(("template", name)):
                self._sizes[name] = self._least_size(statement.syntax.body, depth)
        return self._sizes[name]

    def _least_size(self, body: ast.Body, depth: int) -> int:
        size = len(body)
        for clause in body if depth <= MOST_DEPTH else ():
            if isinstance(clause, ast.TemplateCall):
                size += self._template_size(clause.name.text, depth + 1)
            elif isinstance(clause, ast.Bundle | ast.Negation):
                size += self._least_size(clause.body, depth + 1)
            elif not isinstance(clause, ast.Relation):
                size += sum(self._least_size(each, depth + 1) for each in clause.alternatives)
        return size

    def describe(self, body: ast.Body, scope: Scope) -> list[Description]:
        conjuncts: list[Description] = []
        self._body(body, scope, conjuncts)
        return conjuncts

    def choose(
        self, branches: Iterable[Sequence[Passage]], origin: Origin, conjuncts: list[Description]
    ) -> None:
        """Add a disjunction. If a branch has a lexical rule, what came before moves inside."""
        rewritten, alternatives = self._rewritten, []
        for branch in branches:
            alternatives.append(list(conjuncts))
            for body, scope in branch:
                self._body(body, scope, alternatives[-1])
        if self._rewritten != rewritten:
            conjuncts.clear()
        parts = [conjoin(alternative[len(conjuncts) :]) for alternative in alternatives]
        parts = [part for part in parts if not is_false(part)]
        if len(parts) == 1:
            conjuncts += parts[0].parts if isinstance(parts[0], And) else parts
        else:
            text = show_description(Or(tuple(parts), origin), limit=200)
            conjuncts.append(Or(tuple(parts), Origin(origin.span, text, origin.calls)))

    def _body(self, body: ast.Body, scope: Scope, conjuncts: list[Description]) -> None:
        for clause in body:
            self.spend(scope.depth)
            span = scope.chunk.span(clause.start, clause.end)
            try:
                self._clause(clause, span, scope, conjuncts)
            except Meaningless as error:
                self.faults.append(Fault(str(error), span, scope.calls))

    def _clause(
        self, clause: ast.Clause, span: Span, scope: Scope, conjuncts: list[Description]
    ) -> None:
        if isinstance(clause, ast.Relation):
            conjuncts.append(self._relation(clause, span, scope))
            return
        inner = scope._replace(depth=scope.depth + 1)
        if isinstance(clause, ast.TemplateCall):
            self._call(clause, span, inner, conjuncts)
        elif isinstance(clause, ast.Bundle):
            conjuncts += self._bundle(clause, span, inner)
        elif isinstance(clause, ast.Negation):
            denied = conjoin(self.describe(clause.body, inner))
            text = f"~({show_description(denied, limit=200)})"
            conjuncts.append(Not(denied, Origin(span, text, scope.calls)))
        else:
            branches = ([(body, inner)] for body in clause.alternatives)
            self.choose(branches, Origin(span, "", scope.calls), conjuncts)

    def _bundle(self, bundle: ast.Bundle, span: Span, scope: Scope) -> list[Description]:
        holder = structure(self._fill(bundle.holder, scope), scope.up)
        if len(show(holder)) > LONGEST_HOLDER:  # each `$$` inside is a copy of it
            raise TooLarge(
                f"features sit under a path past the limit of {LONGEST_HOLDER} characters"
            )
        if bundle.member:
            member = Local(f"%member{self._spent}")
            origin = Origin(span, f"{member.name} < {show(holder)}", scope.calls)
            features = self.describe(bundle.body, scope._replace(up=member))
            # One conjunct, since a local name does not reach from one daughter to another.
            return [Or((conjoin((Membership(member, holder, origin), *features)),), origin)]
        features = self.describe(bundle.body, scope._replace(up=holder))
        return features or [
            Equation(holder, holder, Origin(span, f"{show(holder)} = []", scope.calls))
        ]

    def _call(
        self, call: ast.TemplateCall, span: Span, scope: Scope, conjuncts: list[Description]
    ) -> None:
        name = call.name.text
        statement = self.find(("template", name))
        if statement is None:
            message = f"@{name} is not defined"
            self.faults.append(Fault(message, span, scope.calls, unknown=("template", name)))
            return
        callers = [caller.name for caller in scope.calls]
        if name in callers:
            cycle = " → ".join(f"@{each}" for each in (*callers[callers.index(name) :], name))
            self.faults.append(Fault(f"a template cannot call itself: {cycle}", span))
            return
        definition: ast.TemplateSyntax | ast.LexicalRuleSyntax = statement.syntax
        parameters = definition.parameters if isinstance(definition, ast.TemplateSyntax) else ()
        if len(parameters) != len(call.arguments):
            wanted = f"({', '.join(parameters)})" if parameters else "no arguments"
            raise Meaningless(f"@{name} takes {wanted}, but is given {len(call.arguments)}")
        arguments = [self._fill(argument, scope) for argument in call.arguments]
        bindings = dict(zip(parameters, arguments, strict=True))
        if isinstance(definition, ast.LexicalRuleSyntax):
            self._rewrite(definition, Origin(span, f"@{name}", scope.calls), conjuncts)
        calls = (*scope.calls, Call(name, span))
        if self._spent > SUSPECT and self._template_size(calls[0].name, 0) > MOST_EXPANSION:
            self._spent = MOST_EXPANSION
        inner = Scope(statement.chunk, bindings, scope.up, calls, scope.depth)
        self._template_body(statement, inner, conjuncts)

    def _template_body(
        self, template: Statement[Any], scope: Scope, conjuncts: list[Description]
    ) -> None:
        self._body(template.syntax.body, scope, conjuncts)

    def _rewrite(
        self, rule: ast.LexicalRuleSyntax, origin: Origin, conjuncts: list[Description]
    ) -> None:
        before = conjoin(conjuncts)
        if not self.word:
            raise Meaningless(f"the lexical rule {origin.text} can only be used in an entry")
        if self.daughters is not None and not any(own_preds(before)) and not self.faults:
            raise Meaningless(f"the lexical rule {origin.text} must come after the pred")
        self._rewritten += 1
        after = LexicalRule(rule.rewrites, origin, self.spend).apply(before)
        conjuncts[:] = after.parts if isinstance(after, And) else (after,)

    def _relation(self, relation: ast.Relation, span: Span, scope: Scope) -> Description:
        operator = relation.operator
        left = structure(self._fill(relation.left, scope), scope.up)
        if operator in ("+", "-"):
            origin = Origin(span, f"{operator} {show(left)}", scope.calls)
            exists = Existence(left, origin)
            return exists if operator == "+" else Not(exists, origin)
        term = self._fill(relation.right, scope)
        if operator in ("<", "<c", "&lex"):
            right = structure(term, scope.up)
            sign = "= &lex" if operator == "&lex" else operator
            origin = Origin(span, f"{show(left)} {sign} {show(right)}", scope.calls)
            if operator == "&lex":
                return Capture(holder_of_pred(left) or left, holder_of_pred(right) or right, origin)
            return Membership(left, right, origin, operator == "<c")
        right = self._value(term, left, operator, scope)
        origin = Origin(span, f"{show(left)} {operator} {show(right)}", scope.calls)
        if isinstance(right, Atom | AtomSet):
            self._check_declared(left, right, origin)
            left = extend(left, ("FN",)) if holder_of_pred(left) else left
        equation = Equation(left, right, origin, operator == "=c")
        return Not(equation, origin) if operator == "~=" else equation

    def _value(self, term: ast.Term, left: Designator, operator: str, scope: Scope) -> Designator:
        """A name is a semantic form where it defines a pred; a constraint tests the name alone."""
        holder, first = holder_of_pred(left), term[0]
        if holder is None or len(term) > 1 or not isinstance(first, ast.Name | ast.Choice):
            return designator(term, scope.up)
        if isinstance(first, ast.Choice):
            if operator == "=":
                raise Meaningless('a pred has one name; write { pred="a" | pred="b" }')
            return designator(term, scope.up)
        form = semantic_form(first.text.removesuffix(first.frame), first.frame, holder)
        if operator != "=":
            return Atom(form.name)
        for argument in form.arguments:
            self.functions.update(str(c.steps[-1]) for c in argument.choices if isinstance(c, Path))
        return form

    def _check_declared(self, left: Designator, value: Atom | AtomSet, origin: Origin) -> None:
        attribute = left.steps[-1] if isinstance(left, Path) else None
        declaration = self.find(("attribute", attribute)) if isinstance(attribute, str) else None
        if declaration and (allowed := [name.text for name in declaration.syntax.values]):
            for name in [value.name] if isinstance(value, Atom) else sorted(value.names):
                if name not in allowed and "%" not in name:
                    message = (
                        f"'{name}' is not a declared value of {attribute} ({', '.join(allowed)})"
                    )
                    self.faults.append(Fault(message, origin.span, origin.calls, "warning"))

    def _fill(self, term: ast.Term, scope: Scope, depth: int = 0) -> ast.Term:
        """The term with its variables replaced by their values."""
        filled: list[ast.Item] = []
        for item in term:
            self.spend(depth)
            if isinstance(item, ast.Variable):
                value = self._variable(item.name, scope)
                self._measure(value, depth)
                filled += value
            else:
                filled.append(self._fill_item(item, scope, depth + 1))
        return tuple(filled)

    def _fill_item(self, item: ast.Item, scope: Scope, depth: int) -> ast.Item:
        match item:
            case ast.Name(text, quoted=True):
                return self._fill_string(text, scope)
            case ast.Node(number) if number != ast.MOTHER:
                return self._daughter(number)
            case ast.Choice(items):
                return ast.Choice(tuple(_one(self._fill((i,), scope, depth)) for i in items))
            case ast.Iterated(inner, operator):
                return ast.Iterated(_one(self._fill((inner,), scope, depth)), operator)
            case ast.Group(alternatives, prefix, suffix):
                paths = tuple(self._fill(path, scope, depth) for path in alternatives)
                return ast.Group(paths, prefix, suffix)
        return item

    def _measure(self, term: ast.Term, depth: int) -> None:
        """Charge for a value each time it is used, since templates can double it at each call."""
        for item in term:
            self.spend(depth)
            for inner in ast.subterms(item):
                self._measure(inner, depth + 1)

    def _fill_string(self, string: str, scope: Scope) -> ast.Name:
        """The frame is split off first, so that a `<` in the form of a word opens none."""

        def value(variable: re.Match[str]) -> str:
            item = _one(self._variable(variable[0], scope))
            frame = item.frame if isinstance(item, ast.Name) else ""
            return "/".join(atoms(item)).removesuffix(frame) + frame.replace("<", "\0", 1)

        text = _VARIABLE.sub(value, string.replace("<", "\0", 1)) if "%" in string else string
        if len(text) > LONGEST_TEXT:
            raise TooLarge(f"a string grows past {LONGEST_TEXT:,} characters, which is the limit")
        name, opened, frame = text.partition("\0" if "%" in string else "<")
        frame = "<" + frame.replace("\0", "<") if opened and (name or frame) else ""
        return ast.Name(name + frame if frame else text.replace("\0", "<"), frame=frame)

    def _variable(self, name: str, scope: Scope) -> ast.Term:
        value = scope.bindings.get(name) or self.word.get(name)
        if value is None:
            known = ", ".join({**scope.bindings, **self.word}) or "none"
            raise Meaningless(f"{name} is not a parameter (known here: {known})")
        return value

    def _daughter(self, number: int) -> ast.Node:
        count = self.daughters
        if number == ast.ONLY_DAUGHTER:
            if count not in (None, 1):
                raise Meaningless("say which daughter ↓ stands for: $1, $2 or ↓1, ↓2")
            return ast.Node(1)
        if count is not None and number > count:
            has = f"the rule has {count or 'no'} {noun_for(count, 'daughter')}"
            raise Meaningless(
                f"${number} is out of range: {'an entry has only $$' if self.word else has}"
            )
        return ast.Node(number)


def _one(term: ast.Term) -> ast.Item:
    return term[0] if len(term) == 1 else ast.Group((term,))
