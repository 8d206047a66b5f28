"""The parse pane: the sentence box, the status line and the drawings under them."""
