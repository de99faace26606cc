"""Parse the values that several commands share."""

import re

# The spec's limit, in bytes.
_LONGEST = 128


def printable(data: bytes) -> str:
    """Return text on one line, without what cannot be shown. It may be empty."""
    decoded = data[:_LONGEST].partition(b"\0")[0].decode(errors="ignore")
    return " ".join("".join(c if c.isprintable() else " " for c in decoded).split())


def text(data: bytes) -> str:
    """Parse free text."""
    if not (found := printable(data)):
        raise ValueError("the reply holds no text")
    return found


def ascii_text(data: bytes) -> str:
    """Parse what the spec limits to ASCII. Any other byte shows that it was damaged."""
    if not re.fullmatch(rb"[ -~]*", data):
        raise ValueError("the reply is damaged")
    return text(data)


def matching(pattern: bytes, data: bytes) -> str:
    """Return the value in upper case, if the whole of it has the expected form."""
    if not re.fullmatch(pattern, data, re.IGNORECASE):
        raise ValueError("the reply has another form")
    return data.decode("ascii").upper()


def hours(data: bytes) -> int:
    """Parse a counter."""
    return int(matching(rb"[0-9]{1,6}", data))
