"""Commenting and indenting whole lines."""

from __future__ import annotations

import re

from workbench.editor.syntax import Syntax

INDENT = "  "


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
    if all(_QUOTED.fullmatch(line) for line in written):
        return [_QUOTED.sub(lambda m: m[1] + _unescaped(m[2]) + m[3], line) for line in lines]
    return [f'{s[:margin]}"{_escaped(s[margin:])}"' if s.strip() else s for s in lines]


# XLE's comments do not nest, so the quotes of an inner one are escaped with a backquote.
_QUOTED = re.compile(r'^(\s*)"((?:[^"`]|`.)*)"(\s*)$')


def _escaped(text: str) -> str:
    return re.sub('(`*)(["“”]|$)', lambda m: m[1] * 2 + (m[2] and f"`{m[2]}"), text)


def _unescaped(text: str) -> str:
    return re.sub('(`*)(["“”]|$)', lambda m: m[1][: len(m[1]) // 2] + m[2], text)


def indent(lines: list[str]) -> list[str]:
    return [INDENT + line if line else line for line in lines]


def unindent(lines: list[str]) -> list[str]:
    return [re.sub(f"^(\t| {{1,{len(INDENT)}}})", "", line) for line in lines]
