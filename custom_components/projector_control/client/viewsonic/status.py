"""What a ViewSonic reports about itself."""

import struct

from ..binary import text, unsigned
from ..settings import Unit
from .rows import EVERYDAY, EXTRA, INSTALLER, amount, reading

_ERROR_LAYOUT = struct.Struct("<17BIBH")
_ERROR_FIELDS = (
    "lamp_fail",
    "lamp_lit_error",
    "fan_1_error",
    "fan_2_error",
    "fan_3_error",
    "fan_4_error",
    "diode_1_open_error",
    "diode_2_open_error",
    "diode_1_short_error",
    "diode_2_short_error",
    "temperature_1_error",
    "temperature_2_error",
    "fan_ic_1_error",
    "color_wheel_error",
    "color_wheel_startup_error",
    "uart_1_error",
    "abnormal_power_down",
    "first_burn_in_error_minutes",
    "lamp_status",
    "lamp_error_status",
)


def _errors(data: bytes) -> dict[str, int | str]:
    """Parse the error counters. Some units add two bytes that no document names."""
    if len(data) < _ERROR_LAYOUT.size:
        raise ValueError("the error status is cut short")
    return dict(zip(_ERROR_FIELDS, _ERROR_LAYOUT.unpack_from(data), strict=True))


def _tenths(data: bytes) -> float:
    return amount(data) / 10


def _serial_number(data: bytes) -> str:
    if (serial := text(data)) == "0":
        raise ValueError("the unit has no serial number to give")
    return serial


STATUS = (
    reading("lamp_hours", EVERYDAY, 0x1501, unsigned, Unit.HOURS),
    # The spec calls this the usage time, and the one above its "equivalent" hours.
    reading("lamp_usage_hours", EXTRA, 0x150A, unsigned, Unit.HOURS),
    reading("temperature", EVERYDAY, 0x1503, _tenths, Unit.CELSIUS),
    reading("error_status", INSTALLER, 0x0C0D, _errors),
    # In no vendor document; an X2-4K answers them.
    reading("model_name", INSTALLER, 0x0C0A, text),
    reading("serial_number", INSTALLER, 0x0C09, _serial_number, private=True),
    reading("firmware", INSTALLER, 0x1543, text),
)
