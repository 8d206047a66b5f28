"""Explanations of what is wrong with a grammar or a parse."""
