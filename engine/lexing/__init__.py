"""From text to a word lattice, and from that to a lexeme lattice."""
