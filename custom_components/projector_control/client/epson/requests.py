"""Build Epson's commands: `NAME value` sets, and `NAME?` reads."""

from dataclasses import replace
import re

from ..toolkit.raw import raw_request
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Kind, Request

# The colon comes when a command is done. Most take up to 3 s, a change of source
# "5 s or more".
_TIMEOUT = 3.5
SLOW = 10.0
# A unit answers these even while it refuses every setting.
_ANY_TIME = ("LAMP", "SIGNAL", "SNO", "PJINFO", "VER", "NWMAC")

_RAW = re.compile(r"([0-9A-Za-z]+) *(\??)((?: [ -~]+)?)")
# Arguments that are no free text, so that their case can be put right.
_KEYWORD = re.compile(r"on|off|inc|dec|init|[0-9a-f]{2}", re.IGNORECASE)


def write(command: str, timeout: float = _TIMEOUT) -> Request:
    """Build a command that sets a value."""
    return Request(command.encode("ascii"), Kind.WRITE, timeout)


def once(command: str, timeout: float = _TIMEOUT) -> Request:
    """Build a command that must not be repeated: a step, key or reset."""
    return Request(command.encode("ascii"), Kind.ONCE, timeout)


def read(name: str, argument: str = "", *, private: bool = False) -> Request:
    """Build a read. Its reply carries the name."""
    body = f"{name}? {argument}".strip().encode("ascii")
    return Request(
        body, Kind.READ, _TIMEOUT, name, private=private, any_time=name in _ANY_TIME
    )


def raw(typed: str) -> Request:
    """Accept one command, such as `SOURCE 30` or `lamp?`."""
    if (match := _RAW.fullmatch(typed.strip())) is None:
        raise InvalidInputError("raw_not_epson_command")
    arguments = (
        word.upper() if _KEYWORD.fullmatch(word) else word for word in match[3].split()
    )
    command = " ".join([match[1].upper() + match[2], *arguments])
    return replace(raw_request(command.encode("ascii")), timeout=SLOW)
