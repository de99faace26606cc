"""Read the bytes that a user typed for a binary protocol."""

import re

from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Kind, Request

RAW_LIMIT = 64


def raw_request(body: bytes) -> Request:
    """Wrap typed bytes. They are private, as nobody knows what they ask for."""
    if len(body) > RAW_LIMIT:
        raise InvalidInputError("raw_too_long", limit=RAW_LIMIT)
    return Request(body, Kind.RAW, timeout=3, private=True)


def hex_request(typed: str) -> Request:
    r"""Accept `06 14`, `0614`, `0x06, 0x14`, `06:14` and `\06\14`."""
    groups = re.sub(r"0x|\\x?|[,:;-]", " ", typed.casefold()).split()
    if not groups or not all(re.fullmatch(r"([0-9a-f]{2})+", g) for g in groups):
        raise InvalidInputError("raw_not_hex")
    return raw_request(bytes.fromhex("".join(groups)))
