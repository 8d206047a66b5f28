import itertools
import random

import pytest

from engine.grammar.descriptions import TRUE, And
from engine.grammar.rules import (
    AnyDaughter,
    Complement,
    Concat,
    Daughter,
    Ignore,
    Intersection,
    Repeat,
    Rule,
    Shuffle,
    Union,
)
from tests.support.backbones import HERE, backbone_of, daughter, rules_of, sequence

ANY = AnyDaughter(TRUE, HERE)
ANNOTATION = And((TRUE,))


def compiled(side):
    return backbone_of([Rule("S", side, HERE), *rules_of("T -> a b c")])


def paths(automaton, categories, state=0):
    """The sequences of daughters that spell the categories."""
    found = [()] if not categories and state in automaton.finals else []
    for arc in automaton.arcs[state]:
        if arc.daughter.category in (None, categories[:1]):
            rest = categories[1:] if arc.daughter.category else categories
            found += [(arc.daughter, *path) for path in paths(automaton, rest, arc.target)]
    return found


def ways(side, categories):
    return len(paths(compiled(side).automata["S"], categories))


def test_two_occurrences_that_look_alike_are_two_paths():
    assert ways(sequence("a|a"), "a") == 2
    assert ways(sequence("a? a?"), "a") == 2
    assert ways(sequence("a* a*"), "aa") == 3


def test_one_sequence_of_occurrences_is_one_path():
    assert ways(Union((sequence("a?"), sequence("b?"))), "") == 1
    assert ways(Repeat(sequence("a*")), "aaa") == 1
    assert ways(Shuffle((sequence("a?"), sequence("b?"))), "b") == 1


def test_an_intersection_joins_descriptions():
    left, right = daughter("a", And((TRUE,))), AnyDaughter(ANNOTATION, HERE)
    ((joined,),) = paths(compiled(Intersection((left, right))).automata["S"], "a")
    assert joined.description.parts == (left.description, ANNOTATION)


def test_a_filter_adds_no_paths():
    has_a = Concat((Repeat(ANY), daughter("a"), Repeat(ANY)))
    assert ways(Intersection((sequence("a*"), has_a)), "aaa") == 1
    assert ways(Intersection((Complement(daughter("b")), sequence("a|a"))), "a") == 2


def test_empty_daughters_of_an_intersection_come_in_one_order():
    sides = tuple(Concat((daughter(None, ANNOTATION), daughter("a"))) for _ in range(2))
    (path,) = paths(compiled(Intersection(sides)).automata["S"], "a")
    assert [d.category for d in path] == [None, None, "a"]


def test_a_loop_of_empty_daughters_is_cut_without_losing_a_string():
    backbone = compiled(Repeat(Concat((daughter(None), sequence("a?"), daughter(None)))))
    assert ["without end" in d.message for d in backbone.diagnostics] == [True]
    assert all(paths(backbone.automata["S"], "a" * n) for n in range(4))


def test_a_wildcard_follows_the_categories_of_an_edited_grammar():
    wild = (Rule("S", ANY, HERE),)
    before = backbone_of(wild + rules_of("T -> a"))
    assert paths(backbone_of(wild + rules_of("T -> b"), before).automata["S"], "b")


def doubled(side, times):
    for _ in range(times):
        side = Concat((side, side))
    return side


@pytest.mark.parametrize(
    "side",
    [
        lambda: Shuffle(tuple(daughter(f"c{i}") for i in range(40))),
        lambda: Repeat(daughter("a"), 10**12),
        lambda: doubled(daughter("a"), 80),
    ],
)
def test_a_rule_past_the_limits_is_a_located_error(side):
    (error,) = compiled(side()).diagnostics
    assert (error.severity, error.span) == ("error", HERE)
    assert "too large" in error.message


def test_deep_nesting_needs_no_recursion():
    side = daughter("a")
    for _ in range(1200):
        side = Union((Intersection((side,)),))
    assert ways(side, "a") == 1


LONGEST = 3
STRINGS = {"".join(s) for n in range(LONGEST + 1) for s in itertools.product("abc", repeat=n)}


def random_side(rng, depth):
    if not depth or rng.random() < 0.15:
        return ANY if rng.random() < 0.1 else daughter(rng.choice(["a", "b", "a", "b", None]))
    first, second = random_side(rng, depth - 1), random_side(rng, depth - 1)
    pairs = [kind((first, second)) for kind in (Concat, Concat, Union, Shuffle, Intersection)]
    repeat = Repeat(first, rng.randint(0, 2), rng.choice([None, 2, 3]))
    return rng.choice([*pairs, repeat, Complement(first), Ignore(first, second)])


def joined(left, right):
    return {a + b for a in left for b in right} & STRINGS


def starred(strings):
    found = {""}
    for _ in range(LONGEST):
        found |= joined(found, strings)
    return found


def interleavings(a, b):
    if not a or not b:
        return {a + b}
    return {a[0] + s for s in interleavings(a[1:], b)} | {b[0] + s for s in interleavings(a, b[1:])}


def language(side):
    match side:
        case Daughter():
            return {side.category or ""}
        case AnyDaughter():
            return set("abc")
        case Complement():
            return STRINGS - language(side.part)
        case Repeat():
            part, found = language(side.part), {""}
            for _ in range(side.least):
                found = joined(found, part)
            for _ in range(LONGEST if side.most is None else side.most - side.least):
                found |= joined(found, part)
            return found
        case Ignore():
            noise, found = starred(language(side.ignored)), set()
            for string in language(side.part):
                spread = noise
                for letter in string:
                    spread = joined(joined(spread, {letter}), noise)
                found |= spread
            return found
    left, right = map(language, side.parts)
    if isinstance(side, Shuffle):
        return {s for a in left for b in right for s in interleavings(a, b)} & STRINGS
    return {Concat: joined, Union: set.union, Intersection: set.intersection}[type(side)](
        left, right
    )


def accepts(backbone, string):
    state = backbone.initial("S")
    for category in string:
        state = state and state.moves.get(category)
    return bool(state and state.final)


def test_random_right_sides_match_their_definition():
    for seed in range(300):
        side = random_side(random.Random(seed), 3)
        backbone = compiled(side)
        assert {s for s in STRINGS if accepts(backbone, s)} == language(side), seed
        for row in backbone.automata["S"].arcs:
            assert len({arc.daughter for arc in row}) == len(row)
