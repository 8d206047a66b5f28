"""CoNLL-U: the text of each sentence, and its words with their places in that text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from engine.evaluation.files import FormatError

_COLUMNS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
_FIRST_ROW = re.compile(r"^1(?:-\d+)?(?:\t[^\t\n]*){9}$", re.MULTILINE)
_DECLARED = re.compile(r"\s*#\s*global\.columns\s*=(.*)")


class UdWord(NamedTuple):
    """Over `text[start:end]`, which the parts of an amalgam share."""

    form: str
    start: int
    end: int
    head: int | None  # an index into the words; -1 for the root, None if it is not annotated
    relation: str
    tag: str


@dataclass(frozen=True, slots=True)
class UdSentence:
    text: str
    words: tuple[UdWord, ...]
    document: str = ""
    line: int = 0


def is_conllu(path: Path, text: str) -> bool:
    named = {".conllu", ".conllup"}.intersection(suffix.lower() for suffix in path.suffixes)
    return bool(named or _FIRST_ROW.search(text[:20_000]))


def read_conllu(path: Path, text: str) -> Iterator[UdSentence]:
    declared = _DECLARED.match(text)
    columns = declared[1].lower().split() if declared else list(_COLUMNS)
    if not {"id", "form"} <= set(columns):
        raise FormatError.at(path, 1, "global.columns must name ID and FORM")
    document = ""
    for block in _blocks(text):
        comments = dict(_comment(line) for _, line in block if line.startswith("#"))
        document = comments.get("newdoc id", document)
        rows = [_row(path, *each, columns) for each in block if not each[1].startswith("#")]
        tokens = list(_tokens(path, rows))
        if tokens:
            sentence = comments.get("text", "")
            if _squeezed(sentence) != _squeezed("".join(token["form"] for token, _ in tokens)):
                sentence = "".join(_spaced(token) for token, _ in tokens).strip()
            yield UdSentence(sentence, _words(path, sentence, tokens), document, block[0][0])


_Row = dict[str, Any]
_Token = tuple[_Row, list[_Row]]  # as written, and the words that it stands for


def _blocks(text: str) -> Iterator[list[tuple[int, str]]]:
    block: list[tuple[int, str]] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if line := line.strip():
            block.append((number, line))
        elif block:
            yield block
            block = []


def _comment(line: str) -> tuple[str, str]:
    key, _, value = line[1:].partition("=")
    return key.strip(), value.strip()


def _row(path: Path, number: int, line: str, columns: list[str]) -> _Row:
    from conllu.exceptions import ParseException
    from conllu.parser import parse_id_value, parse_int_value

    values = [value.strip() for value in line.split("\t")]
    if len(values) != len(columns):
        message = f"expected {len(columns)} columns separated by tabs, found {len(values)}"
        raise FormatError.at(path, number, message)
    row: _Row = dict(zip(columns, values, strict=True))
    try:
        row.update(id=parse_id_value(row["id"]), head=parse_int_value(row.get("head", "_")))
    except (ParseException, ValueError) as error:
        raise FormatError.at(path, number, f"bad ID or HEAD: {str(error)[:80]}") from None
    if not row["form"]:
        raise FormatError.at(path, number, "this word has no FORM")
    return row | {"line": number}


def _tokens(path: Path, rows: list[_Row]) -> Iterator[_Token]:
    words = [row for row in rows if not isinstance(row["id"], tuple)]
    ranges = {r["id"][0]: r for r in rows if isinstance(r["id"], tuple) and r["id"][1] == "-"}
    for number, word in enumerate(words, 1):
        if word["id"] != number:
            message = f"expected word {number}; is a line, or the blank line before it, missing?"
            raise FormatError.at(path, word["line"], message)
    at = 0
    while at < len(words):
        amalgam = ranges.get(at + 1)
        end = max(amalgam["id"][2], at + 1) if amalgam else at + 1
        yield amalgam or words[at], words[at:end]
        at = end


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _spaced(token: _Row) -> str:
    return f"{token['form']}{'' if 'SpaceAfter=No' in token.get('misc', '') else ' '}"


def _words(path: Path, text: str, tokens: list[_Token]) -> tuple[UdWord, ...]:
    places = [at for at, character in enumerate(text) if not character.isspace()]
    count = sum(len(rows) for _, rows in tokens)
    words, done = [], 0
    for token, rows in tokens:
        start = places[done]
        done += len(_squeezed(token["form"]))
        for row in rows:
            head = row["head"]
            if head is not None and (not 0 <= head <= count or head == row["id"]):
                raise FormatError.at(path, row["line"], f"HEAD {head} is no other word's ID")
            syntax = None if head is None else head - 1, row.get("deprel", ""), row.get("upos", "")
            words.append(UdWord(row["form"], start, places[done - 1] + 1, *syntax))
    return tuple(words)
