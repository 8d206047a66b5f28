"""The docks that say why a sentence fails, and why it has so many analyses."""
