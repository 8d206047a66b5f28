"""Optimality marks, preference rules and best-first extraction."""
