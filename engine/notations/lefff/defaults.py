"""The `[lefff]` table of a grammar that has none: open classes, with the usual French features."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

_CATEGORY_NAMES = {
    "nc": ("nc", "n", "N", "noun"),
    "np": ("np", "pn", "propn", "name", "PN", "nc", "n", "N", "noun"),
    "adj": ("adj", "a", "ADJ", "Adj", "A"),
    "v": ("v", "V", "verb"),
    **dict.fromkeys(("adv", "advm", "advp"), ("adv", "ADV", "Adv")),
}
_AGREEMENT = {"m": "gender=masc", "f": "gender=fem", "s": "number=sg", "p": "number=pl"}
_VERB = {
    "P": "tense=present, mode=indicative",
    "I": "tense=imperfect, mode=indicative",
    "J": "tense=past, mode=indicative",
    "F": "tense=future, mode=indicative",
    "C": "tense=present, mode=conditional",
    "S": "tense=present, mode=subjunctive",
    "T": "tense=imperfect, mode=subjunctive",
    "Y": "mode=imperative",
    "W": "mode=infinitive",
    "G": "mode=gerund",
    "K": "mode=participle",
    **{person: f"subj=[person={person}]" for person in "123"},
    **{number: f"subj=[{_AGREEMENT[number]}]" for number in "sp"},
}
_CONTROL = {
    **dict.fromkeys(("CtrlSujObj", "CtrlSujObjà", "CtrlSujObjde"), "($$ vcomp subj = $$ subj)"),
    **dict.fromkeys(("CtrlObjObjà", "CtrlObjObjde"), "($$ vcomp subj = $$ obj)"),
    "CtrlObjàObj": "($$ vcomp subj = $$ à-obj)",
}
_FUNCTIONS = {
    **{"Suj": "subj", "Obj": "obj", "Objà": "à-obj", "Objde": "de-obj"},
    **{"Loc": "loc", "Dloc": "de-obj", "Att": "att", "Obl": "obl", "Obl2": "obl2"},
    **dict.fromkeys(("Obj:scompl", "Obj:qcompl"), "comp"),
    **dict.fromkeys(("Obj:sinf", "Obj:de-sinf", "Objà:à-sinf", "Objde:de-sinf"), "vcomp"),
}


def default_table(terminals: Collection[str]) -> dict[str, Any]:
    """For the XLFG notation. A class is left out if the rules have no category for it."""
    categories: dict[str, dict[str, Any]] = {}
    for theirs, names in _CATEGORY_NAMES.items():
        ours = next((name for name in names if name in terminals), None)
        if ours is not None:
            person = "person=3, " * (theirs in ("nc", "np"))
            entry = ours + ' [pred="{lemma}", ' + person + "{features}]"
            categories[theirs] = {"entry": entry, "features": _AGREEMENT}
    if "v" in categories:
        categories["v"] = {
            "entry": categories["v"]["entry"].replace("{lemma}", "{lemma}{frame}") + " {equations}",
            "frames": ["<subj,(obj)>"],
            "features": _VERB,
            "equations": _CONTROL,
        }
        categories["v K"] = {"features": _AGREEMENT}  # a participle does not agree as a verb does
    return {"categories": categories, "functions": _FUNCTIONS}
