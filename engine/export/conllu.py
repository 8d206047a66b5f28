"""CoNLL-U. Relations are the grammar's own functions, not those of Universal Dependencies."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from engine.export.dependencies import Word, dependencies
from engine.export.scripts import printable, sentence_of, touches
from engine.results import Analysis, Symbol, Token
from engine.walks import head_of


def conllu(analysis: Analysis) -> str:
    """An amalgam is a range of words; a multi-word unit is its tokens, joined by `fixed`."""
    tokens = analysis.tokens
    groups = _overlapping(dependencies(analysis))
    numbers: dict[Word, int] = {}
    number = 1
    for group in groups:
        for word in group:
            numbers[word] = number
            number += 1 if len(group) > 1 else word.node.last - word.node.first
    lines = [f"# text = {sentence_of(tokens)}"]
    lines += [f"# problem = {printable(problem.message)}" for problem in analysis.problems]
    lines += [f"# repair = {printable(repair.message)}" for repair in analysis.repairs]
    for group in groups:
        lines += ("\t".join(map(_field, row)) for row in _rows(group, numbers, tokens))
    return "\n".join(lines) + "\n\n"


def _overlapping(words: Sequence[Word]) -> list[list[Word]]:
    groups: list[list[Word]] = []
    end = 0
    for word in words:
        if word.node.first >= end:
            groups.append([])
        groups[-1].append(word)
        end = max(end, word.node.last)
    return groups


def _rows(
    group: Sequence[Word], numbers: Mapping[Word, int], tokens: Sequence[Token]
) -> Iterator[list[str]]:
    first, last = group[0].node.first, max(word.node.last for word in group)
    number = numbers[group[0]]
    if len(group) > 1:
        span, form = f"{number}-{numbers[group[-1]]}", sentence_of(tokens[first:last])
        yield [span, form, *[""] * 7, _spacing(tokens, last - 1)]
        for word in group:
            yield [str(numbers[word]), word.node.word or "", *_syntax(word, numbers), ""]
        return
    yield [str(number), tokens[first].text, *_syntax(group[0], numbers), _spacing(tokens, first)]
    fixed = ["", "", group[0].node.category, "", str(number), "fixed", f"{number}:fixed"]
    for index in range(first + 1, last):
        yield [str(number + index - first), tokens[index].text, *fixed, _spacing(tokens, index)]


def _syntax(word: Word, numbers: Mapping[Word, int]) -> list[str]:
    """LEMMA to DEPS."""
    pred = head_of(word.structure) if word.structure else None
    head, relation = numbers[word.head] if word.head else 0, _name(word.relation)
    edges = [(head, relation), *((numbers[w], _name(name)) for w, name in word.secondary)]
    graph = "|".join(f"{number}:{name}" for number, name in sorted(edges))
    lemma = pred.name if pred else ""
    return [lemma, "", _name(word.node.category), _features(word), str(head), relation, graph]


def _features(word: Word) -> str:
    attributes = word.structure.attributes if word.structure else {}
    features = [
        f"{_name(attribute).capitalize()}={_name(value.text.replace('/', ','))}"
        for attribute, value in attributes.items()
        if isinstance(value, Symbol)
    ]
    return "|".join(sorted(features, key=str.lower))


def _spacing(tokens: Sequence[Token], index: int) -> str:
    return (
        "SpaceAfter=No" if index + 1 < len(tokens) and touches(*tokens[index : index + 2]) else ""
    )


def _name(text: str) -> str:
    return re.sub(r"[\s|=]", "_", text)


def _field(text: str) -> str:
    return printable(text).strip() or "_"
