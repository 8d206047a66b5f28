"""The docks for test suites, treebanks and evaluation reports."""
