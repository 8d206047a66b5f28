"""The grammar editor: tabs of text, their safe keeping, and tools that know the grammar."""
