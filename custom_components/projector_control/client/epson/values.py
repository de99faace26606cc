"""Parse the values in Epson's replies. Each raises ValueError on anything else."""

import re

from ..vocabulary.notation import HEX, Notation

NOTATION = Notation(HEX.pattern, HEX.convert, "{:02X}", "A0")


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
    """Parse one line of ASCII. Any other byte shows that it was damaged."""
    if not re.fullmatch(rb" *[!-~][ -~]*", data):
        raise ValueError("the reply holds no text")
    return " ".join(data.decode("ascii").split())


def lenient_text(data: bytes) -> str:
    """Parse lines that an owner may have worded. Only their ASCII is kept."""
    return text(re.sub(rb"[^ -~]", b"", data.replace(b"\r", b" ")))


def first_line(data: bytes) -> str:
    """Parse the first of several lines. Dashes stand for a part that is missing."""
    if not (line := text(data.partition(b"\r")[0])).strip("-"):
        raise ValueError("the reply holds no text")
    return line


def mac_address(data: bytes) -> str:
    """Parse twelve hex digits. A port that the unit lacks has only zeros."""
    digits = re.sub(rb"[:-]", b"", data.strip())
    if not re.fullmatch(rb"[0-9A-Fa-f]{12}", digits) or not digits.strip(b"0"):
        raise ValueError("the reply holds no MAC address")
    return bytes.fromhex(digits.decode()).hex(":")
