"""What a ViewSonic reports about itself."""

from dataclasses import replace
import struct

from ..toolkit.binary import text, unsigned
from ..vocabulary.settings import Unit
from .codec import AMX_QUERY
from .rows import EVERYDAY, EXTRA, INSTALLER, amount, reading

# The spec's two accounts of the reply: 24 bytes, or 20 of which the counters are sure.
_ERROR_LAYOUTS = (struct.Struct("<17BIBH"), struct.Struct("<17B3x"))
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
    for layout in _ERROR_LAYOUTS:
        if len(data) >= layout.size:
            return dict(zip(_ERROR_FIELDS, layout.unpack_from(data), strict=False))
    raise ValueError("the error status is cut short")


def _tenths(data: bytes) -> float:
    return amount(data) / 10


def _serial_number(data: bytes) -> str:
    if (serial := text(data)) == "0":
        raise ValueError("the unit has no serial number to give")
    return serial


_MODEL_NAME = reading("model_name", INSTALLER, 0x0C0A, text)

STATUS = (
    reading("lamp_hours", EVERYDAY, 0x1501, unsigned, Unit.HOURS),
    # The spec calls this the usage time, and the one above its "equivalent" hours.
    reading("lamp_usage_hours", EXTRA, 0x150A, unsigned, Unit.HOURS),
    reading("temperature", EVERYDAY, 0x1503, _tenths, Unit.CELSIUS),
    reading("error_status", INSTALLER, 0x0C0D, _errors),
    # These opcodes are in no vendor document; an X2-4K answers them.
    replace(_MODEL_NAME, fallbacks=(replace(_MODEL_NAME, read=AMX_QUERY),)),
    reading("serial_number", INSTALLER, 0x0C09, _serial_number, private=True),
    reading("firmware", INSTALLER, 0x1543, text),
)
