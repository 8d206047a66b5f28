"""From the regular right sides of rules to automata over annotated daughters."""
