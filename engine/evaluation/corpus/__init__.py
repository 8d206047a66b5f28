"""Whole corpora: reading them as streams, and parsing them on one or many processes."""
