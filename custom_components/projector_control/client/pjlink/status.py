"""What can only be read: faults, hours, the signal, and who made the unit."""

from dataclasses import replace
from functools import partial
import re

from ..vocabulary.messages import Request
from ..vocabulary.settings import NO_SIGNAL, PROBLEM, Flag, Reading, Tier, Unit, Value
from .requests import read
from .values import ascii_text, hours, matching, text

_ERRORS = read("1ERST")
_SIX_DIGITS = rb"[012]{6}"
# The parts in the order of those digits, each with its fault for 1 and for 2.
_PARTS = {
    "fan": ("fan_warning", "fan_lock"),
    "lamp": ("light_source_warning", "light_source_fail"),
    "temperature": ("temperature_warning", "over_temperature"),
    "cover": ("cover_warning", "cover_open"),
    "filter": ("filter_warning", "filter_error"),
    "other": ("other_warning", "other_error"),
}
_LEVELS = ("ok", "warning", "error")
_MOST_LAMPS = 8
_NO_RESOLUTION = {b"-": NO_SIGNAL, b"0x0": NO_SIGNAL, b"*": "unknown_signal"}

FAULTS = tuple(fault for pair in _PARTS.values() for fault in pair)


def _levels(data: bytes) -> dict[str, int]:
    return dict(zip(_PARTS, map(int, matching(_SIX_DIGITS, data)), strict=True))


def faults_in(command: str, value: bytes) -> frozenset[str] | None:
    """Return the faults that stand, if the reply is the error status."""
    if command != _ERRORS.tag or not re.fullmatch(_SIX_DIGITS, value):
        return None
    return frozenset(
        _PARTS[part][level - 1] for part, level in _levels(value).items() if level
    )


def _error_status(data: bytes) -> Value:
    return {part: _LEVELS[level] for part, level in _levels(data).items()}


def _lamp_hours(index: int, data: bytes) -> int:
    """Parse `hours lit` for each lamp. Some units leave one of the two out."""
    fields = data.split()
    if fields in ([b"0"], [b"1"]) or len(fields) <= 2 * index:
        raise ValueError("the reply holds no hours for this lamp")
    return hours(fields[2 * index])


def _lamp(key: str, tier: Tier, index: int) -> Reading:
    parse = partial(_lamp_hours, index)
    return Reading(key=key, tier=tier, read=read("1LAMP"), parse=parse, unit=Unit.HOURS)


def _resolution(data: bytes) -> str:
    data = data.replace(b" ", b"")  # an AWOL says `1920 x 2205`
    return _NO_RESOLUTION.get(data) or matching(rb"[0-9]{1,5}x[0-9]{1,5}", data).lower()


def _product(data: bytes) -> str:
    if re.fullmatch(r"(\w+ )?projector", name := ascii_text(data), re.IGNORECASE):
        raise ValueError("the reply names no product")
    return name


def _product_in_name(data: bytes) -> str:
    """Accept `PG707X` or `DELL S718QL`, but not an owner's `Room 12`."""
    if not re.search(r"[A-Z]-?[0-9]{2}|[0-9]{2}[A-Z]", name := ascii_text(data)):
        raise ValueError("the reply names no product")
    return name


def _text(key: str, request: Request) -> Reading:
    return Reading(key=key, tier=Tier.INSTALLER, read=request, parse=text)


def _identity(key: str, request: Request) -> Reading:
    return replace(_text(key, request), parse=ascii_text)


# Its value tailors the mutes.
MAKER = replace(_identity("manufacturer", read("1INF1")), describes=True)

STATUS = (
    Flag(
        key=PROBLEM,
        tier=Tier.EVERYDAY,
        read=_ERRORS,
        parse=lambda data: any(_levels(data).values()),
    ),
    Reading(key="error_status", tier=Tier.INSTALLER, read=_ERRORS, parse=_error_status),
    _lamp("lamp_hours", Tier.EVERYDAY, 0),
    *(_lamp(f"lamp_hours_{i + 1}", Tier.INSTALLER, i) for i in range(1, _MOST_LAMPS)),
    Reading(
        key="filter_hours",
        tier=Tier.EVERYDAY,
        read=read("2FILT"),
        parse=hours,
        unit=Unit.HOURS,
    ),
    Flag(
        key="signal_present",
        tier=Tier.EVERYDAY,
        read=read("2IRES"),
        parse=lambda data: _resolution(data) != NO_SIGNAL,
    ),
    Reading(
        key="source_resolution",
        tier=Tier.EVERYDAY,
        read=read("2IRES"),
        parse=_resolution,
    ),
    MAKER,
    replace(
        _text("model_name", read("1INF2")),
        parse=_product,
        # Some units have their model only as the factory setting of their name.
        fallbacks=(
            replace(_text("model_name", read("1NAME")), parse=_product_in_name),
        ),
    ),
    _identity("serial_number", replace(read("2SNUM"), private=True)),
    _identity("firmware", read("2SVER")),
    # Free text, which may hold an address or a serial number.
    _text("projector_name", replace(read("1NAME"), private=True)),
    _text("other_information", replace(read("1INFO"), private=True)),
    _text("recommended_resolution", read("2RRES")),
    _text("lamp_part_number", read("2RLMP")),
    _text("filter_part_number", read("2RFIL")),
)
