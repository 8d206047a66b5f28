"""The XLFG and SxLFG notation: template, lexicon and rule files.

Text is cut into chunks (`scanner`, `files`), parsed (`description_parser`, `statement_parser`)
and compiled (`expansion`, `rules`, `lexicon`); `reader.read_xlfg` puts the grammar together.
"""
