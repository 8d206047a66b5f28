"""The one grammar model that every notation compiles to."""
