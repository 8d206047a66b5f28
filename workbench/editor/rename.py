"""Renaming a symbol wherever the grammar's readers found it."""

from __future__ import annotations

from engine.errors import LFGError
from engine.grammar.lexicon import SUBLEXICAL
from engine.notations.sources import normalise
from workbench.editor.documents import Documents
from workbench.editor.names import is_plain, spelt, unescaped
from workbench.editor.positions import index_at_column
from workbench.editor.query import Query
from workbench.editor.symbols import Symbol, SymbolIndex


def renamed(index: SymbolIndex, documents: Documents, symbol: Symbol, name: str) -> dict[str, str]:
    """The new text of each file concerned; raises LFGError rather than do half the job."""
    name = normalise(name)
    if not name or not (symbol.kind == "word" or is_plain(name)):
        raise LFGError("A name is made of letters, digits, _ and inner hyphens.")
    if index.count(Symbol(symbol.kind, name)):
        raise LFGError(f"The {symbol.kind} {name} exists already.")
    symbols = [symbol]
    if (symbol.kind, documents.notation) == ("category", "xle"):
        if (stem := symbol.name.removesuffix(SUBLEXICAL)) != symbol.name:
            raise LFGError(f"{symbol.name} takes its name from {stem}; rename that in an entry.")
        symbols.append(Symbol("category", symbol.name + SUBLEXICAL))
    texts = {}
    for path, file in index.files.items():
        spans = sorted({each.span for one in symbols for each in file.mentions(one)}, reverse=True)
        if not spans:
            continue
        lines = list(documents.lines_of(path))
        for span in spans:
            line = lines[span.line - 1] if span.line <= len(lines) else ""
            start, end = index_at_column(line, span.column), index_at_column(line, span.end_column)
            if line.startswith(symbol.name, start):  # without a suffix, as in sg_ or NP[x]
                end = start + len(symbol.name)
            if unescaped(line[start:end]) != symbol.name:
                raise LFGError(
                    f"{path}:{span.line} does not spell out {symbol.name}; no change made."
                )
            new = spelt(name, documents.notation, quoted=line[start - 1 : start] in ('"', "'"))
            lines[span.line - 1] = line[:start] + new + line[end:]
        texts[path] = "\n".join(lines)
    return texts


def leftovers(index: SymbolIndex, documents: Documents, symbol: Symbol) -> bool:
    """Whether the old name is still written somewhere: in a comment, or as another kind of name."""
    query = Query(symbol.name, case=True, word=True)
    return any(next(query.hits(documents.text_of(path)), None) for path in index.files)
