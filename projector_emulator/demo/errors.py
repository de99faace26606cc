"""The demo's one exception."""


class DemoError(Exception):
    """A failure that is told to the user in words, with no traceback."""
