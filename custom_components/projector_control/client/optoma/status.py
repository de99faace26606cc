"""What an Optoma reports about itself and its signal."""

from ..vocabulary.settings import Reading, Unit
from .codec import number, read
from .info import INFO, parse_info, reading_or_info
from .rows import (
    EVERYDAY,
    EXTRA,
    INSTALLER,
    doubtful,
    flag,
    reading,
    status,
    whole,
    words,
)

_CLASSES = {"svga": 1, "xga": 2, "wxga": 3, "full_hd": 4, "wuxga": 5, "uhd": 6}
_LAMPS = {"lamp_1": 1, "lamp_2": 2, "both": 3}


def _hours(data: bytes) -> int:
    """Parse a counter, or the sum of the 2016 list's two, `normal/eco`."""
    return sum(whole(part) for part in data.split(b"/", 1))


def _serial_number(data: bytes) -> str:
    if (text := words(data)) == "0":
        raise ValueError("the unit is still starting up")
    return text


def fans(first: int) -> list[Reading]:
    """Build the four fan speeds, for a unit that counts its fans from `first`."""
    return [
        reading(f"fan_{n + 1}_speed", INSTALLER, read(351, first + n), whole, Unit.RPM)
        for n in range(4)
    ]


STATUS = (
    flag("problem", EVERYDAY),  # has no read: the INFO notices feed it
    reading_or_info(reading("lamp_hours", EVERYDAY, read(108), _hours, Unit.HOURS)),
    # By model, the second lamp's hours or those of all lamps so far.
    reading("lamp_hours_2", INSTALLER, read(108, 2), whole, Unit.HOURS),
    reading("lamp_hours_normal", INSTALLER, read(108, 3), whole, Unit.HOURS),
    reading("lamp_hours_eco", INSTALLER, read(108, 4), whole, Unit.HOURS),
    reading("lamp_hours_dynamic", INSTALLER, read(108, 5), whole, Unit.HOURS),
    reading("lamp_hours_eco_plus", INSTALLER, read(108, 6), whole, Unit.HOURS),
    reading("light_source_mode", INSTALLER, read(150, 15)),
    doubtful(status("active_lamp", INSTALLER, read(150, 20), **_LAMPS)),
    reading("filter_hours", EXTRA, read(321), whole, Unit.HOURS),
    reading("temperature", EVERYDAY, read(150, 18), number, Unit.CELSIUS),
    reading("system_temperature", INSTALLER, read(352), number),  # scale not given
    status("temperature_status", EXTRA, read(155), normal=1, notice=2, warning=3),
    reading("power_consumption", EXTRA, read(358), number, Unit.WATTS),
    *fans(1),
    reading("serial_number", INSTALLER, read(353, private=True), _serial_number),
    reading_or_info(reading("firmware", INSTALLER, read(122))),
    reading("lan_firmware", INSTALLER, read(357)),
    reading("rs232_version", INSTALLER, read(152)),
    # Neither is the name under which the unit is sold.
    status("model_class", INSTALLER, read(151), **_CLASSES),
    reading("regulatory_model", INSTALLER, read(151, 3)),
    reading("info_string", INSTALLER, INFO, parse_info),
    reading("native_resolution", INSTALLER, read(150, 2)),
    reading("source_name", INSTALLER, read(150, 3)),
    reading("source_resolution", INSTALLER, read(150, 4)),
    reading("signal_format", INSTALLER, read(150, 5)),
    reading("pixel_clock", INSTALLER, read(150, 6)),
    reading("horizontal_refresh", INSTALLER, read(150, 7)),
    reading("vertical_refresh", INSTALLER, read(150, 8)),
    reading("refresh_rate", INSTALLER, read(150, 19)),
    reading("color_depth", INSTALLER, read(156)),
    reading("color_format", INSTALLER, read(157)),
    reading("pip_source_name", INSTALLER, read(150, 9)),
    reading("pip_resolution", INSTALLER, read(150, 10)),
    reading("pip_signal_format", INSTALLER, read(150, 11)),
    reading("pip_pixel_clock", INSTALLER, read(150, 12)),
    reading("pip_horizontal_refresh", INSTALLER, read(150, 13)),
    reading("pip_vertical_refresh", INSTALLER, read(150, 14)),
)
