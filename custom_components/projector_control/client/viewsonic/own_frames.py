"""Check a frame that the owner has copied from a manual."""

import re

from ..vocabulary.errors import InvalidInputError
from .codec import frame

# A key of an older unit, a write or a read, and then the payload's length.
_HEAD = re.compile(rb"([\x02\x06\x07])\x14\x00([^\x00])\x00")
_EXAMPLE = "06 14 00 04 00 34 12 05 00"


def whole_frame(typed: bytes) -> bytes:
    """Return the one frame in these bytes, which may lack its last, the checksum."""
    head = _HEAD.match(typed)
    if head is None or len(typed) - head.end() - ord(head[2]) not in (0, 1):
        raise InvalidInputError("not_one_frame", example=_EXAMPLE)
    whole = frame(ord(head[1]), typed[head.end() :][: ord(head[2])])
    if not whole.startswith(typed):
        raise InvalidInputError("wrong_checksum", checksum=f"{whole[-1]:02X}")
    return whole
