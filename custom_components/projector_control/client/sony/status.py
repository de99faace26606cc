"""What can only be read: the signal, faults, hours, and which unit it is."""

from collections.abc import Callable

from ..vocabulary.messages import Request
from ..vocabulary.settings import NO_SIGNAL, PROBLEM, SIGNAL, Flag, Reading, Unit, Value
from .faults import (
    ERROR_READ,
    FILTER_READ,
    WARNING_READ,
    errors_in,
    filter_faults_in,
    warnings_in,
)
from .requests import Shape, read
from .rows import EVERYDAY, EXTRA, INSTALLER
from .values import as_number, as_text, degrees, member, text, word, words

SIGNAL_READ = read("signal", Shape.TEXT, any_time=True)
NO_SIGNAL_REPLY = b'"Invalid"'
# Standby answers it, but warm-up does not.
TIMER_READ = read("timer", Shape.LIST)


def _resolution(data: bytes) -> str:
    """Parse a signal's name, which has no fixed form: `1080/24p`, `Video60`."""
    return NO_SIGNAL if data == NO_SIGNAL_REPLY else text(data)


def _any(faults_in: Callable[[bytes], set[str]]) -> Callable[[bytes], bool]:
    return lambda data: bool(faults_in(data))


def _word_list(data: bytes) -> str:
    return as_text(" ".join(words(data)))


def _installer(key: str, request: Request, parse: Callable[[bytes], Value]) -> Reading:
    return Reading(key=key, tier=INSTALLER, read=request, parse=parse)


def _identity(key: str, command: str, *, private: bool = False) -> Reading:
    request = read(command, Shape.TEXT, any_time=True, private=private)
    return _installer(key, request, text)


def _undocumented(key: str, command: str) -> Reading:
    request = read(command, Shape.TEXT)
    return Reading(key=key, tier=INSTALLER, read=request, parse=text, doubtful=True)


STATUS = (
    Flag(
        key=SIGNAL,
        tier=EVERYDAY,
        read=SIGNAL_READ,
        parse=lambda data: _resolution(data) != NO_SIGNAL,
    ),
    Reading(
        key="source_resolution", tier=EVERYDAY, read=SIGNAL_READ, parse=_resolution
    ),
    Flag(
        key=PROBLEM,
        tier=EVERYDAY,
        read=ERROR_READ,
        parse=_any(errors_in),
        parts=(
            Flag(
                key="has_warning",
                tier=INSTALLER,
                read=WARNING_READ,
                parse=_any(warnings_in),
            ),
            Flag(
                key="has_filter_fault",
                tier=INSTALLER,
                read=FILTER_READ,
                parse=_any(filter_faults_in),
            ),
        ),
    ),
    Reading(
        key="lamp_hours",
        tier=EVERYDAY,
        read=TIMER_READ,
        parse=lambda data: as_number(member("light_src", data)),
        unit=Unit.HOURS,
    ),
    Reading(
        key="operating_hours",
        tier=EXTRA,
        read=TIMER_READ,
        parse=lambda data: as_number(member("operation", data)),
        unit=Unit.HOURS,
    ),
    Reading(
        key="temperature",
        tier=EVERYDAY,
        read=read("temperature", Shape.LIST),
        parse=lambda data: degrees(member("intake_air", data)),
        unit=Unit.CELSIUS,
    ),
    _installer("error_status", ERROR_READ, _word_list),
    _installer("warning_status", WARNING_READ, _word_list),
    _installer("filter_status", FILTER_READ, word),
    _undocumented("hdr_signal", "hdr_info"),
    _undocumented("color_format", "color_format_info"),
    _identity("model_name", "modelname"),
    _identity("serial_number", "serialnum", private=True),
    _identity("lan_mac_address", "mac_address", private=True),
    _installer(
        "firmware",
        read("version", Shape.LIST, any_time=True),
        lambda data: as_text(member("main", data)),
    ),
)
