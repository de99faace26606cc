"""ViewSonic's frame, in bytes and in the LAN's backslash text."""

import re

from ..core.framing import INCOMPLETE, NO_FRAME

OLD_KEY, WRITE, READ = 0x02, 0x06, 0x07
REFUSED, ACCEPTED, VALUE = 0x00, 0x03, 0x05

_LONGEST_PAYLOAD = 16
_TEXT_BYTE = re.compile(rb" ?\\([0-9A-Fa-f]{2})")
_TEXT_BEGUN = re.compile(rb" ?(\\[0-9A-Fa-f]?)?")


def build(kind: int, payload: bytes = b"") -> bytes:
    """Frame a payload."""
    body = b"\x14\x00" + len(payload).to_bytes(2, "little") + payload
    return bytes([kind, *body, sum(body) % 256])


def measure(data: bytes) -> int:
    """Return the size of the request that the bytes start with."""
    if data[0] not in (OLD_KEY, WRITE, READ) or not b"\x14\x00".startswith(data[1:3]):
        return NO_FRAME
    length = int.from_bytes(data[3:5], "little")
    if length > _LONGEST_PAYLOAD:
        return NO_FRAME
    if len(data) < (size := length + 6):
        return INCOMPLETE
    return size if sum(data[1 : size - 1]) % 256 == data[size - 1] else NO_FRAME


def measure_text(text: bytes) -> int:
    """Return the size of the request in text form that the bytes start with."""
    if not text.startswith(b"\\"):
        return NO_FRAME
    data, end = b"", 0
    while match := _TEXT_BYTE.match(text, end):
        data, end = data + bytes([int(match[1], 16)]), match.end()
        if (size := measure(data)) != INCOMPLETE:
            return end if size > 0 else NO_FRAME
    return INCOMPLETE if _TEXT_BEGUN.fullmatch(text, end) else NO_FRAME


def from_text(text: bytes) -> bytes:
    """Turn the text form into bytes."""
    return bytes(int(digits, 16) for digits in _TEXT_BYTE.findall(text))


def to_text(data: bytes) -> bytes:
    """Turn bytes into the text form."""
    return b"".join(b"\\%02X" % byte for byte in data)
