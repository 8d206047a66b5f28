"""Scores of analyses against a gold standard, and the report on a corpus."""
