"""BenQ's requests: `*name=value#`, `*name=?#` or `*name#`, between two CRs."""

from dataclasses import replace
import re

from ..toolkit.raw import raw_request
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Kind, Request
from ..vocabulary.notation import Notation

_TIMEOUT = 3.0
_VALUE = r"[a-z0-9.:+_-]"
_TYPED = re.compile(rf"\*? *([a-z0-9]+) *(?:= *(\?|{_VALUE}+))? *#?")

WORD = Notation(rf"({_VALUE}{{1,24}})", str.lower, "{}", "hdmi2")


def _request(name: str, value: object, kind: Kind) -> Request:
    # Most units answer in upper case, so lower case tells the echo from the answer.
    command = name if value is None else f"{name}={value}"
    return Request(f"\r*{command}#\r".encode("ascii"), kind, _TIMEOUT, name.lower())


def read(name: str, argument: str = "?", *, private: bool = False) -> Request:
    """Build a read."""
    return replace(_request(name, argument, Kind.READ), private=private)


def write(name: str, value: int | str) -> Request:
    """Build a command that sets a value."""
    return _request(name, value, Kind.WRITE)


def once(name: str, value: int | str | None = None) -> Request:
    """Build a command that must not be repeated: a step, key or reset."""
    return _request(name, value, Kind.ONCE)


def raw(typed: str) -> Request:
    """Accept one command, as `sour=?`, `*sour=?#` or the guide's `<CR>*sour=?#<CR>`."""
    text = typed.strip().lower().removeprefix("<cr>").removesuffix("<cr>")
    if (match := _TYPED.fullmatch(text.strip())) is None:
        raise InvalidInputError("raw_not_one_benq_command")
    request = once(match[1], match[2])
    return replace(raw_request(request.body), tag=request.tag)
