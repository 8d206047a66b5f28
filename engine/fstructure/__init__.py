"""From a shared forest to f-structures."""
