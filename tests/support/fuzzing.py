"""Seeded mutations of a text. LFG_FUZZ sets how many each test tries."""

import os
import random
import re

from engine.errors import LFGError

ROUNDS = int(os.environ.get("LFG_FUZZ", "80"))
PIECES = [
    *'0123459-._*?!#()[],"\t\n @\\é²\0',
    "",
    "-1",
    "99",
    "1.1",
    "1-9",
    "true",
    "[]",
    "{}",
    "9" * 5000,
]


def mutations(text, seed, pieces=()):
    dice, parts = random.Random(seed), re.findall(r'\w+|"[^"\n]*"|[^\w]', text)
    for _ in range(ROUNDS):
        own = list(parts)
        for _ in range(dice.choice([1, 1, 1, 3])):
            at = dice.randrange(len(own))
            while dice.random() < 0.9 and not own[at].strip(", []\n\t_"):
                at = dice.randrange(len(own))
            own[at : at + dice.choice([0, 1, 1, 1, 1, 9])] = [
                dice.choice(dice.choice([[*PIECES, *pieces], parts]))
            ]
        yield "".join(own)


def survivors(path, text, read):
    """What `read` makes of the mutants that it accepts; it must refuse the others by name."""
    found = []
    for mutant in mutations(text, path.name):
        path.write_text(mutant, encoding="utf-8")
        try:
            found.append(read(path))
        except LFGError as error:
            assert str(path) in str(error)
    assert found
    return found
