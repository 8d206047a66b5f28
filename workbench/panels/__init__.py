"""The docks around the editor and the parse pane."""
