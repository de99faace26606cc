"""Epson's picture, light and sound settings."""

from dataclasses import replace

from ..vocabulary.messages import Request
from ..vocabulary.settings import Choice, Level, Toggle
from .levels import level, or_by_steps, unscaled, white_balance
from .requests import read, write
from .rows import EVERYDAY, EXTRA, choice, toggle
from .values import code, last_code

COLOR_MODE = choice(
    "color_mode",
    EVERYDAY,
    "CMODE",
    {
        "dynamic": 0x06,
        "natural": 0x07,
        "bright_cinema": 0x0C,
        "movie": 0x15,
        "vivid": 0x23,
        "digital_cinema": 0x22,
        "black_and_white_cinema": 0x20,
        "three_d_cinema": 0x17,
        "three_d_dynamic": 0x18,
        "game": 0x0D,
        "thx": 0x13,
        "three_d_thx": 0x19,
        "adobe_rgb": 0x21,
        "xv_color": 0x0B,
        "auto": 0x00,
        "srgb": 0x01,
        "presentation": 0x04,
        "theatre": 0x05,
        "sport": 0x08,
        "blackboard": 0x11,
        "photo": 0x14,
    },
)
_ASPECTS = {
    "auto": 0x30,
    "normal": 0x00,
    "4_3": 0x10,
    "16_9": 0x20,
    "full": 0x40,
    "zoom": 0x50,
    "native": 0x60,
    "wide": 0x70,
    "anamorphic": 0x80,
    "horizontal_squeeze": 0x90,
}
# In Auto, the shape that the unit has chosen comes before Auto's own code.
ASPECT = replace(choice("aspect_ratio", EVERYDAY, "ASPECT", _ASPECTS), parse=last_code)

_LAMP_MODES = {
    "normal": 0x00,
    "eco": 0x01,
    "medium": 0x02,
    "extended": 0x04,
    "custom": 0x05,
}
LAMP_MODE = replace(
    choice("lamp_mode", EVERYDAY, "LUMINANCE", _LAMP_MODES), optional=True
)
LIGHT_LEVEL = replace(
    level("light_power_level", EVERYDAY, "LUMLEVEL", 0, 100),
    only_in=(LAMP_MODE.key, "custom"),
)
VOLUME = replace(or_by_steps(level("volume", EVERYDAY, "VOL", 0, 20)), optional=True)
FREEZE = toggle("freeze", EVERYDAY, "FREEZE")

COMMON = (
    toggle("blank", EVERYDAY, "MUTE"),  # it silences the sound too
    toggle("flip_horizontal", EXTRA, "HREVERSE"),
    toggle("flip_vertical", EXTRA, "VREVERSE"),
)
KEYSTONE = (
    level("vertical_keystone", EVERYDAY, "VKEYSTONE", -30, 30),
    level("horizontal_keystone", EXTRA, "HKEYSTONE", -30, 30),
)

# Newer menus count these from 0, and older ones around it.
LEVELS_FROM_ZERO = (
    level("brightness", EVERYDAY, "BRIGHT", 0, 100),
    level("contrast", EVERYDAY, "CONTRAST", 0, 100),
    level("saturation", EXTRA, "DENSITY", 0, 100),
    level("tint", EXTRA, "TINT", 0, 100),
    level("color_temperature_level", EVERYDAY, "CTEMP", 0, 13),
    *white_balance(0, 100),
)
LEVELS_AROUND_ZERO = (
    level("brightness", EVERYDAY, "BRIGHT", -24, 24),
    level("contrast", EVERYDAY, "CONTRAST", -24, 24),
    level("saturation", EXTRA, "DENSITY", -32, 32),
    level("tint", EXTRA, "TINT", -32, 32),
    level("color_temperature_level", EVERYDAY, "CTEMP", 0, 9),
    *white_balance(-24, 24),
)


def sharpness(part: str = "") -> Level:
    """Build the sharpness. Older units have several, and `00` is the plain one."""
    return level("sharpness", EVERYDAY, "SHARP", 0, 20, part)


def hdr(hdr10: int, *, numbered: bool = False) -> Choice:
    """Build the dynamic range. The code for HDR10 differs by model.

    The 5040UB has four `numbered` modes in its place.
    """
    options = {"auto": 0x00, "off": 0x01, "hdr10": hdr10, "hlg": 0x30}
    if numbered:
        options |= {f"hdr_mode_{mode}": mode + 1 for mode in range(1, 5)}
    row = choice("hdr", EXTRA, "DYNRANGE", options)
    return replace(row, codes={**row.codes, "hdr10": (0x20, 0x21)})


OVERSCAN = choice(
    "overscan_mode",
    EXTRA,
    "OVSCAN",
    {"off": 0x00, "4_percent": 0x02, "8_percent": 0x04, "auto": 0xA0},
)
AUTO_IRIS = choice("auto_iris", EXTRA, "IRIS", {"off": 0, "normal": 1, "high": 2})
ENHANCEMENT_4K = Toggle(
    key="enhancement_4k",
    tier=EXTRA,
    read=read("4KENHANCE"),
    parse=code,
    on=write("4KENHANCE 01"),
    off=write("4KENHANCE 00"),
)
PROCESSING = (
    choice(
        "frame_interpolation",
        EXTRA,
        "MCFI",
        {"off": 0, "low": 1, "normal": 2, "high": 3},
    ),
    choice("image_processing", EXTRA, "IMGPROC", {"fine": 1, "fast": 2}),
    choice(
        "image_preset",
        EXTRA,
        "IMGPRESET",
        {"off": 0, **{f"preset_{n}": n for n in range(1, 6)}},
    ),
)
_GAMMAS = {
    "plus_2": 0x20,
    "plus_1": 0x21,
    "zero": 0x22,
    "minus_1": 0x23,
    "minus_2": 0x24,
    "user": 0xF0,
}
TONE = (
    choice("gamma", EXTRA, "GAMMA", _GAMMAS),
    choice("color_space", EXTRA, "CLRSPACE", {"auto": 0, "bt_709": 1, "bt_2020": 2}),
    unscaled("hdr10_level", EXTRA, "HDRPQ", 1, 16),
    unscaled("hlg_level", EXTRA, "HDRHLG", 1, 16),
)


def _write_format(code: int) -> Request:
    return write(f"3DIMENSION 03 {code:02X}")


_FORMATS = {"auto": 0, "off": 1, "side_by_side": 2, "top_and_bottom": 3}
THREE_D = (
    Toggle(
        key="three_d_mode",
        tier=EXTRA,
        read=read("3DIMENSION", "01"),
        parse=last_code,  # nobody has recorded whether the reply repeats the 01
        on=write("3DIMENSION 01 01"),
        off=write("3DIMENSION 01 00"),
    ),
    Choice(
        key="three_d_format",
        tier=EXTRA,
        writes={slug: _write_format(code) for slug, code in _FORMATS.items()},
        write_code=_write_format,
        comes_with=("three_d_mode",),
    ),
)
