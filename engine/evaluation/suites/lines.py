"""Plain suites, with an item on each line, and XLE's test files, with one in each paragraph."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from engine.errors import LFGError
from engine.evaluation.files import FormatError
from engine.evaluation.suites.cases import Case, Expectation
from engine.notations.sources import plain_punctuation
from engine.numbers import COUNT, whole_number

_COUNT = rf"({COUNT})(?:\+({COUNT}))?"
# `(2!)`, `(4+1 0.02 37)` or `(2! 4+1 0.02 37)`. XLE records a negative count when it gives up.
_RESULT = re.compile(
    rf"\(\s*(?:{_COUNT}!\s*)?(?:(?:[*~]?{_COUNT}|-[0-9]+)\s+[0-9][0-9.,]*\s+[0-9]+\s*)?(?<=[0-9!\s])\)"
)
_EXPECTED = re.compile(rf"{_COUNT}!")
_JUDGED = re.compile(r"(\S+:\s+)?([*?]*)\s*(.*)", re.DOTALL)
_BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
_COMMAND = re.compile(r"parse\s+\{(.*)\}")


def read_plain(path: Path, text: str) -> Iterator[Case]:
    """Of several comment lines together, the first is the heading."""
    group, in_comment = "", False
    for number, line in _numbered(text):
        if line.startswith("#"):
            heading = line.strip("#-=_ \t")
            if heading and not in_comment:
                group, in_comment = " ".join(heading.split()), True
            continue
        in_comment = False
        if line:
            command = _COMMAND.fullmatch(line)
            yield _case(command[1] if command else line, group, path, number)


def read_xle(path: Path, text: str) -> Iterator[Case]:
    """Comments are numbers and glosses here, so they make no groups."""
    paragraphs = list(_paragraphs(text))
    if not _BLANK_LINE.search(text.strip()):
        paragraphs = [[line] for paragraph in paragraphs for line in paragraph]
    for paragraph in paragraphs:
        item = " ".join(line for _, line in paragraph)
        quoted = plain_punctuation(item)
        if not (quoted.startswith('"') and quoted.find('"', 1) == len(quoted) - 1):
            yield _case(item, "", path, paragraph[0][0])


def with_item(path: Path, text: str, sentence: str, grammatical: bool) -> str:
    """The text of a plain suite with one more sentence, or with its judgement changed."""
    sentence = " ".join(sentence.split())
    line = sentence if grammatical else f"*{sentence}"
    if [case.sentence for case in read_plain(path, line)] != [sentence]:
        raise LFGError("A suite would misread this sentence, as a comment or as marked.")
    lines = text.removesuffix("\n").split("\n") if text else []
    for case in read_plain(path, text):
        if " ".join(case.sentence.split()) == sentence:
            if case.expected.grammatical is grammatical:
                raise LFGError(f"The sentence is already on line {case.line} of {path.name}.")
            lines[case.line - 1] = line
            break
    else:
        lines.append(line)
    return "\n".join(lines) + "\n"


def _numbered(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        yield number, line.strip().strip("\ufeff\u200b\x1a").strip()


def _paragraphs(text: str) -> Iterator[list[tuple[int, str]]]:
    lines: list[tuple[int, str]] = []
    for number, line in _numbered(text + "\n"):
        is_text = bool(line) and not line.startswith("#")
        if is_text:
            lines.append((number, line))
        if lines and (not is_text or _split_result(line)[1]):
            yield lines
            lines = []


def _split_result(item: str) -> tuple[str, Expectation | None]:
    """The expected count outranks the recorded one."""
    before, bracket, after = item.rpartition("(")
    found = _RESULT.fullmatch(bracket + after)
    if found is None or not after.strip(") \t"):
        return item, None
    wanted, wanted_unoptimal, recorded, unoptimal = found.groups()
    *words, last = before.rsplit(None, 1) or [""]
    if words and not wanted and (outside := _EXPECTED.fullmatch(last)):
        before, (wanted, wanted_unoptimal) = words[0], outside.groups()
    if not (wanted or recorded):
        return before.strip(), Expectation(None)
    solutions = whole_number(wanted or recorded)
    rest = wanted_unoptimal if wanted else unoptimal or "0"
    others = whole_number(rest) if rest else None
    return before.strip(), Expectation(solutions > 0, solutions, others)


def _case(item: str, group: str, path: Path, line: int) -> Case:
    item, expected = _split_result(item)
    judged = _JUDGED.fullmatch(item.replace("∗", "*"))
    assert judged is not None
    prefix, marks, words = judged.groups("")
    if not words:
        raise FormatError.at(path, line, "this item has no sentence")
    if "*" in marks:
        expected = expected if expected and expected.solutions == 0 else Expectation(False)
    elif expected is None:
        expected = Expectation(None if marks else True)
    return Case(prefix + words, expected, group, str(path), line)
