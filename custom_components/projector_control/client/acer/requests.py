"""Acer's requests: `* 0 IR 001` or `* 0 Lamp ?`, and a CR."""

import re

from ..toolkit.raw import raw_request
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Kind, Request

# The tags of the two values that can come without a label.
HOURS, MODEL = "hours", "model"

_TIMEOUT = 3.0
_TYPED = re.compile(
    r"(?:\* *0 *)?(?:(?:ir *)?([0-9]{1,3})|([a-z]+[0-9]?) *(\?)?)", re.ASCII
)


def line(text: str, kind: Kind, tag: str | None = None) -> Request:
    """Build a request of any form."""
    return Request(f"{text}\r".encode("ascii"), kind, _TIMEOUT, tag)


def read(command: str, tag: str) -> Request:
    """Build a read. The tag is its value's label, in lower case."""
    return line(f"* 0 {command}", Kind.READ, tag)


def write(code: int) -> Request:
    """Build a command that sets a value."""
    return line(f"* 0 IR {code:03}", Kind.WRITE)


def once(code: int) -> Request:
    """Build a command that must not be repeated: a key, step or toggle."""
    return line(f"* 0 IR {code:03}", Kind.ONCE)


def raw(typed: str) -> Request:
    """Accept one command, as `* 0 IR 008`, `IR 008`, `8` or `Lamp ?`."""
    text = typed.strip().lower().removesuffix("<cr>").removesuffix("\\r").strip()
    if (match := _TYPED.fullmatch(text)) is None:
        raise InvalidInputError("raw_not_acer_command")
    code, word, asks = match.groups()
    if code:
        return raw_request(once(int(code)).body)
    if word.startswith("okok"):  # the second form of power-on has no frame
        return raw_request(line(word.upper(), Kind.RAW).body)
    command = word.capitalize() + (" ?" if asks else "")
    return raw_request(line(f"* 0 {command}", Kind.RAW).body)
