"""Results as readable text: a verdict, then each analysis with its faults, tree and AVM."""

from __future__ import annotations

from collections.abc import Iterator

from engine.export.text_avm import avm_lines
from engine.numbers import digits, noun_for
from engine.results import Analysis, ParseResult, Tree

_VERDICTS = {
    "ok": "well-formed",
    "ill-formed": "NOT GRAMMATICAL, no f-structure is well-formed",
    "repaired": "NOT GRAMMATICAL, it has a tree only after repairs",
    "partial": "NOT GRAMMATICAL, only parts of it have f-structures",
    "segmented": "NOT PARSED AS A WHOLE, it was analysed in pieces",
    "none": "no analysis",
    "timeout": "out of time, with nothing to show",
}
_ESCAPES = str.maketrans({"(": "-LRB-", ")": "-RRB-", " ": "_"})
_SKIPPED, _INSERTED, _PIECES = "*SKIPPED*", "*INSERTED*", "*PIECES*"


def dumps(result: ParseResult, first: int = 0) -> str:
    """`first` is the index of `result.analyses[0]` among all the analyses."""
    lines = [result.sentence, *(f"  {line}" for line in _summary(result))]
    for number, analysis in enumerate(result.analyses, first + 1):
        lines += ["", f"  Analysis {digits(number)}{_qualities(result, analysis)}"]
        lines += (f"    {line}".rstrip() for line in _analysis(analysis))
    return "\n".join(lines) + "\n"


def verdict(result: ParseResult) -> str:
    if result.error:
        return f"error: {result.error}"
    return f"{result.status}: {_VERDICTS[result.status]}"


def _counted(count: int, noun: str) -> str:
    return f"{digits(count)} {noun_for(count, noun)}"


def _summary(result: ParseResult) -> Iterator[str]:
    yield verdict(result)
    if result.error:
        return
    counts = [_counted(result.solutions, "solution")]
    if result.unoptimal:
        counts.append(f"{digits(result.unoptimal)} unoptimal")
    counts += [_counted(result.trees, "tree"), f"{result.seconds:.3f} s"]
    caveat = " (timed out)" if result.timed_out else ""
    yield ("" if result.exact else "at least ") + ", ".join(counts) + caveat
    for word in result.unknown_words:
        near = ", ".join(result.suggestions.get(word, ()))
        yield f"unknown word: {word}" + (f" (did you mean {near}?)" if near else "")
    yield from result.notes


def _qualities(result: ParseResult, analysis: Analysis) -> str:
    qualities: list[str] = [] if result.status == "ok" else [result.status]
    if analysis.problems and "ill-formed" not in qualities:
        qualities.append("ill-formed")
    if not analysis.optimal:
        qualities.append("unoptimal")
    return f" ({', '.join(qualities)})" if qualities else ""


def _analysis(analysis: Analysis) -> Iterator[str]:
    for repair in analysis.repairs:
        yield f"{repair.kind}: {repair.message.removeprefix(f'{repair.kind} ')}"
    for problem in analysis.problems:
        where = f" at {' '.join(problem.path)}" if problem.path else ""
        yield f"{problem.kind}{where}: {problem.message}"
        places = (f"  {o.span.file}:{o.span.line}: {o.text}" for o in problem.sources)
        yield from dict.fromkeys(places)
    if analysis.marks:
        yield f"optimality marks: {' '.join(analysis.marks)}"
    if analysis.ranked_below:
        yield analysis.ranked_below
    yield ""
    yield from _tree_lines(analysis.tree)
    yield ""
    yield from avm_lines(analysis.fstructure, analysis.problems)


def _label(node: Tree) -> str:
    return node.category or (_SKIPPED if node.kind == "skipped" else _PIECES)


def _tree_lines(tree: Tree) -> Iterator[str]:
    stack = [(tree, "", "")]
    while stack:
        node, branch, trunk = stack.pop()
        word = _INSERTED if node.kind == "inserted" else node.word or ""
        yield f"{branch}{_label(node)}  {word}".rstrip()
        for index, child in enumerate(reversed(node.children)):
            fork, stem = ("├─ ", "│  ") if index else ("└─ ", "   ")
            stack.append((child, trunk + fork, trunk + stem))


def brackets(tree: Tree) -> str:
    """Labelled brackets, in which brackets and spaces inside words are escaped as in treebanks."""
    parts: list[str] = []
    stack: list[Tree | None] = [tree]
    while stack:
        node = stack.pop()
        if node is None:
            parts.append(")")
            continue
        parts.append(f" ({_label(node).translate(_ESCAPES)}")
        if node.kind == "inserted":
            parts.append(f" {_INSERTED}")
        elif node.word is not None and not node.children:
            parts.append(f" {node.word.translate(_ESCAPES)}")
        stack += [None, *reversed(node.children)]
    return "".join(parts)[1:]
