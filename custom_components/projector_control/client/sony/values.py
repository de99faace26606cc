"""Parse the JSON in a reply. Each of these raises ValueError for any other form."""

import json
import math

from .requests import WORD

_LONGEST_TEXT = 64
# A lone word with any other start is the late answer to another read.
_FAULT_STARTS = ("err_", "warn_", "no_err", "no_warn")
_LARGEST = 10**7


def parsed(data: bytes) -> object:
    """Return any value."""
    try:
        return json.loads(data.decode("ascii"))
    except RecursionError:
        raise ValueError("the reply is nested too deeply") from None


def of_type[T](kind: type[T], value: object) -> T:
    """Return the value if it is of exactly this type."""
    if type(value) is not kind:
        raise ValueError("the reply has another form")
    return value


def as_text(value: object) -> str:
    """Return text that can be shown."""
    shown = of_type(str, value).strip()[:_LONGEST_TEXT].strip()
    if not (shown and shown.isprintable()):
        raise ValueError("the reply holds no text")
    return shown


def as_number(value: object) -> int:
    """Return a whole number of a plausible size."""
    if abs(whole := of_type(int, value)) > _LARGEST:
        raise ValueError("the number is too large")
    return whole


def is_word(value: object) -> bool:
    """Whether it can stand between the quotes of a command."""
    return isinstance(value, str) and WORD.parse(value) == value


def text(data: bytes) -> str:
    """Parse `"VPL-VW295ES"`."""
    return as_text(parsed(data))


def word(data: bytes) -> str:
    """Parse `"hdmi1"`."""
    if not is_word(value := parsed(data)):
        raise ValueError("the reply holds no word")
    return str(value)


def number(data: bytes) -> int:
    """Parse `50`."""
    return as_number(parsed(data))


def words(data: bytes) -> list[str]:
    """Parse `["err_temp","err_fan"]`, or the lone `"warn_temp"` of some units."""
    if isinstance(value := parsed(data), str) and value.startswith(_FAULT_STARTS):
        value = [value]
    listed = of_type(list, value)
    if not (listed and all(map(is_word, listed))):
        raise ValueError("the reply is no list of words")
    return listed


def member(name: str, data: bytes) -> object:
    """Pick from `[{"operation":6222},{"light_src":63}]`, which varies by model."""
    for item in of_type(list, parsed(data)):
        if isinstance(item, dict) and name in item:
            return item[name]
    raise ValueError("the reply has no such member")


def degrees(value: object) -> float:
    """Return a temperature."""
    measured = value if isinstance(value, float) else float(as_number(value))
    if not math.isfinite(measured):
        raise ValueError("the reply holds no temperature")
    return measured
