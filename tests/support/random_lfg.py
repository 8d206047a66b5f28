"""Seeded random grammars over every kind of description, and the tree-by-tree oracle for them."""

import itertools
import random

from engine.budget import Budget
from engine.fstructure.analysis import read_out
from engine.fstructure.tree_solver import TreeSolver
from engine.grammar import descriptions as d
from engine.grammar import rules as r
from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.model import Functions, Grammar, OptimalityOrder, RankedMark
from engine.grammar.source import Origin, Span
from engine.results import Clash, Predicate, Ref

UP, DOWN = d.Meta.UP, d.Meta.DOWN
FUNCTIONS = ["SUBJ", "OBJ", "COMP"]
FEATURES = ["NUM", "CASE", "MOOD"]
WORDS = "abcde"


class _Words(Lexicon):
    def __init__(self, entries):
        self.entries = entries

    def lookup(self, form):
        return [entry for entry in self.entries if entry.form == form]

    def forms(self):
        return WORDS


def path(base, *steps):
    return d.Path(base, steps) if steps else base


class _Generator:
    """Mostly sensible annotations, so that many sentences parse, with a few odd ones mixed in."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines = itertools.count(1)
        self.modifiers = self.random.choice(["ADJ", "ADJ", "MOD"])  # no path goes into MOD
        self.oddity = self.random.choice([0.1, 0.25, 0.4])

    def origin(self):
        return Origin(Span("random", next(self.lines)))

    def pick(self, *options):
        return self.random.choice(options)

    def chance(self, probability):
        return self.random.random() < probability

    def function(self):
        return self.pick(*FUNCTIONS, "TOP")

    def atom(self):
        if self.chance(0.1):
            return self.pick(d.AtomSet(frozenset("xy")), d.AtomSet(frozenset("yz")))
        return d.Atom(self.pick("x", "x", "y"))

    def steps(self):
        f = self.function
        off_path = d.OffPath(
            "COMP", self.negation(d.Existence(path(d.Meta.VALUE, "MOOD"), self.origin()))
        )
        return self.pick(
            *[(), (), (f(),), (f(),), (f(), f()), ("COMP", "COMP", f())],
            (d.Star(("COMP",)), f()),
            (d.Star((off_path,)), f()),
            (d.Star((d.Alternatives((("COMP",), ("OBJ",))),)),),
            (d.Alternatives(((f(),), ("ADJ", d.MEMBER))),),
            ("ADJ",),
            ("ADJ", d.MEMBER),
            ("ADJ", d.MEMBER, f()),
            (d.AnyAttribute(frozenset([*FEATURES, "PRED", "ADJ"])),),
        )

    def structure(self, bases):
        base = self.pick(*bases)
        if self.chance(0.15):
            outwards = self.pick((self.function(),), ("ADJ", d.MEMBER), (d.Star(("COMP",)), "OBJ"))
            base = d.InsideOut(outwards, base)
        return path(base, *self.steps())

    def feature(self, bases):
        return path(self.structure(bases), self.pick(*FEATURES))

    def negation(self, description):
        return d.Not(description, self.origin())

    def test(self, bases):
        o, feature, structure = self.origin(), self.feature, self.structure
        return self.pick(
            lambda: d.Equation(feature(bases), self.atom(), o, True),
            lambda: d.Equation(feature(bases), feature(bases), o, True),
            lambda: d.Equation(structure(bases), structure(bases), o, True),
            lambda: d.Equation(
                path(structure(bases), "PRED"), d.SemanticForm(self.pick(*WORDS)), o, True
            ),
            lambda: d.Existence(feature(bases), o),
            lambda: d.Existence(structure(bases), o),
            lambda: d.Precedence(structure(bases), structure(bases), o),
            lambda: d.CategoryTest(structure(bases), frozenset([self.pick("S", "P", "n")]), o),
            lambda: d.Existence(
                path(d.Meta.NODE, d.MOTHER, self.pick(d.LEFT_SISTER, d.RIGHT_SISTER, d.MOTHER)), o
            ),
        )()

    def odd(self, bases):
        o, feature, structure = self.origin(), self.feature, self.structure
        computed = d.Computed(path(self.pick(*bases), "CASE"), "OBL-")
        description = self.pick(
            *[lambda: d.Equation(feature(bases), self.atom(), o)] * 4,
            *[lambda: self.test(bases)] * 2,
            *[lambda: self.negation(self.test(bases))] * 3,
            lambda: d.Equation(feature(bases), feature(bases), o),
            lambda: d.Equation(structure(bases), structure(bases), o),
            lambda: d.Equation(path(UP, "COMP", "SUBJ"), path(UP, "SUBJ"), o),
            lambda: d.Equation(path(structure(bases), "ONCE"), d.Atom("x", True), o),
            lambda: d.Equation(path(UP, computed), self.atom(), o),
            lambda: d.Equation(path(structure(bases), "s::", "NUM"), self.atom(), o),
            lambda: d.Equation(path(structure(bases), "PRED"), d.SemanticForm("pro"), o),
            lambda: d.Subsumption(path(UP, "SUBJ"), path(UP, self.pick("TOP", "OBJ")), o),
            lambda: self.negation(d.And((self.test(bases), self.test(bases)))),
            lambda: self.negation(self.negation(d.Or((self.test(bases), self.test(bases)), o))),
            lambda: d.Completeness(self.pick(*bases), o),
            lambda: d.Mark(self.pick("good", "bad"), o),
        )()
        return d.Or((description, d.TRUE), o) if self.chance(0.45) else description

    def with_extras(self, parts, bases):
        while self.chance(self.oddity):
            parts.append(self.odd(bases))
        return d.And(tuple(parts))

    def dependent(self):
        o, f = self.origin(), self.function
        modifier = d.Membership(DOWN, path(UP, self.modifiers), o)
        return self.pick(
            *[lambda: d.Equation(path(UP, f()), DOWN, o)] * 3,
            *[lambda: modifier] * 3,
            lambda: d.Or((d.Equation(path(UP, f()), DOWN, o), modifier), o),
            lambda: d.And((modifier, d.Or((d.Equation(path(DOWN, "SUBJ"), UP, o), d.TRUE), o))),
            lambda: d.Equation(path(UP, d.Star(("COMP",)), f()), DOWN, o),
            lambda: d.Equation(path(UP, *self.steps()), DOWN, o),
        )()

    def daughter(self, category, core, label=None, bases=(UP, DOWN)):
        return r.Daughter(category, self.with_extras([core], bases), self.origin().span, label)

    def head(self):
        if self.chance(0.1):
            sides = (d.Restriction(side, frozenset(["NUM"])) for side in (UP, DOWN))
            return d.Equation(*sides, self.origin())
        return d.Equation(UP, DOWN, self.origin())

    def right_side(self, category):
        if self.chance(0.22):
            conjuncts = [
                self.daughter(category, d.Membership(DOWN, UP, self.origin())) for _ in "12"
            ]
            return r.Concat(tuple(conjuncts))
        if self.chance(0.05):
            gap = d.And(
                (
                    d.Membership(DOWN, path(UP, "ADJ"), self.origin()),
                    d.Capture(DOWN, d.Sister(1), self.origin()),
                )
            )
            first = self.daughter("v", self.head(), 1)
            return r.Concat((first, self.daughter("n", gap, None, (UP, DOWN, d.Sister(1)))))
        parts = [self.daughter(self.pick("v", "n") if category == "S" else "n", self.head())]
        for _ in range(self.pick(1, 1, 2)):
            other = self.daughter(self.pick("S", "P", "P", "n"), self.dependent())
            parts.insert(self.pick(0, len(parts)), r.Repeat(other, 0, self.pick(1, 1, None)))
        if self.chance(0.15):
            parts.insert(0, r.Daughter(None, self.odd((UP,)), self.origin().span))
        return r.Concat(tuple(parts))

    def entry(self, form, category):
        functions = [f for f in FUNCTIONS if self.chance(0.75 if category == "v" else 0.4)]
        arguments = [
            d.Argument((path(UP, f),), self.chance(0.8), not self.chance(0.1)) for f in functions
        ]
        if len(arguments) > 1 and self.chance(0.2):
            arguments[-2:] = [
                d.Argument(arguments[-2].choices + arguments[-1].choices, self.chance(0.5))
            ]
        pred = d.Equation(path(UP, "PRED"), d.SemanticForm(form, tuple(arguments)), self.origin())
        parts = [] if self.chance(0.12) else [pred]
        if self.chance(0.5):
            parts.append(d.Equation(path(UP, self.pick(*FEATURES)), self.atom(), self.origin()))
        return Entry(form, category, self.with_extras(parts, (UP,)), self.origin().span)

    def grammar(self):
        rules = [r.Rule(c, self.right_side(c), self.origin().span) for c in "SSPP"]
        categories = [("n",), ("v",), ("n", "v"), ("n",), ("n", "v")]
        entries = [self.entry(w, c) for w, own in zip(WORDS, categories, strict=True) for c in own]
        functions = Functions("PRED", tuple(FUNCTIONS), self.pick((), ("ADJ",)), ("NUM",))
        marks = OptimalityOrder(((RankedMark("bad"),), (RankedMark("good", preferred=True),)))
        complete = frozenset("P" if self.chance(0.1) else "")
        return Grammar(
            "random",
            self.pick("xle", "xlfg"),
            "S",
            tuple(rules),
            _Words(entries),
            functions,
            marks,
            complete=complete,
        )


def random_grammar(seed):
    return _Generator(seed).grammar()


def random_sentences(seed, count, longest=4):
    rng = random.Random(seed)
    return [" ".join(rng.choices(WORDS, k=rng.randint(2, longest))) for _ in range(count)]


class TooMany(Exception):
    """Listing this sentence's analyses one by one would take too long."""


def _annotated_trees(cell):
    for step in cell.steps:
        for left in _annotated_trees(step.left) if step.left else [[]]:
            for right in _annotated_trees(step.right) if step.right else [[]]:
                yield [*left, *right, step]


def _until_a_fault(solver, steps, choose):
    for step in steps[:-1]:
        yield step, choose
        if solver.faults or solver.wrong_guess:
            break
    yield steps[-1], choose


def solve_tree_by_tree(compiler, plan, most_runs):
    """Every well-formed analysis, by running the tree solver on each tree and list of choices."""
    runs = 0
    for steps in _annotated_trees(plan.root):
        script = []
        while script is not None:
            runs += 1
            if runs > most_runs:
                raise TooMany
            made = []

            def choose(count, made=made, script=script):
                made.append((script[len(made)] if len(made) < len(script) else 0, count))
                return made[-1][0]

            solver = TreeSolver(compiler, plan.forest.lattice)
            solver.solve(_until_a_fault(solver, steps, choose), Budget())
            if not (solver.faults or solver.wrong_guess):
                yield read_out(solver)
            while made and made[-1][0] + 1 == made[-1][1]:
                made.pop()
            script = [*(c for c, _ in made[:-1]), made[-1][0] + 1] if made else None


def fingerprint(analysis):
    """The tree, the f-structure with its re-entrancy, and the marks, whatever the ids."""
    numbers, queue = {}, []

    def show(value):
        if isinstance(value, Ref):
            if value.id not in numbers:
                numbers[value.id] = len(numbers)
                queue.append(value.id)
            return numbers[value.id]
        if isinstance(value, Clash):
            return tuple(map(show, value.values))
        return (value.text, value.token) if isinstance(value, Predicate) else value.text

    tree = [
        (x.category, x.first, x.last, x.structure and show(Ref(x.structure)))
        for x in analysis.tree.walk()
    ]
    structures = []
    for number in queue:
        own = analysis.fstructure.structures[number]
        values = sorted({**own.attributes, **own.projections}.items())
        structures.append(([(k, show(v)) for k, v in values], [show(m) for m in own.members]))
    return repr((tree, structures, sorted(analysis.marks)))
