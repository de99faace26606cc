"""BenQ's picture settings. Most are refused while there is no signal."""

from functools import partial

from ..vocabulary.settings import Action, Level, Toggle
from .requests import once, read, write
from .rows import (
    EVERYDAY,
    EXTRA,
    INSTALLER,
    choice,
    info,
    level,
    number,
    stepped,
    toggle,
)

_LAMP_MODES = {
    "normal": "lnor",
    "eco": "eco",
    "dynamic": "seco",
    "smart_eco_2": "seco2",
    "smart_eco_3": "seco3",
    "dimming": "dimming",
    "custom": "custom",
}
_COLOR_MODES = {
    "bright": "bright",
    "movie": "cine",
    "bright_cinema": "brightcine",
    "digital_cinema": "d.cinema dci-p3",
    "filmmaker": "filmmaker",
    "filmmaker_hdr": "filmmakerhdr",
    "ai_cinema": "aicine",
    "ai_cinema_hdr": "hdraicine",
    "vivid": "vivid",
    "living_room": "livingroom",
    "game": "game",
    "sport": "sport",
    "football": "football",
    "standard": "std",
    "dynamic": "dynamic",
    "presentation": "preset",
    "srgb": "srgb",
    "silence": "silence",
    "user": "user1 user",
    "user_2": "user2",
    "isf_day": "isfday",
    "isf_night": "isfnight",
    "three_d": "threed",
    "hdr": "hdr10 hdr",
    "hdr10_plus": "hdr+",
    "hlg": "hlg",
}
_COLOR_TEMPERATURES = {
    "warmer": "warmer",
    "warm": "warm",
    "standard": "normal",
    "cool": "cool",
    "cooler": "cooler",
    "native": "native",
}
_ASPECT_RATIOS = {
    "auto": "auto",
    "4_3": "4:3",
    "16_9": "16:9",
    "16_10": "16:10",
    "native": "real",
    "letterbox": "lbox",
    "wide": "wide",
    "anamorphic": "anam",
    "2_35_1": "2.35",
    "2_4_1": "2.4 2.4:1",
}
_HDR = {"auto": "auto", "off": "sdr", "hdr10": "hdr", "hlg": "hlg"}
_THREE_D_FORMATS = {
    "off": "off",
    "auto": "auto",
    "top_and_bottom": "tb",
    "frame_sequential": "fs",
    "frame_packing": "fp",
    "side_by_side": "sbs",
}
_PROJECTIONS = {
    "front": "ft",
    "rear": "re",
    "front_ceiling": "fc",
    "rear_ceiling": "rc",
}

# No source gives a range for light power, tint, white balance or keystone, so those are
# estimates.
PICTURE = (
    toggle("blank", EVERYDAY, "blank"),
    toggle("freeze", EVERYDAY, "freeze"),
    choice("lamp_mode", EVERYDAY, "lampm", _LAMP_MODES),
    Level(
        key="light_power_level",
        tier=INSTALLER,
        read=read("lampcustom"),
        parse=number,
        minimum=0,
        maximum=100,
        write=partial(write, "lampcustom"),
    ),
    choice("color_mode", EVERYDAY, "appmod", _COLOR_MODES),
    choice("color_temperature", EVERYDAY, "ct", _COLOR_TEMPERATURES),
    level("brightness", EVERYDAY, "bri", 0, 100),
    level("contrast", EVERYDAY, "con", 0, 100),
    level("sharpness", EVERYDAY, "sharp", 0, 20),
    level("saturation", EXTRA, "color", 0, 20),
    level("tint", EXTRA, "tint", 0, 100),
    stepped("red_gain", EXTRA, "RGain", 0, 200),
    stepped("green_gain", EXTRA, "GGain", 0, 200),
    stepped("blue_gain", EXTRA, "BGain", 0, 200),
    stepped("red_offset", EXTRA, "ROffset", 0, 511),
    stepped("green_offset", EXTRA, "GOffset", 0, 511),
    stepped("blue_offset", EXTRA, "BOffset", 0, 511),
    info("gamma_value", "gamma"),
    choice("hdr", EXTRA, "hdr", _HDR),
    level("hdr_brightness", EXTRA, "hdrbri", -2, 2),
    toggle("brilliant_color_mode", EXTRA, "bc"),
    choice("three_d_format", EXTRA, "3d", _THREE_D_FORMATS),
    # It shares its command with the format, so it has no read.
    Toggle(
        key="three_d_sync_invert",
        tier=EXTRA,
        on=write("3d", "iv"),
        off=write("3d", "da"),
    ),
    choice("aspect_ratio", EVERYDAY, "asp", _ASPECT_RATIOS),
    choice("projection", EVERYDAY, "pp", _PROJECTIONS),
    stepped("vertical_keystone", EVERYDAY, "vkeystone", -40, 40),
    stepped("horizontal_keystone", EXTRA, "hkeystone", -40, 40),
    Action(key="digital_zoom_in", tier=EXTRA, request=once("zoomI")),
    Action(key="digital_zoom_out", tier=EXTRA, request=once("zoomO")),
    Action(key="resync", tier=EVERYDAY, request=once("auto")),
)
