"""Commenting and indenting whole lines."""

from __future__ import annotations

import re

from workbench.editor.syntax import Syntax

INDENT = "  "
_QUOTED = re.compile(r'^(\s*)"((?:[^"]|"")*)"(\s*)$')


def toggle_comment(lines: list[str], syntax: Syntax) -> list[str]:
    """Uncomment the lines if all are comments, and otherwise comment them all."""
    written = [line for line in lines if line.strip()]
    if not written:
        return lines
    margin = min(len(line) - len(line.lstrip()) for line in written)
    if mark := syntax.line_comment:
        if all(line.lstrip().startswith(mark) for line in written):
            return [re.sub(f"{mark} ?", "", line, count=1) for line in lines]
        return [f"{s[:margin]}{mark} {s[margin:]}" if s.strip() else s for s in lines]
    # XLE's comments do not nest, but they may touch: doubling its quotes keeps an inner one whole.
    if all(_QUOTED.fullmatch(line) for line in written):
        return [re.sub(r'(["“”])\1', r"\1", _QUOTED.sub(r"\1\2\3", line)) for line in lines]
    doubled = (re.sub(r'(["“”])', r"\1\1", line) for line in lines)
    return [f'{s[:margin]}"{s[margin:]}"' if s.strip() else s for s in doubled]


def indent(lines: list[str]) -> list[str]:
    return [INDENT + line if line else line for line in lines]


def unindent(lines: list[str]) -> list[str]:
    return [re.sub(f"^(\t| {{1,{len(INDENT)}}})", "", line) for line in lines]
