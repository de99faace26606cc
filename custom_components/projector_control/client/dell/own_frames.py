"""Check a frame that the owner has copied from a manual."""

import re

from ..vocabulary.errors import InvalidInputError
from .codec import frame

_FRAME = re.compile(
    rb"\xbe\xef\x10(?P<length>.)\x00(?P<crc>..)?\x11\x11(?P<size>.)\x00(?P<command>.+)",
    re.DOTALL,
)
_CRC = slice(5, 7)
_EXAMPLE = "BE EF 10 05 00 11 11 01 00 02"


def whole_frame(typed: bytes) -> bytes:
    """Return the one frame in these bytes. Its CRC may be left out, or be `00 00`."""
    parts = _FRAME.fullmatch(typed)
    size = len(parts["command"]) if parts else 0
    if parts is None or (ord(parts["length"]), ord(parts["size"])) != (size + 4, size):
        raise InvalidInputError("not_one_frame", example=_EXAMPLE)
    whole = frame(*parts["command"])
    if parts["crc"] not in (None, b"\0\0", whole[_CRC]):
        raise InvalidInputError("wrong_checksum", checksum=whole[_CRC].hex(" ").upper())
    return whole
