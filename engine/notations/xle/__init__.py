"""Reads grammars in the notation of XLE, the Xerox Linguistic Environment."""

from engine.notations.xle.assembly import read_xle, read_xle_files

__all__ = ["read_xle", "read_xle_files"]
