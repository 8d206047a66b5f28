import pytest

from tests.support.xle import counts, load, parse

METARULE = """S --> P Q. P --> A. Q --> B.
METARULEMACRO(_CAT _BASECAT _RHS) = { _RHS | e: _CAT $c {P}; _CAT: ! $ ^; C _CAT: ! $ ^ }."""

CASES = {
    "option": ("S --> A (B).", {"a": 1, "a b": 1, "b": 0}),
    "union": ("S --> { A | B C }.", {"a": 1, "b c": 1, "a c": 0}),
    "identical alternatives": ("S --> { A | A (B) }.", {"a": 2, "a b": 1}),
    "empty alternatives": ("S --> A { (B) | (C) }.", {"a": 1, "a b c": 0}),
    "star and plus": ("S --> A* [B C]+.", {"b c": 1, "a a b c b c": 1, "a": 0}),
    "bounds": ("S --> A#2#3 B#1 C#0#*.", {"a a b": 1, "a a a b c c": 1, "a b": 0, "a a b b": 0}),
    "shuffle": ("S --> [A B], C.", {"c a b": 1, "a c b": 1, "b a c": 0}),
    "shuffle binds tighter than sequence": ("S --> A B, C D.", {"a c b d": 1, "c a b d": 0}),
    "shuffle with a last comma": ("S --> A, B, .", {"b a": 1, "a": 0}),
    "each place of a shuffled e counts": ("S --> A, e: (^ F) = x.", {"a": 2, "b": 0}),
    "a semicolon before a daughter": ("S --> { A |; B }.", {"b": 1, "a b": 0}),
    "no space after a period": ("S --> P (B).P --> A.", {"a b": 1, "b": 0}),
    "junk on a line of its own": ("S --> P.\n`\n--\nP --> A.", {"a": 1, "b": 0}),
    "root in the sentence": ("S --> P B. P --> A.", {"P:a": 1, "P : a": 1, "P:a b": 0}),
    "off-path abbreviation": (
        "S --> { A: (^ F K) = k | B: (^ F L) = l } C: (^ GAP). GAP = F: (-> K).",
        {"a c": 1, "b c": 0},
    ),
    "precedence": ("S --> [A, B, C] & A < B & C > A.", {"a c b": 1, "b a c": 0, "c a b": 0}),
    "difference": ("S --> {A|B}+ - [?* B B ?*].", {"b a b": 1, "a b b": 0}),
    "complement": ("S --> {A|B}+ & ~[A ?*].", {"b a": 1, "a b": 0}),
    "term complement": ("S --> {A|B}+ & \\A ?*.", {"b a": 1, "a b": 0}),
    "any": ("S --> A ? (D).", {"a d": 1, "a a": 1, "a": 0}),
    "ignore": ("S --> [A B] / C.", {"c a c c b": 1, "a b": 1, "a c": 0}),
    "epsilon": ("S --> { A e: (^ F) = x | B } C: (^ F) =c x.", {"a c": 1, "b c": 0}),
    "no empty nodes": ("S --> A P. P --> (B).", {"a b": 1, "a": 0}),
    "metacategory": ("S --> M M. M = { A | B }.", {"a b": 1, "a c": 0}),
    "annotated metacategory": (
        "S --> (M: (^ F) = x) C: (^ F). M = { A | B }.",
        {"a c": 1, "b c": 1, "c": 0},
    ),
    "macro": ("S --> @(TWICE A) @(TWICE {B|C}). TWICE(_X) = _X _X.", {"a a b c": 1, "a b c": 0}),
    "annotated argument": (
        "S --> @(MAYBE A: (^ F) = x;) B: (^ F). MAYBE(_X) = (_X).",
        {"a b": 1, "b": 0},
    ),
    "metarule": (METARULE, {"a c a b": 1, "a c a c a b": 2, "a b c b": 0}),
    "complex category": ("S --> P[x] P[y]. P[x] --> A. P[y] --> B.", {"a b": 1, "b a": 0}),
    "category parameters": (
        """S --> P[x,u] P[y,u]. P[_k $ {x y}, _m] --> Q[_k].
        Q[_k] --> { A: _k = x | B: _k ~= x }.""",
        {"a b": 1, "a a": 0},
    ),
    "comment in an operator": ('S --"?"> A"!"+ B: (^ F) ="=" x.', {"a a b": 1, "b": 0}),
    "arrows": ("S → A: (↑ F) = ↓ (↓ G) = x; B: ↓ ∈ (↑ H) (↑ F G) ≠ y.", {"a b": 1, "b": 0}),
    "later rule replaces": ("S --> A. S --> B.", {"b": 1, "a": 0}),
    "annotation in an intersection": (
        "S --> [A B] & [A: (^ F) = ! (! G) = x; ?: (^ F G) =c x ~(^ G)].",
        {"a b": 1, "b a": 0},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_construct(tmp_path, name):
    rules, expected = CASES[name]
    assert counts(load(tmp_path, rules), expected) == expected


def test_a_daughter_is_a_head_unless_it_mentions_down(tmp_path):
    lexicon = "a A * (^ F) = x. b B * (^ F) = y."
    grammar = load(tmp_path, "S --> { A: (^ G) = z; B | B: (! G) = z; A }.", lexicon)
    assert counts(grammar, ["a b", "b a"]) == {"a b": 0, "b a": 1}
    supplied = parse(grammar, "b a").analyses[0].tree.children[1].equations
    assert [(origin.text, origin.implicit) for origin in supplied] == [("^ = !", True)]


def test_pushup_keeps_only_the_highest_bracketing(tmp_path):
    rules = """S --> P D. P --> Q. Q --> A.
    METARULEMACRO(_CAT _BASECAT _RHS) = { _RHS | B _CAT: @PUSHUP; C }."""
    templates = """PUSHUP = { (* MOTHER LEFT_SISTER) | ~(* MOTHER MOTHER)
                            | (* MOTHER RIGHT_SISTER) ~(* MOTHER LEFT_SISTER) }."""
    assert counts(load(tmp_path, rules, templates=templates), ["b a c d"]) == {"b a c d": 1}
    assert counts(load(tmp_path, rules, templates="PUSHUP = ."), ["b a c d"]) == {"b a c d": 2}
