"""What the text after an Optoma command number means."""

from dataclasses import replace
import re

from ..core.messages import Request
from ..core.table import Table
from .system import INPUT_NAMES

_NUMBER = re.compile(r"[+-]?\d{1,5}")
_TWO_DIGITS = {79, 350, 537, 538, 539}
# Command number: key, and the form of its text, whose last group is the value.
_TEXTS = {
    210: ("message", re.compile(r"([ -}]{1,30})")),
    77: ("security_timer", re.compile(r"~?(\d{6})")),
}
_INPUT_NAME = re.compile(r"(\d\d?) ~([ -}]{1,10})")
_PIN = re.compile(r"(\d) ~(\d{4,6})")
_BARE_PIN = re.compile(r"\d{4}")


def pin_in(request: Request) -> str | None:
    """Return the PIN that a request carries."""
    text = request.raw.decode("latin-1").partition(" ")[2].removesuffix("\r")
    if request.code == 527:
        return text
    match = _PIN.fullmatch(text) if request.code in (0, 78, 112) else None
    return match[2] if match else None


def parse(table: Table, raw: bytes, code: int, text: str) -> Request:
    """Decode any command but power."""
    if code in _TEXTS:
        key, form = _TEXTS[code]
        match = form.fullmatch(text)
        return Request(raw, "write", key, match and match[1], code, valid=bool(match))
    if code == 518:
        if (match := _INPUT_NAME.fullmatch(text)) and int(match[1]) < INPUT_NAMES:
            return Request(raw, "write", f"input_name_{int(match[1])}", match[2], code)
        return Request(raw, "write", "input_name", code=code, valid=False)
    if code == 527:
        return Request(
            raw, "step", "security", code=code, valid=bool(_BARE_PIN.fullmatch(text))
        )
    with_pin = _PIN.fullmatch(text)
    if code == 78:
        valid = bool(with_pin) and text[0] in "01"
        return Request(raw, "write", "security", text[:1] == "1", code, valid=valid)
    return _parse_number(
        table, raw, code, text[0] if with_pin and code == 112 else text
    )


def _parse_number(table: Table, raw: bytes, code: int, text: str) -> Request:
    argument = int(text) if _NUMBER.fullmatch(text) else None
    if request := table.find_read(raw, code, argument):
        return request
    request = table.find_command(raw, code, argument)
    if not request.known and any(number == code for number, _ in table.reads):
        return replace(request, kind="read")
    if code in _TWO_DIGITS and len(text) != 2:
        return replace(request, valid=False)
    return request
