"""What an Epson says about its state and its faults, asked or unasked."""

from contextlib import suppress
from dataclasses import dataclass
import re

from ..vocabulary.messages import Notice, PowerState
from .values import code

# An event's states are numbered unlike the answers to `PWR?`.
_STATES = {
    0x01: PowerState.OFF,
    0x02: PowerState.WARMING,
    0x03: PowerState.ON,
    0x04: PowerState.COOLING,
}
_STATE_FAULT = 0xFF
STANDBY_AFTER_FAULT = 0x05  # an answer to `PWR?`

# By bit. The two warnings about the signal are no faults of the projector.
_WARNINGS = {0: "light_source_hours_low", 3: "air_filter", 4: "high_temperature"}
_NO_SIGNAL, _UNSUPPORTED_SIGNAL = 1 << 1, 1 << 2
_ALARMS = {
    0: "ignition_fail",
    1: "cover_open",
    2: "light_source_fail",
    3: "fan_lock",
    4: "temperature_sensor",
    5: "over_temperature",
    6: "internal_error",
}
# The answers to `ERR?`, besides 00 for none.
ERRORS = {
    0x01: "fan_lock",
    0x03: "ignition_fail",
    0x04: "over_temperature",
    0x06: "light_source_fail",
    0x07: "cover_open",
    0x08: "cinema_filter",
    0x0A: "auto_iris",
    0x0B: "subsystem",
    0x0C: "low_air_flow",
    0x0D: "air_flow_sensor",
    0x0E: "ballast",
}
OTHER = "other"
_OUT_OF_RANGE = "signal_out_of_range"
FAULTS = tuple(
    sorted(
        {*_WARNINGS.values(), *_ALARMS.values(), *ERRORS.values(), OTHER, _OUT_OF_RANGE}
    )
)

# Units differ in the width of the bit fields, and in how many fields they send.
_REPORT = re.compile(
    rb"(?:0001 +)?([0-9A-F]{2})(?: +([0-9A-F]+)(?: +([0-9A-F]+))?)?(?: .*)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Report:
    """The fields of `IMEVENT` and `PWSTATUS`. A short one lacks the last."""

    state: int
    warnings: int | None
    alarms: int | None


def _report(data: bytes) -> _Report:
    if (match := _REPORT.fullmatch(data.partition(b"\r")[0])) is None:
        raise ValueError("the reply is no status report")
    warnings, alarms = (int(bits, 16) if bits else None for bits in match.group(2, 3))
    return _Report(int(match[1], 16), warnings, alarms)


def _named(bits: int, names: dict[int, str]) -> set[str]:
    return {name for bit, name in names.items() if bits >> bit & 1}


def has_fault(data: bytes) -> bool:
    """Parse the answer to `PWSTATUS?`."""
    report = _report(data)
    if report.warnings is None or report.alarms is None:
        raise ValueError("the report says nothing of faults")
    warned = _named(report.warnings, _WARNINGS)
    return bool(warned or report.alarms or report.state == _STATE_FAULT)


class Faults:
    """Joins what events and three reads each tell of the faults that stand."""

    def __init__(self) -> None:
        self._warnings: set[str] = set()
        self._alarms: set[str] = set()
        self._stopped = False  # by a fault, which it may not have named
        self._says_stopped = False  # in its last answer to `PWR?`

    @property
    def _standing(self) -> frozenset[str]:
        alarms = self._alarms or ({OTHER} if self._stopped else set())
        return frozenset(self._warnings | alarms)

    def event(self, data: bytes) -> list[Notice]:
        """Return what an `IMEVENT` says, if it is of the kind that we know."""
        try:
            report = _report(data)
        except ValueError:
            return []
        self._take(report)
        power, warnings = _STATES.get(report.state), report.warnings
        if warnings is None:
            return [Notice(power, faults=self._standing or None)]
        if power is not PowerState.ON:
            return [Notice(power, faults=self._standing)]
        return [
            Notice(
                power,
                fault=_OUT_OF_RANGE if warnings & _UNSUPPORTED_SIGNAL else None,
                lasting=False,
                faults=self._standing,
                values={
                    "signal_present": not warnings & (_NO_SIGNAL | _UNSUPPORTED_SIGNAL)
                },
            )
        ]

    def told_by(self, name: str, data: bytes) -> frozenset[str] | None:
        """Return the faults that stand, if the answer to this read tells of them."""
        try:
            if name == "PWSTATUS":
                self._take(_report(data))
            elif name == "ERR":
                self._alarms = {ERRORS.get(code(data), OTHER)} if code(data) else set()
            else:
                return None
        except ValueError:
            return None
        return self._standing

    def power_read(self, data: bytes) -> list[Notice]:
        """Return a notice if the answer to `PWR?` changes which faults stand.

        One bit tells a plain standby from one after a fault, so it takes two answers.
        """
        before = self._standing
        with suppress(ValueError):
            says_stopped = code(data) == STANDBY_AFTER_FAULT
            if says_stopped == self._says_stopped:
                self._stopped = says_stopped
            self._says_stopped = says_stopped
        return [] if self._standing == before else [Notice(faults=self._standing)]

    def _take(self, report: _Report) -> None:
        self._stopped = self._says_stopped = report.state == _STATE_FAULT
        if report.warnings is not None:
            self._warnings = _named(report.warnings, _WARNINGS)
        if report.alarms is not None:
            self._alarms = _named(report.alarms, _ALARMS)
            if report.alarms >> len(_ALARMS):
                self._alarms.add(OTHER)
