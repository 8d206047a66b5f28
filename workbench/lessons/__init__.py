"""The course: tiny grammars, each with a page to read and an exercise."""
