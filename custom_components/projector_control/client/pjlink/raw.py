"""Read what a user typed for `send_raw`, and keep it from doing known harm."""

from collections.abc import Collection
from dataclasses import replace
import re

from ..toolkit.raw import raw_request
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Request

# A percent sign would begin a second command.
_TYPED = re.compile(r"(?:%?([12]))?([A-Za-z][A-Za-z0-9]{3})(?: +|(?=\?))([ -$&-~]+)")
_CLASS_2 = (
    *("SNUM", "SVER", "INNM", "IRES", "RRES", "FILT"),
    *("RLMP", "RFIL", "SVOL", "MVOL", "FREZ"),
)
_NAME_AN_INPUT = ("INPT", "INNM")


def raw(typed: str) -> Request:
    """Accept one command, as `%1POWR ?` or just `POWR ?`."""
    if (match := _TYPED.fullmatch(typed.strip())) is None:
        raise InvalidInputError("raw_not_pjlink")
    command, parameter = match[2].upper(), match[3]
    digit = match[1] or ("2" if command in _CLASS_2 else "1")
    if command in _NAME_AN_INPUT:
        parameter = parameter.upper().replace(" ", "")
    body = f"%{digit}{command} {parameter}".encode("ascii")
    return replace(raw_request(body), tag=command)


def check_raw(request: Request, *, class_2: bool, codes: Collection[str]) -> None:
    """Raise if the unit lacks the request's class, or has not listed its input."""
    header, _, parameter = request.body.decode("ascii").partition(" ")
    if header.startswith("%2") and not class_2:
        raise InvalidInputError("raw_needs_class_2")
    code = parameter.removeprefix("?")
    if header[2:] in _NAME_AN_INPUT and code and code not in codes:
        raise InvalidInputError(
            "raw_unlisted_input", code=code, options=", ".join(codes)
        )
