"""Results as JSON, one line for each sentence.

Nothing nests with the input: a tree is a string of labelled brackets and an f-structure is a
table of structures that refer to each other by id, which keeps re-entrancy and cycles.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict

from engine.export.text import brackets
from engine.grammar.source import Origin
from engine.numbers import digits
from engine.results import (
    Analysis,
    FStructure,
    ParseResult,
    Predicate,
    Problem,
    Ref,
    Structure,
    Symbol,
    Value,
)

FORMAT = 1

# Legal inside JSON strings, but some readers take them for line ends.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def dumps(result: ParseResult) -> str:
    """One line, without its line end. Counts are JSON numbers with all their digits."""
    fields = (f'"{name}": {_encoded(value)}' for name, value in _fields(result).items())
    return f"{{{', '.join(fields)}}}".translate(_LINE_BREAKS)


def _encoded(value: object) -> str:
    return digits(value) if type(value) is int else json.dumps(value, ensure_ascii=False)


def _fields(result: ParseResult) -> dict[str, object]:
    return {
        "sentence": result.sentence,
        "status": result.status,
        "trees": result.trees,
        "solutions": result.solutions,
        "unoptimal": result.unoptimal,
        "available": result.available,
        "exact": result.exact,
        "timed_out": result.timed_out,
        "seconds": round(result.seconds, 6),
        "stage": result.stage,
        "notes": result.notes,
        "error": result.error or None,
        "tokens": [token.text for token in result.tokens],
        "unknown_words": result.unknown_words,
        "suggestions": dict(result.suggestions),
        "analyses": [_analysis(analysis) for analysis in result.analyses],
        "format": FORMAT,
    }


def _analysis(analysis: Analysis) -> dict[str, object]:
    return {
        "tree": brackets(analysis.tree),
        "fstructure": _fstructure(analysis.fstructure),
        "problems": [_problem(problem) for problem in analysis.problems],
        "repairs": [asdict(repair) for repair in analysis.repairs],
        "marks": analysis.marks,
        "optimal": analysis.optimal,
        "scores": [asdict(score) for score in analysis.scores],
        "ranked_below": analysis.ranked_below or None,
        "method": analysis.method,
        "pruned": analysis.pruned,
    }


def _fstructure(fstructure: FStructure) -> dict[str, object]:
    structures = {str(id): _structure(s) for id, s in sorted(fstructure.structures.items())}
    return {"root": str(fstructure.root), "structures": structures}


def _structure(structure: Structure) -> dict[str, object]:
    parts = {
        "attributes": {name: _value(value) for name, value in structure.attributes.items()},
        "members": [_value(member) for member in structure.members],
        "projections": {name: _value(value) for name, value in structure.projections.items()},
    }
    return {name: part for name, part in parts.items() if part or name == "attributes"}


def _value(value: Value) -> object:
    if isinstance(value, Symbol):
        return value.text
    if isinstance(value, Ref):
        return {"ref": str(value.id)}
    if isinstance(value, Predicate):
        return {
            "pred": value.name,
            "thematic": value.thematic,
            "nonthematic": value.nonthematic,
            "token": value.token,
        }
    return {"clash": [_value(part) for part in value.values]}


def _problem(problem: Problem) -> dict[str, object]:
    return {
        "kind": problem.kind,
        "path": problem.path,
        "message": problem.message,
        "words": problem.words,
        "structure": None if problem.structure is None else str(problem.structure),
        "sources": _sources(problem.sources),
    }


def _sources(origins: Iterable[Origin]) -> list[dict[str, object]]:
    """Each equation's own line, then the lines that called its template."""
    places = (
        (span.file, span.line, span.column, text)
        for origin in origins
        for span, text in (
            (origin.span, origin.text),
            *((call.span, f"@{call.name}") for call in origin.calls),
        )
    )
    names = ("file", "line", "column", "text")
    return [dict(zip(names, place, strict=True)) for place in dict.fromkeys(places)]
