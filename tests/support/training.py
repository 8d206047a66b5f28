"""A grammar with attachment ambiguity, and annotated sentences to train it on."""

from engine import Options
from engine.ranking.model import dumps
from engine.training.estimation import Recipe, estimate
from engine.training.examples import Example
from engine.training.observations import observe
from tests.support import suites
from tests.support.grammars import ATTACHMENT_RULES, ATTACHMENT_WORDS, xlfg_parser

WORDS = ATTACHMENT_WORDS + '    of p [pred="of<obj>"];\n    dogs n [pred="dog"];\n'
NOUNS = ("cats", "mice", "dogs")
PAIRS = [(subject, thing) for subject in NOUNS for thing in NOUNS]
# "in" modifies the verb, and "of" the noun.
HIGH = [f"{subject} chase [NP {thing}] in barns" for subject, thing in PAIRS]
LOW = [f"{subject} chase [NP {thing} of barns]" for subject, thing in PAIRS]


def attachment_parser(folder, manifest="", rules=ATTACHMENT_RULES):
    return xlfg_parser(folder, rules, WORDS, manifest)


def train(parser, examples, **recipe):
    examples = [Example(each) if isinstance(each, str) else each for each in examples]
    observations = [observe(parser, example, Options()) for example in examples]
    return estimate(observations, parser.backbone, Recipe(**recipe))


def saved(folder, model):
    (folder / "model.json").write_text(dumps(model), encoding="utf-8")
    return str(folder / "model.json")


def conllu(pairs=PAIRS):
    """The sentences of HIGH and LOW, as Universal Dependencies."""
    sentences = (
        f"{subject}/2/nsubj chase/0/root {thing}/2/obj {phrase}"
        for subject, thing in pairs
        for phrase in ("in/5/case barns/2/obl", "of/5/case barns/3/nmod")
    )
    return suites.conllu(*sentences)
