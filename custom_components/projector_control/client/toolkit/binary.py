"""Parsers for the values in binary replies. Each raises ValueError for no value."""

import re

_WIDEST = 4  # bytes of a number


def _integer(data: bytes, *, signed: bool) -> int:
    if not data:
        raise ValueError("the reply holds no value")
    return int.from_bytes(data[:_WIDEST], "little", signed=signed)


def unsigned(data: bytes) -> int:
    """Parse a code or counter of whatever width the unit sent."""
    return _integer(data, signed=False)


def signed(data: bytes) -> int:
    """Parse a level that can be negative."""
    return _integer(data, signed=True)


def text(data: bytes) -> str:
    """Parse ASCII that may be padded with spaces or NULs."""
    found = data.strip(b"\0 ").partition(b"\0")[0].rstrip()
    if not re.fullmatch(rb"[ -~]+", found):
        raise ValueError("the reply holds no text")
    return found.decode("ascii")


def any_value(data: bytes) -> int | str:
    """Parse a value of unknown meaning: a number if it is short, else text or hex."""
    try:
        return unsigned(data) if len(data) <= _WIDEST else text(data)
    except ValueError:
        return data.hex(" ").upper()
