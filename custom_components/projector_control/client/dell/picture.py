"""Dell's picture and colour settings."""

from .codec import once, write
from .rows import (
    EVERYDAY,
    EXTRA,
    INSTALLER,
    action,
    choice,
    cycled,
    level,
    reading,
    selector,
    toggle,
)

_COLOR_MODES = {"presentation": 0, "bright": 1, "movie": 2, "srgb": 3, "user": 4}
_LAMP_MODES = {"normal": 0x2B, "eco": 0x2A}

PICTURE = (
    selector("lamp_mode", EVERYDAY, _LAMP_MODES),
    toggle("blank", EVERYDAY, once(0x0F), write(0x64), 0x65),
    level("brightness", EVERYDAY, 0x35, 0x36, 0, 100),
    action("color_mode_next", EXTRA, 0x10),
)

FREEZE = toggle("freeze", EVERYDAY, once(0x0E), write(0x62))

LATER_PICTURE = (
    cycled("color_mode", EVERYDAY, 0x10, 0x42, _COLOR_MODES),
    level("contrast", EVERYDAY, 0x37, 0x38, 0, 100),
    level("saturation", EXTRA, 0x3B, 0x3C, 0, 100),
    level("sharpness", EVERYDAY, 0x3D, 0x3E, 0, 31),
    # No document names 1 and 2, so they are shown but never written.
    choice(
        "color_temperature",
        EVERYDAY,
        0x39,
        0x3A,
        {"high": 3, "user": 4},
        read_only={"low": 1, "mid": 2},
    ),
)

PICTURE_S518WL = (
    selector(
        "lamp_mode",
        EVERYDAY,
        _LAMP_MODES | {"dynamic": 0x70, "extreme_dimming": 0x71},
        0x83,
        {"eco": 0, "normal": 1, "dynamic": 2, "extreme_dimming": 3},
    ),
    FREEZE,
    level("white_intensity", EXTRA, 0x45, 0x46, 0, 10),
    choice("color_space", INSTALLER, 0x43, 0x44, {"rgb": 1, "ycbcr": 2, "ypbpr": 3}),
    reading("tint_value", INSTALLER, 0x41),  # the code that writes it is unknown
)
