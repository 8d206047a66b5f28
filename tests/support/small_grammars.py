"""Small, stable grammars for tests that depend on a grammar's lines or exact counts."""

from pathlib import Path

GRAMMARS = Path(__file__).parent.parent / "grammars"
SMALL_FRENCH = GRAMMARS / "small_french"
SMALL_ENGLISH = GRAMMARS / "small_english"
