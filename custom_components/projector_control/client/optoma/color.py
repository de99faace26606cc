"""Optoma's white balance and colour management."""

from ..vocabulary.settings import Level
from .codec import read
from .rows import EVERYDAY, EXTRA, INSTALLER, Options, choice, doubtful, level, toggle

_TEMPERATURES: Options = {
    "warm": (4, 3),
    "standard": (1, 0),
    "cool": (2, 1),
    "cold": (3, 2),
}
KELVINS: Options = {
    "5500k": (4, 1),
    "6500k": (1, 2),
    "7500k": (2, 4),
    "8300k": (3, 5),
    "9300k": 6,
    "native": (5, 7),
}
_GAMUTS = {
    "native": 1,
    "dlp_c": 2,
    "hdtv": 3,
    "ebu": 4,
    "smpte_c": 5,
    "adobe": 6,
    "rec2020": 7,
    "presentation": 8,
    "movie": 9,
    "game": 10,
}
_SPACES = {
    "auto": 1,
    "rgb": 2,
    "rgb_full": 2,
    "rgb_limited": 4,
    "yuv": 3,
    "rec709": 5,
    "rec601": 6,
}
_CHANNELS = {"normal": 1, "red": 2, "green": 3, "blue": 4}
_PRIMARIES = ("red", "green", "blue", "cyan", "yellow", "magenta")
_CMS_COLORS = {color: n for n, color in enumerate((*_PRIMARIES, "white"), 1)}
_MIXES = (
    *("red_of_red", "green_of_red", "blue_of_red"),
    *("green_of_green", "red_of_green", "blue_of_green"),
    *("blue_of_blue", "red_of_blue", "green_of_blue"),
    *("red_of_white", "green_of_white", "blue_of_white"),
)

COLOR = (
    level("saturation", EXTRA, 45, -50, 50),
    level("tint", EXTRA, 44, -50, 50),
    level("brilliant_color", EXTRA, 34, 1, 10),
    # One command, whose numbers have other names and read codes on some models.
    choice("color_temperature", EVERYDAY, 36, _TEMPERATURES, read(128)),
    choice("color_temperature_kelvin", INSTALLER, 36, KELVINS, read(128)),
    choice("color_gamut", INSTALLER, 211, _GAMUTS),
    choice("color_space", INSTALLER, 37, _SPACES),
    choice("rgb_channel", INSTALLER, 508, _CHANNELS),
    level("red_gain", INSTALLER, 24, -50, 50),
    level("green_gain", INSTALLER, 25, -50, 50),
    level("blue_gain", INSTALLER, 26, -50, 50),
    level("red_offset", INSTALLER, 27, -50, 50),
    level("green_offset", INSTALLER, 28, -50, 50),
    level("blue_offset", INSTALLER, 29, -50, 50),
    choice("cms_selected_color", INSTALLER, 212, _CMS_COLORS),
    level("cms_selected_x_offset", INSTALLER, 213, -50, 50),
    level("cms_selected_y_offset", INSTALLER, 214, -50, 50),
    level("cms_selected_brightness", INSTALLER, 217, -50, 50),
    toggle("color_mix", INSTALLER, 410),
    toggle("color_mix_auto_test_pattern", INSTALLER, 411),
    # The spec gives both 0 to 1000 and -50 to 50, so either can be sent.
    *(
        doubtful(level(f"color_mix_{mix}", INSTALLER, command, -50, 1000))
        for command, mix in enumerate(_MIXES, 412)
    ),
    choice("color_wheel_speed", INSTALLER, 547, {"x2": 1, "x3": 2}),
    level("color_wheel_index_2x", INSTALLER, 553, 0, 248, read(559, 2)),
)


def _each(key: str, colors: tuple[str, ...], first: int) -> list[Level]:
    """Build a level for each colour, on consecutive commands."""
    return [
        level(key.format(color), INSTALLER, command, -50, 50)
        for command, color in enumerate(colors, first)
    ]


MATCH_HUE = _each("color_match_{}_hue", _PRIMARIES, 327)
MATCH_SATURATION = _each("color_match_{}_saturation", _PRIMARIES, 333)
MATCH_GAIN = (
    *_each("color_match_{}_gain", _PRIMARIES, 339),
    *_each("color_match_white_{}", ("red", "green", "blue"), 345),
)
COLOR_MATCH = (*MATCH_HUE, *MATCH_SATURATION, *MATCH_GAIN)

# The same commands, as models with a colour management system name them.
CMS = (
    *_each("cms_{}_y_offset", _PRIMARIES, 327),
    *_each("cms_{}_x_offset", ("red", "green", "blue", "cyan"), 333),
    # The spec prints cyan's command for yellow; this one follows the pattern.
    doubtful(level("cms_yellow_x_offset", INSTALLER, 337, -50, 50)),
    level("cms_magenta_x_offset", INSTALLER, 338, -50, 50),
    *_each("cms_{}_brightness", _PRIMARIES, 339),
    level("cms_white_x_offset", INSTALLER, 345, -50, 50),
    level("cms_white_y_offset", INSTALLER, 346, -50, 50),
    level("cms_white_brightness", INSTALLER, 347, -50, 50),
)
