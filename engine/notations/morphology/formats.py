"""Transducer files in open formats, run by kfst and pyhfst.

AT&T text, xfst's Prolog text and foma's own format are read into one list of arcs. They hold the
lexical side first, as generators; HFST's optimized-lookup files are analysers already.
"""

from __future__ import annotations

import io
import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from engine.errors import LFGError
from engine.notations.morphology.cascades import Symbols, Transducer
from engine.notations.sources import MOST_FILE_BYTES, decode, locate

MOST_ANALYSES = 1000  # of one token
LONGEST_TOKEN = 100  # the libraries recurse on each symbol

_SUFFIXES = (".att", ".hfstol", ".hfst", ".foma", ".pl", ".prolog", ".bin", ".txt")
_EPSILON, _IDENTITY, _UNKNOWN = "@0@", "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
_ATT_SYMBOLS = {"@_SPACE_@": " ", "@_TAB_@": "\t", "<eps>": _EPSILON, "ε": _EPSILON}
_GZIP, _HFST, _FOMA = b"\x1f\x8b", b"HFST\0", b"##foma-net"
_TEXT_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:\s|#.*\n)*+(?:network\(|\d+\s)")
_QUOTED = r'"((?:\\.|[^"\\])*)"'
_PROLOG_ARC = re.compile(rf"arc\([^,]*,\s*(\d+),\s*(\d+),\s*{_QUOTED}(?::{_QUOTED})?[^)]*\)\.")
_PROLOG_FINAL = re.compile(r"final\([^,]*,\s*(\d+)[^)]*\)\.")
_PROLOG_SYMBOL = re.compile(rf"symbol\([^,]*,\s*{_QUOTED}\)\.")


class Arc(NamedTuple):
    source: int
    target: int
    upper: str
    lower: str


class Network(NamedTuple):
    arcs: list[Arc]
    finals: list[int]
    alphabet: list[str]  # symbols that are known although no arc has them


def open_format_file(named: Path) -> Path | None:
    """`named` if it is in an open format, or else such a file with the same stem."""
    namesakes = (locate(named.parent, named.stem + suffix) for suffix in _SUFFIXES)
    return next(filter(_is_open, [named, *namesakes]), None)


def _is_open(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(4096)
    except (OSError, ValueError):
        return False
    return start.startswith((_GZIP, _HFST, _FOMA)) or bool(_TEXT_START.match(start))


def read_transducer(data: bytes) -> Transducer:
    if data.startswith(_GZIP):
        try:
            data = zlib.decompressobj(wbits=31).decompress(data, MOST_FILE_BYTES)
        except zlib.error:
            raise LFGError("the compressed file is damaged") from None
    if data.startswith(_HFST):
        return _optimized_lookup(data)
    lines = decode(data).text.split("\n")
    is_prolog = any(line.startswith("network(") for line in lines[:50])
    read = _foma if data.startswith(_FOMA) else _prolog if is_prolog else _att
    network = read(lines)
    if not network.finals:
        raise LFGError("the transducer has no final state")
    return _runner(network)


def _att(lines: list[str]) -> Network:
    network = Network([], [], [])
    for number, line in enumerate(lines, 1):
        fields = line.split("\t") if "\t" in line else line.split()
        if line == "--":
            break
        try:
            if len(fields) > 2:
                labels = [_ATT_SYMBOLS.get(label, label) or _EPSILON for label in fields[2:4]]
                network.arcs.append(Arc(int(fields[0]), int(fields[1]), labels[0], labels[-1]))
            elif line.strip() and line[0] != "#":
                network.finals.append(int(fields[0]))
        except ValueError:
            raise LFGError(f"line {number} is not an arc or a final state") from None
    return network


def _prolog(lines: list[str]) -> Network:
    network = Network([], [], [])
    for number, line in enumerate(map(str.strip, lines), 1):
        if arc := _PROLOG_ARC.match(line):
            single = arc[4] is None
            upper = _prolog_symbol(arc[3], _IDENTITY if single else _UNKNOWN)
            lower = upper if single else _prolog_symbol(arc[4], _UNKNOWN)
            network.arcs.append(Arc(int(arc[1][:18]), int(arc[2][:18]), upper, lower))
        elif final := _PROLOG_FINAL.match(line):
            network.finals.append(int(final[1][:18]))
        elif symbol := _PROLOG_SYMBOL.match(line):
            network.alphabet.append(_prolog_symbol(symbol[1], _UNKNOWN))
        elif line.startswith("network(") and network.arcs:
            break  # like xfst, use the network on top of the stack
        elif line and not line.startswith(("#", "%", "network(")):
            raise LFGError(f"line {number} is not an arc or a final state")
    return network


def _prolog_symbol(text: str, unknown: str) -> str:
    special = {"0": _EPSILON, "": _EPSILON, "?": unknown, "%0": "0", "%?": "?"}
    return special.get(text) or re.sub(r"\\(.)", r"\1", text)


def _foma(lines: list[str]) -> Network:
    """A row omits its source state if that is unchanged, and its output if that is its input."""
    try:
        sigma, states = lines.index("##sigma##"), lines.index("##states##")
        pairs = (line.split(" ", 1) for line in lines[sigma + 1 : states] if line)
        symbols = {int(number): symbol or "\n" for number, symbol in pairs}
        network = Network([], [], list(symbols.values()))
        symbols |= {0: _EPSILON, 1: _UNKNOWN, 2: _IDENTITY}
        source = 0
        for line in lines[states + 1 : lines.index("-1 -1 -1 -1 -1")]:
            row = [int(field) for field in line.split()]
            if len(row) > 3:
                source, *row, final = row
                network.finals.extend([source] * (final == 1))
            if row[-1] >= 0:
                network.arcs.append(Arc(source, row[-1], symbols[row[0]], symbols[row[-2]]))
    except (ValueError, LookupError):
        raise LFGError("the foma file is damaged") from None
    return network


def _runner(network: Network) -> Transducer:
    from kfst import FST  # type: ignore[import-untyped]
    from kfst.symbols import from_symbol_string  # type: ignore[import-untyped]

    arcs = network.arcs
    if sum(_is_tag(arc.upper) - _is_tag(arc.lower) for arc in arcs) < 0:  # saved as an analyser
        arcs = [Arc(arc.source, arc.target, arc.lower, arc.upper) for arc in arcs]
    labels = {*network.alphabet, *(label for arc in arcs for label in arc[2:])}
    try:
        symbols = {label: from_symbol_string(label) for label in labels}
    except (ValueError, AssertionError):
        raise LFGError("the transducer has a malformed flag diacritic") from None
    rules: dict[int, dict[Any, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for source, target, upper, lower in arcs:
        rules[source][symbols[lower]].append((target, symbols[upper], 0.0))
    machine = FST.from_rules(dict.fromkeys(network.finals, 0.0), rules, set(symbols.values()))

    def outputs(token: str) -> Iterator[Symbols]:
        for _, _, state in machine.run_fst(
            machine.split_to_symbols(token) or [], keep_non_final=False
        ):
            yield tuple(symbol.get_symbol() for symbol in state.output_symbols)

    return _guarded(outputs)


def _is_tag(label: str) -> bool:
    return len(label) > 1 and label[0] != "@"


def _optimized_lookup(data: bytes) -> Transducer:
    import pyhfst  # type: ignore[import-untyped]

    if b"HFST_OL" not in data[:512]:
        raise LFGError("convert it with `hfst-fst2fst -O`, or to text with `hfst-fst2txt`")
    try:
        stream = io.BufferedReader(io.BytesIO(data))
        header = pyhfst.TransducerHeader(stream)
        alphabet = pyhfst.TransducerAlphabet(stream, header.get_symbol_count())
        machine = pyhfst.Transducer(stream, header, alphabet, is_weighted=header.is_weighted())
    except Exception:  # the library has no error of its own for a damaged file
        raise LFGError("the HFST file is damaged") from None

    class Analyzer(pyhfst.Analyzer):  # type: ignore[misc]
        def get_analyses(self, index: int) -> None:
            """Passing through Python makes a loop a RecursionError; compiled, it is a crash."""
            super().get_analyses(index)

    def outputs(token: str) -> Iterator[Symbols]:
        try:
            results = Analyzer(machine, token, time_cutoff=1.0).analyze()
        except (LookupError, OverflowError):
            raise LFGError(f"the HFST file is damaged on the way to {token}") from None
        for result in results:
            yield tuple(filter(None, result.get_symbols()))

    return _guarded(outputs)


def _guarded(outputs: Callable[[str], Iterator[Symbols]]) -> Transducer:
    def analyse(token: str) -> list[Symbols]:
        if len(token) > LONGEST_TOKEN:
            return []
        try:
            found = list(islice(outputs(token), MOST_ANALYSES + 1))
        except RecursionError:
            raise LFGError(f"the transducer loops without reading input on {token}") from None
        if len(found) > MOST_ANALYSES:
            raise LFGError(f"the transducer gives {token} over {MOST_ANALYSES} analyses, the limit")
        return found

    return analyse
