"""Which relations of Universal Dependencies each grammatical function may stand for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

_OBLIQUE = ("obl:arg", "obl:agent", "obl", "iobj", "nmod")
_MODIFIER = (
    *("acl", "advcl", "advmod", "amod", "appos", "compound", "discourse", "flat", "nmod"),
    *("nummod", "obl:mod", "obl:tmod", "obl:npmod", "obl:unmarked", "obl", "vocative"),
)
_CLAUSE = ("ccomp", "acl")
_OPEN = ("xcomp", "acl")

# The first pattern that matches a function's name decides.
DEFAULT_LABELS: Mapping[str, Sequence[str]] = {
    "subj": ("nsubj", "csubj", "expl"),
    "obj": ("obj", "expl"),
    "obl*": _OBLIQUE,
    "agent": _OBLIQUE,
    "loc": _OBLIQUE,
    "pcomp": _OBLIQUE,
    "*obj*": ("obj", *_OBLIQUE),
    "comp": _CLAUSE,
    "scomp": _CLAUSE,
    "*comp*": _OPEN,
    "predlink": _OPEN,
    "att*": _OPEN,
    "app*": ("appos", "nmod", "flat"),
    "adj*": _MODIFIER,
    "xadj*": _MODIFIER,
    "*mod": _MODIFIER,
    "rel*": ("acl",),
    "poss": ("nmod",),
    "spec": ("nmod", "nummod", "amod"),
    "num*": ("nummod",),
    "quant*": ("nummod", "advmod"),
    "name*": ("flat", "compound", "appos"),
    "neg": ("advmod",),
    "topic": ("dislocated",),
    "conj": ("conj", "parataxis"),
    "cohead": ("expl", "compound", "flat", "advmod", "nummod"),
    "fixed": ("flat", "compound"),
}


class Labels:
    """A function that no pattern matches stands for the relation of its own name."""

    def __init__(self, overrides: Mapping[str, Sequence[str]]) -> None:
        own = [(pattern.lower(), relations) for pattern, relations in overrides.items()]
        self._patterns = [*own, *DEFAULT_LABELS.items()]
        self._known: dict[str, Sequence[str]] = {}

    def match(self, function: str, relation: str) -> bool:
        """A relation covers its subtypes, but for `obl`, whose subtypes are what we score."""
        if function not in self._known:
            self._known[function] = self._relations(function.lower())
        allowed, universal = self._known[function], relation.partition(":")[0]
        return relation in allowed or (universal != "obl" and universal in allowed)

    def _relations(self, function: str) -> Sequence[str]:
        """A path through structures without words, like `spec:poss`, goes by its first function."""
        for name in (function, function.partition(":")[0]):
            for pattern, relations in self._patterns:
                if fnmatchcase(name, pattern) and (":" in name) == (":" in pattern):
                    return relations
        return (function,)
