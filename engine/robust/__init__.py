"""What to answer when no analysis spans the sentence."""
