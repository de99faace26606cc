"""Parse the values in Epson's replies. Each raises ValueError on anything else."""

import re


def _field(data: bytes, index: int, pattern: bytes) -> bytes:
    """Return one field of the first line."""
    fields = data.partition(b"\r")[0].split()
    if not fields or not re.fullmatch(pattern, fields[index]):
        raise ValueError("the reply holds no such value")
    return fields[index]


def code(data: bytes) -> int:
    """Parse two hex digits."""
    return int(_field(data, 0, rb"[0-9A-Fa-f]{2}"), 16)


def last_code(data: bytes) -> int:
    """Parse the code that follows any other fields."""
    return int(_field(data, -1, rb"[0-9A-Fa-f]{2}"), 16)


def number(data: bytes) -> int:
    """Parse a decimal number, the first if there are several."""
    return int(_field(data, 0, rb"[0-9]{1,9}"))


def on_or_off(data: bytes) -> bool:
    """Parse `ON` or `OFF`."""
    return _field(data, 0, rb"ON|OFF") == b"ON"


def text(data: bytes) -> str:
    """Parse free text. Several lines become one."""
    line = b" ".join(data.split())
    if not re.fullmatch(rb"[ -~]+", line):
        raise ValueError("the reply holds no text")
    return line.decode("ascii")
