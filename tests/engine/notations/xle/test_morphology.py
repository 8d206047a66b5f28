import gzip
import random
import struct
from contextlib import suppress

import pytest

from engine.errors import LFGError
from engine.notations.morphology.formats import read_transducer
from tests.support.fuzzing import ROUNDS, mutations
from tests.support.xle import LETTERS, counts, findings, load, parse

# `ox` is ox +N +Sg and `oxen` is ox +N +Pl.
ARCS = [
    (0, 1, "o", "o"),
    (1, 2, "x", "x"),
    (2, 3, "+N", ""),
    (3, 5, "+Sg", ""),
    (3, 4, "+Pl", "e"),
    (4, 5, "", "n"),
]
RULES = "S --> N: (^ NUM) =c pl. N --> N_BASE TAG_BASE+."
LEXICON = """-unknown N XLE (^ PRED) = '%stem'.
+N TAG XLE . +Sg TAG XLE (^ NUM) = sg. +Pl TAG XLE (^ NUM) = pl."""


def att(arcs=ARCS, final=5):
    rows = (f"{a}\t{b}\t{upper or '@0@'}\t{lower or '@0@'}\n" for a, b, upper, lower in arcs)
    return ("".join(rows) + f"{final}\n").encode()


def prolog():
    rows = (f'arc(n, {a}, {b}, "{upper or 0}":"{lower or 0}").\n' for a, b, upper, lower in ARCS)
    return ("network(n).\n" + "".join(rows) + "final(n, 5).\n").encode()


def foma():
    sigma = "0 @_EPSILON_SYMBOL_@\n3 o\n4 x\n5 +N\n6 +Sg\n7 +Pl\n8 e\n9 n"
    states = "0 3 1 0\n1 4 2 0\n2 5 0 3 0\n3 6 0 5 0\n7 8 4\n4 0 9 5 0\n5 -1 -1 1\n-1 -1 -1 -1 -1"
    text = f"##foma-net 1.0##\n##props##\n2\n##sigma##\n{sigma}\n##states##\n{states}\n##end##\n"
    return gzip.compress(text.encode(), mtime=0)


def optimized_lookup(loop=False):
    """One path, from `oxen` to ox +N +Pl: an index for the start, then a table of transitions."""
    symbols = ["@_EPSILON_SYMBOL_@", "o", "x", "e", "n", "+N", "+Pl"]
    none, nowhere, table = 0xFFFF, 0xFFFFFFFF, 2**31
    index = [(none, nowhere)] * 2 + [(1, table + 1)] + [(none, nowhere)] * 5
    rows = []
    for step, (lower, upper) in enumerate([(1, 1), (2, 2), (3, 5), (4, 6)]):
        rows += [(none, none, nowhere), (lower, upper, table + 2 * step + 2)]
    rows += [(none, none, 1), *[(0, 5, table + 8)] * loop, (none, none, nowhere)]
    kind = b"type\0HFST_OL\0"
    data = b"HFST\0" + struct.pack("<H", len(kind)) + b"\0" + kind
    data += struct.pack("<HH13I", 5, len(symbols), len(index), len(rows), 5, 4, *[0] * 9)
    data += "".join(symbol + "\0" for symbol in symbols).encode()
    data += b"".join(struct.pack("<HI", *row) for row in index)
    return data + b"".join(struct.pack("<HHI", *row) for row in rows)


def with_morphology(folder, lines, files, rules=RULES, lexicon=LEXICON):
    for name, data in files.items():
        (folder / name).write_bytes(data)
    section = f"T X MORPHOLOGY (1.0)\n{lines}\n----"
    return load(folder, rules, lexicon, config="MORPHOLOGY (T X).", more=section)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("m.att", att()),
        ("m.att", att([(a, b, lower, upper) for a, b, upper, lower in ARCS])),
        ("m.pl", prolog()),
        ("m.foma", foma()),
        ("m.hfstol", optimized_lookup()),
    ],
    ids=["att", "inverted", "prolog", "foma", "hfst"],
)
def test_an_open_file_stands_in_for_a_closed_one(tmp_path, name, data):
    grammar = with_morphology(tmp_path, "ANALYZE:\nm.fst", {"m.fst": b"\0\0\x0cP", name: data})
    assert [d.message for d in findings(grammar)] == [f"{name} stands in for m.fst"]
    assert counts(grammar, ["oxen", "ox", "oxes"]) == {"oxen": 1, "ox": 0, "oxes": 0}
    noun = parse(grammar, "oxen").analyses[0].tree.children[0]
    assert [morpheme.word for morpheme in noun.children] == ["ox", "+N", "+Pl"]


@pytest.mark.parametrize(("heading", "analyses"), [("USEFIRST", 1), ("USEALL", 2)])
def test_the_first_analyser_or_all_of_them(tmp_path, heading, analyses):
    files = {"m.att": att(), "n.att": att([*ARCS[:3], (3, 5, "+Pl", "")])}
    grammar = with_morphology(tmp_path, f"ANALYZE {heading}:\nm.att\nn.att", files)
    assert len(grammar.morphology.analyse("ox")) == analyses
    assert grammar.morphology.analyse("oxen") == [("ox", "+N", "+Pl")]


def test_transducers_on_one_line_form_a_cascade(tmp_path):
    respelling = att([(0, 0, "x", "k"), *((0, 0, letter, letter) for letter in "oen")], final=0)
    files = {"m.att": att(), "s.att": respelling}
    grammar = with_morphology(tmp_path, "ANALYZE:\nP!s.att G!other.fst m.att", files)
    assert counts(grammar, ["oken", "oxen"]) == {"oken": 1, "oxen": 0}


@pytest.mark.parametrize("data", [b"0\tx\ta\ta\n", foma()[:60], optimized_lookup()[:40]])
def test_a_damaged_transducer_is_an_error_where_it_is_named(tmp_path, data):
    grammar = with_morphology(tmp_path, "ANALYZE:\nm.bin", {"m.bin": data})
    assert [error.span.line for error in grammar.errors] == [17]


def test_a_looping_transducer_is_refused(tmp_path):
    grammar = with_morphology(tmp_path, "ANALYZE:\nm.att", {"m.att": att([(0, 0, "+N", "")], 0)})
    with pytest.raises(LFGError, match="loops"):
        grammar.morphology.analyse("ox")


def test_a_tokenizer_in_an_open_format_lends_its_contractions(tmp_path):
    files = {"tok.att": att([(0, 1, "a", "z"), (1, 2, "TB", ""), (2, 3, "b", "u")], final=3)}
    grammar = with_morphology(tmp_path, "TOKENIZE:\ntok.fst", files, "S --> A B.", LETTERS)
    assert counts(grammar, ["zu", "uz"]) == {"zu": 1, "uz": 0}


def test_the_english_analyser_stands_in_for_xles(tmp_path):
    grammar = with_morphology(tmp_path, "ANALYZE:\nenglish.infl.fst", {})
    assert counts(grammar, ["geese", "goose"]) == {"geese": 1, "goose": 0}
    assert "built-in English analyser" in grammar.diagnostics[0].message


def test_a_loop_in_an_hfst_file_is_refused():
    with pytest.raises(LFGError, match="loops without reading input on oxen"):
        read_transducer(optimized_lookup(loop=True))("oxen")


def mutated_bytes(data):
    dice = random.Random(1)
    for _ in range(ROUNDS):
        at = dice.randrange(len(data))
        yield data[:at] + bytes([dice.choice([0, 1, 9, 128, 255])]) + data[at + 1 :]


@pytest.mark.parametrize("kind", ["att", "prolog", "foma", "hfst"])
def test_a_mutated_transducer_analyses_or_is_refused(kind):
    texts = {"att": att(), "prolog": prolog(), "foma": gzip.decompress(foma())}
    if kind in texts:
        flags = ["@P.X.a@", "@U.X@", "@.@", "@_IDENTITY_SYMBOL_@", "?"]
        mutants = (each.encode() for each in mutations(texts[kind].decode(), kind, flags))
    else:
        mutants = mutated_bytes(optimized_lookup())
    found = []
    for mutant in mutants:
        with suppress(LFGError):
            found += read_transducer(mutant)("oxen")
    assert ("o", "x", "+N", "+Pl") in found
