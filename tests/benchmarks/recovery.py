"""Recovery on good sentences with one word deleted, inserted or swapped with the next."""

import random
import statistics
import time

from engine.budget import Budget
from engine.cstructure.backbone import Backbone
from engine.cstructure.earley import parse
from engine.cstructure.recovery import recoveries
from engine.notations.finding import sample_names
from engine.notations.loading import load_grammar
from tests.support.benchmarking import Figure, shared_data
from tests.support.sentences import counted_sentences, lexemes_of

MUTANTS = 300


def mutant(words, vocabulary, rng):
    words, place = list(words), rng.randrange(len(words))
    change = rng.choice(("delete", "insert", "swap"))
    if change == "delete":
        del words[place]
    elif change == "insert":
        words.insert(rng.randint(0, len(words)), rng.choice(vocabulary))
    else:
        words[place : place + 2] = reversed(words[place : place + 2])
    return " ".join(words)


def measure(name, grammar, sentences):
    backbone, rng = Backbone(grammar), random.Random(0)

    def accepted(sentence):
        return parse(backbone, lexemes_of(sentence, grammar), grammar.start, Budget()).forest.roots

    good = [sentence.split() for sentence in sentences if accepted(sentence) and " " in sentence]
    vocabulary = [word for words in good for word in words]
    mutants = {mutant(rng.choice(good), vocabulary, rng): None for _ in range(MUTANTS)}
    kinds, times = [], []
    for sentence in mutants:
        if not accepted(sentence):
            lattice, start = lexemes_of(sentence, grammar), time.process_time()
            kinds.append(next(recoveries(backbone, lattice, grammar.start, Budget())).kind)
            times.append(time.process_time() - start)
    share = 100 * (1 - kinds.count("trivial") / len(kinds))
    yield Figure(f"{name}: non-trivial recoveries of {len(kinds)} rejected", share, "%", 97)
    yield Figure(f"{name}: median time to the first", 1000 * statistics.median(times), "ms")
    yield Figure(f"{name}: longest time", 1000 * max(times), "ms")


def run():
    for name in sample_names():
        grammar = load_grammar(name)
        yield from measure(name, grammar, grammar.samples)
    for name in ("atis", "commandtalk"):
        grammar = load_grammar(shared_data("cfg", f"{name}.cfg"))
        yield from measure(name, grammar, [sentence for sentence, _ in counted_sentences(name)])
