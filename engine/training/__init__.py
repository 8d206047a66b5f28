"""Learning a model from examples, and measuring what it is worth."""
