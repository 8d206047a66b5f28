"""Readers from grammar files into the grammar model."""
