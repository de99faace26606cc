"""ViewSonic's white balance and colour management."""

from .rows import EVERYDAY, EXTRA, INSTALLER, choice, stepped

_TEMPERATURES = {"5500k": 0, "6500k": 1, "7500k": 2, "8500k": 3, "9500k": 4}
_PRIMARIES = {"red": 0, "green": 1, "blue": 2, "cyan": 3, "magenta": 4, "yellow": 5}

COLOR = (
    choice("color_temperature", EVERYDAY, 0x1208, _TEMPERATURES),
    stepped("red_gain", INSTALLER, 0x123B, 0, 100, via=(0x123A, 0)),
    stepped("green_gain", INSTALLER, 0x123C, 0, 100, via=(0x123A, 1)),
    stepped("blue_gain", INSTALLER, 0x123D, 0, 100, via=(0x123A, 2)),
    stepped("red_offset", INSTALLER, 0x123F, -50, 50, via=(0x123E, 0)),
    stepped("green_offset", INSTALLER, 0x1240, -50, 50, via=(0x123E, 1)),
    stepped("blue_offset", INSTALLER, 0x1241, -50, 50, via=(0x123E, 2)),
    choice("cms_selected_color", INSTALLER, 0x1210, _PRIMARIES),
    stepped("hue", INSTALLER, 0x1211, -50, 50),
    stepped("saturation", EXTRA, 0x1212, 0, 100),
    stepped("gain", INSTALLER, 0x1213, 0, 100),
)
