"""Test suites: the formats that they come in, and what each item expects."""
