"""The LFG library: load a grammar, parse a sentence, walk the result."""
