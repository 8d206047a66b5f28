"""Trees and attribute-value matrices on screen, on the clipboard and in picture files."""
