import copy
import random
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import pytest

from engine import Parser, load_grammar
from engine.errors import LFGError
from engine.grammar.source import Span
from engine.notations.remote.codec import MOST_DEPTH, Malformed, decode, encode
from tests.support.toy import write_toy_grammar

SPAN = Span("grammar.toml", 1)
PATH = {"type": "Path", "base": {"type": "Meta", "name": "UP"}, "steps": ["def"]}
EQUATION = {
    "type": "Equation",
    "left": PATH,
    "right": {"type": "Atom", "name": "yes"},
    "origin": "$$ def = yes",
}


def test_the_format_of_version_one(tmp_path):
    (entry,) = load_grammar(write_toy_grammar(tmp_path)).lexicon.lookup("the")
    assert encode(entry.description) == EQUATION


@pytest.mark.parametrize("sample", ["french", "english"])
def test_a_sample_s_entries_survive_the_journey(sample):
    lexicon = load_grammar(sample).lexicon
    forms = list(lexicon.forms())
    for form in random.Random(1).sample(forms, min(len(forms), 150)):
        for entry in (*lexicon.lookup(form), *lexicon.morpheme(form)):
            data = encode(entry.description)
            assert encode(decode(data, SPAN)) == data


@pytest.mark.parametrize(
    "data",
    [
        None,
        PATH,
        {**EQUATION, "left": "x"},
        {**EQUATION, "left": {"type": "Sister", "label": 1}},
        {**EQUATION, "left": {**PATH, "steps": []}},
        {**EQUATION, "left": {**PATH, "steps": ["a"] * 101}},
        {**EQUATION, "origin": "\x1b[2J"},
        {**EQUATION, "constraining": "yes"},
        {"type": "Equation"},
        {"type": ["And"]},
    ],
)
def test_what_is_not_a_description_is_refused(data):
    with pytest.raises(Malformed):
        decode(data, SPAN)


def test_nesting_is_limited():
    data = EQUATION
    for _ in range(MOST_DEPTH):
        data = {"type": "And", "parts": [data]}
    with pytest.raises(Malformed, match="nested"):
        decode(data, SPAN)


def objects(data):
    stack = [data]
    while stack:
        if isinstance(value := stack.pop(), dict):
            yield value
            stack += value.values()
        elif isinstance(value, list):
            stack += value


def test_whatever_is_accepted_can_be_parsed_with(tmp_path, monkeypatch):
    grammar, chance = load_grammar(write_toy_grammar(tmp_path)), random.Random(2)
    donors = [
        part
        for lexicon in (load_grammar("french").lexicon, load_grammar("english").lexicon)
        for form in islice(lexicon.forms(), 80)
        for entry in lexicon.lookup(form)
        for part in objects(encode(entry.description))
    ]
    by_type = {part["type"]: part for part in donors}
    lookup, accepted = grammar.lexicon.lookup, 0
    (verb,) = lookup("hoots")
    for _ in range(250):
        data = encode(verb.description)
        victim = chance.choice(list(objects(data)))
        victim.clear()
        victim.update(copy.deepcopy(by_type[chance.choice(sorted(by_type))]))
        with suppress(LFGError):
            changed = {"hoots": (replace(verb, description=decode(data, SPAN)),)}
            monkeypatch.setattr(grammar.lexicon, "lookup", lambda f, c=changed: c.get(f, lookup(f)))
            accepted += bool(Parser(grammar).parse("the owl hoots").analyses)
    assert accepted > 20
