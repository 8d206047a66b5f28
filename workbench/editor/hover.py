"""What a tooltip says about a name: a template expanded, a word's full entry, a rule."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from itertools import islice

from engine.errors import LFGError
from engine.grammar.model import Grammar
from engine.numbers import counted
from workbench.editor.documents import Documents
from workbench.editor.names import kind_name
from workbench.editor.symbols import Symbol, SymbolIndex
from workbench.equation_lines import equation_texts

_MOST_LINES = 24
_WIDEST = 110
_MOST_NAMES = 12


def describe(symbol: Symbol, grammar: Grammar, index: SymbolIndex, documents: Documents) -> str:
    """As HTML, in which the grammar's own text is escaped."""
    definitions = index.definitions(symbol)
    facts = [kind_name(symbol.kind, grammar.notation)]
    facts += [d.span.place for d in definitions[:1]]
    if symbol.kind != "word":
        facts.append(counted(index.count(symbol) - len(definitions), "use"))
    try:
        body = _expansion(symbol, grammar, index)
    except LFGError as error:
        body = str(error)
    body = body or "\n".join(documents.excerpt(d.extent) for d in definitions[:_MOST_LINES])
    lines = [line[:_WIDEST] + "…" * (len(line) > _WIDEST) for line in body.split("\n")]
    shown = "\n".join(lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES))
    title = f"<b>{escape(symbol.name)}</b> &nbsp;{escape(' · '.join(facts))}"
    return f"<p style='white-space:pre'>{title}</p>" + f"<pre>{escape(shown)}</pre>" * bool(body)


def _expansion(symbol: Symbol, grammar: Grammar, index: SymbolIndex) -> str:
    if symbol.kind in ("template", "macro"):
        return grammar.expand_template(symbol.name) or ""
    if symbol.kind == "word":
        lexicon = grammar.lexicon.local
        entries = lexicon.lookup(symbol.name) or lexicon.morpheme(symbol.name)
        return "\n".join(
            "\n  ".join([entry.category, *islice(equation_texts(entry.description), _MOST_LINES)])
            for entry in entries
        )
    if symbol.kind == "attribute":
        return _listed(iter(index.values_of(symbol.name)))
    if symbol.kind == "category" and not any(r.category == symbol.name for r in grammar.rules):
        return _listed(index.words_of(symbol.name))
    return ""


def _listed(names: Iterator[str]) -> str:
    return ", ".join([*islice(names, _MOST_NAMES), *("…" for _ in islice(names, 1))])
