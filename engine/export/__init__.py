"""Analyses in other formats."""
