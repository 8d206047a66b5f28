"""From a lexeme lattice to a shared forest of c-structures."""
