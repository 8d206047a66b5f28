"""The root of every exception that the library raises on purpose."""


class LFGError(Exception):
    """Bad input or a refused request; the message is written for the user."""
