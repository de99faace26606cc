"""Where the LSC catalog departs from the vendor's table.

No vendor document confirms the rows that it adds, and some of their opcodes mean
something else to the vendor, so all of those are doubtful.
"""

from dataclasses import replace

from ..toolkit.binary import unsigned
from ..vocabulary.settings import Setting, UnknownCodeError
from .picture import LAMP_MODES
from .rows import EVERYDAY, EXTRA, choice, level, stepped, toggle

_AUTO = 2  # high altitude's third state
_TIMERS = {"off": 0, "timer_1": 1, "timer_2": 2, "timer_3": 3}
_ASPECT_RATIOS = {
    "auto": 0,
    "4_3": 1,
    "16_9": 2,
    "16_10": 3,
    "panorama": 4,
    "2_35_1": 5,
    "2_35_2": 6,
    "native": 7,
}
_TEMPERATURES = {
    "6500k": 0,
    "7000k": 1,
    "7500k": 2,
    "9000k": 3,
    "9300k": 4,
    "user": 5,
    "user_2": 6,
    "user_3": 7,
    "user_4": 8,
}

_ROWS: tuple[Setting, ...] = (
    choice("high_altitude_mode", EXTRA, 0x110C, {"off": 0, "on": 1, "auto": _AUTO}),
    choice("presentation_timer", EXTRA, 0x1115, _TIMERS),
    # The catalog gives no ranges.
    level("contrast", EXTRA, 0x1120, 0, 100),
    level("brightness", EXTRA, 0x1121, 0, 100),
    stepped("red_gain", EXTRA, 0x1122, 0, 100, down=2),
    stepped("green_gain", EXTRA, 0x1123, 0, 100, down=2),
    stepped("blue_gain", EXTRA, 0x1124, 0, 100, down=2),
    level("sharpness", EXTRA, 0x1125, 0, 31),
    stepped("lens_zoom", EXTRA, 0x1126, 0, 100, down=2),
    stepped("lens_focus", EXTRA, 0x1127, 0, 100, down=2),
    choice("aspect_ratio", EXTRA, 0x1130, _ASPECT_RATIOS),
    choice("dde_mode", EXTRA, 0x1131, {"film": 0, "video": 1, "standard": 2}),
    choice("color_temperature", EXTRA, 0x1132, _TEMPERATURES),
    choice("color_space", EXTRA, 0x1133, {"auto": 0, "rgb": 1, "yuv": 2}),
    toggle("skip_vga_1", EXTRA, 0x1303),
    toggle("skip_hdmi_1", EXTRA, 0x1304),
    toggle("skip_hdmi_2", EXTRA, 0x1305),
    toggle("skip_hdbaset", EXTRA, 0x1306),
    toggle("skip_usb_reader", EXTRA, 0x1307),
    toggle("skip_network_display", EXTRA, 0x1308),
    toggle("skip_usb_display", EXTRA, 0x1309),
    toggle("skip_input_9", EXTRA, 0x130A),
    toggle("skip_input_10", EXTRA, 0x130B),
    toggle("skip_input_11", EXTRA, 0x130C),
)

DOUBTFUL = tuple(replace(row, doubtful=True) for row in _ROWS)


def _altitude_is_on(data: bytes) -> bool:
    """Parse the switch, which is neither on nor off while the mode is auto."""
    if (code := unsigned(data)) == _AUTO:
        raise UnknownCodeError(code)
    return bool(code)


# To the catalog, 0B is only ever "full normal" and 02 is "eco extended". Of two names
# for one code, the first is shown unless the other was set.
_LAMP_MODES = {"normal": 0x00, "eco": 0x01, "eco_extended": 0x02}

# The vendor's rows, with the catalog's further values.
AMENDED = (
    choice("lamp_mode", EVERYDAY, 0x1110, _LAMP_MODES | LAMP_MODES | _LAMP_MODES),
    replace(toggle("high_altitude", EXTRA, 0x110C), parse=_altitude_is_on),
)

# The vendor's rows for 11 27, 11 31 and 11 33.
COLLIDING = ("osd_messages", "horizontal_keystone", "overscan")
