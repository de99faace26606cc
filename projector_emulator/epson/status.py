"""The warnings and alarms that IMEVENT and PWSTATUS? carry."""

from dataclasses import dataclass, field

from ..core.messages import State

# Both are in the order of their bits.
WARNINGS = (
    "lamp_life",
    "no_signal",
    "unsupported_signal",
    "air_filter",
    "high_temperature",
)
ALARMS = (
    "ignition_fail",
    "cover_open",
    "light_source",
    "fan",
    "temperature_sensor",
    "over_temperature",
    "internal",
)

# Unlike the numbers of PWR?.
_STATE_CODES: dict[State, int] = {"off": 1, "warming": 2, "on": 3, "cooling": 4}
_FAULT_CODE = 0xFF
_FORMS = {
    "documented": "{:02X} {:04X} {:04X}",
    "wide": "{:02X} {:08X} {:08X} T1 F1",
    "short": "{:02X}",
}


def checked(name: str, names: tuple[str, ...]) -> str:
    """Return the name of a warning or an alarm, or raise ValueError."""
    if name not in names:
        raise ValueError(f"there is no {name!r}; choose from {', '.join(names)}")
    return name


@dataclass(slots=True)
class Status:
    """What is wrong with a unit."""

    warnings: set[str] = field(default_factory=set)
    alarms: set[str] = field(default_factory=set)

    def fields(
        self, state: State, form: str, *, signal: bool, code: int | None = None
    ) -> str:
        """Return the power state, warnings and alarms as they go on the wire."""
        warnings = set(self.warnings)
        if state == "warming" or (state == "on" and not signal):
            warnings.add("no_signal")
        if code is None:
            faulty = state == "off" and self.alarms
            code = _FAULT_CODE if faulty else _STATE_CODES[state]
        return _FORMS[form].format(
            code, _bits(warnings, WARNINGS), _bits(self.alarms, ALARMS)
        )


def _bits(raised: set[str], names: tuple[str, ...]) -> int:
    return sum(1 << names.index(name) for name in raised)
