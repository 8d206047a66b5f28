"""Morphological analysers: finite-state transducers, and a built-in one for English."""
