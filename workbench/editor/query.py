"""Finding and replacing text.

Patterns go to the `regex` library, which, unlike `re`, gives up on one that would run for hours.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from engine.errors import LFGError
from engine.notations.sources import normalise

if TYPE_CHECKING:
    import regex

_SECONDS = 1.0


class Hit(NamedTuple):
    """All from 0. A match that runs over a line end is shown as far as that."""

    line: int
    start: int
    end: int
    offset: int  # of the start, in the whole text


@dataclass(frozen=True, slots=True)
class Query:
    """Each method raises LFGError for a pattern that is wrong or too slow."""

    text: str
    case: bool = False
    word: bool = False
    pattern: bool = False

    def hits(self, text: str, start: int = 0, backward: bool = False) -> Iterator[Hit]:
        """The matches after an offset, or those before it, the nearest first."""
        line, counted = 0, 0
        bounds = (0, start) if backward else (start, len(text))
        with _explained():
            for match in self._compiled(backward).finditer(text, *bounds, timeout=_SECONDS):
                at = match.start()
                line += text.count("\n", counted, at) - text.count("\n", at, counted)
                counted, index = at, at - text.rfind("\n", 0, at) - 1
                if match[0]:
                    yield Hit(line, index, index + len(match[0].partition("\n")[0]), at)

    def replace_all(self, text: str, replacement: str) -> tuple[str, int]:
        with _explained():
            return self._compiled().subn(self._template(replacement), text, timeout=5 * _SECONDS)

    def replace_at(self, text: str, offset: int, replacement: str) -> tuple[str, int] | None:
        """If a match starts here, the new text and the offset of the replacement's end."""
        with _explained():
            if match := self._compiled().match(text, offset, timeout=_SECONDS):
                head = text[:offset] + match.expand(self._template(replacement))
                return head + text[match.end() :], len(head)
        return None

    def _template(self, replacement: str) -> str:
        return replacement if self.pattern else replacement.replace("\\", "\\\\")

    def _compiled(self, backward: bool = False) -> regex.Pattern[str]:
        import regex

        text = normalise(self.text)
        source = text if self.pattern else regex.escape(text)
        if self.word:
            source = rf"(?<![\w-])(?:{source})(?!\w|-\w)"
        flags = regex.MULTILINE | regex.IGNORECASE * (not self.case) | regex.REVERSE * backward
        return regex.compile(source, flags)


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    import regex

    try:
        yield
    except (regex.error, IndexError, RecursionError, OverflowError) as error:
        raise LFGError(f"Bad pattern: {error}") from None
    except (TimeoutError, MemoryError):
        raise LFGError("The pattern takes too long") from None
