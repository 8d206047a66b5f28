"""A lexicon that another machine serves over HTTP."""
