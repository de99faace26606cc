"""The Optoma lists and models, as differences from the spec's table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..vocabulary.messages import Request
from ..vocabulary.profile import Profile, table
from ..vocabulary.settings import Level, Setting, Unit
from . import color, security
from .audio import AUDIO
from .codec import number, once, read
from .geometry import GEOMETRY
from .info import choice_or_info
from .inputs import INPUTS, SIGNAL_FLAG, SOURCES
from .keys import KEYS
from .lens import LENS, UPPER_MEMORY, lens_position
from .light import LIGHT
from .menu import MENU
from .network import NETWORK
from .picture import PICTURE, TEST_PATTERNS
from .power import POWER
from .resets import RESETS
from .rows import (
    EVERYDAY,
    EXTRA,
    INSTALLER,
    Options,
    action,
    choice,
    flag,
    guarded,
    level,
    levels,
    reading,
    toggle,
    whole,
)
from .setup import SETUP, STANDBY_MODES, standby_mode
from .status import STATUS, fans
from .three_d import THREE_D

_SPEC = table(
    INPUTS,
    LIGHT,
    AUDIO,
    PICTURE,
    color.COLOR,
    color.COLOR_MATCH,
    color.CMS,
    THREE_D,
    GEOMETRY,
    LENS,
    UPPER_MEMORY,
    MENU,
    SETUP,
    security.SECURITY,
    NETWORK,
    STATUS,
)
_LEVELS = {key: row for key, row in _SPEC.items() if isinstance(row, Level)}


def _profile(
    *changes: Setting, without: Iterable[str] = (), keys: Mapping[str, Request] = KEYS
) -> Profile:
    settings = table(_SPEC.values(), changes, without=without)
    return Profile(power=POWER, gap=0.22, settings=settings, keys=keys, resets=RESETS)


def _ranged(minimum: int, maximum: int, *keys: str) -> list[Level]:
    """Return the spec's levels with another range."""
    return [replace(_LEVELS[key], minimum=minimum, maximum=maximum) for key in keys]


def _keys(rows: Iterable[Setting]) -> list[str]:
    return [row.key for row in rows]


def _less[T](options: Mapping[str, T], *slugs: str) -> dict[str, T]:
    return {slug: value for slug, value in options.items() if slug not in slugs}


_INVERTED_SYNC = toggle("three_d_sync_invert", EXTRA, 231, on=0, off=1)

# Models of 2013 each have their own numbers. These are the HD25's.
_HD25_SOURCES: Options = {
    "hdmi_1": (1, 4),
    "hdmi_2": (15, 5),
    "vga_1": (5, 1),
    "vga_2": (6, 2),
    "vga_1_component": (8,),
    "vga_2_component": (13,),
    "composite": (10, 3),
    "no_signal": (None, 0),
}
_HD25_ASPECT_RATIOS: Options = {
    "auto": (7, 4),
    "4_3": (1, 0),
    "16_9": (2, 1),
    "letterbox": (5, 2),
    "native": (6, 3),
}
_HD25_TEMPERATURES: Options = {"warm": (1, 0), "standard": (2, 1), "cold": (3, 2)}

_LIST_2013 = _profile(
    choice("source", EVERYDAY, 12, _HD25_SOURCES, read(121)),
    SIGNAL_FLAG,
    choice("aspect_ratio", EVERYDAY, 60, _HD25_ASPECT_RATIOS, read(127)),
    choice("color_temperature", EVERYDAY, 36, _HD25_TEMPERATURES, read(128)),
    # The only mode whose number is known; the spec's names would mislead.
    choice("color_mode", EVERYDAY, 20, {"movie": 1}, read(123)),
    choice("dynamic_black_level", EXTRA, 191, levels(2)),
    choice("three_d_sync_type", EXTRA, 230, {"off": 0, "dlp_link": 1, "ir_vesa": 2}),
    standby_mode({"eco": 1, "active": 0}),
    _INVERTED_SYNC,
    replace(_SPEC["blank"], read=None),
    security.timer(""),
    *_ranged(-5, 5, "signal_frequency"),
    *_ranged(-5, 5, "signal_horizontal_position", "signal_vertical_position"),
    *_ranged(0, 10, "treble", "bass"),
    without=["color_temperature_kelvin", "dynamic_black", "three_d_mode"],
)

_HD36_SOURCES: Options = {
    "hdmi_1": (1, 5),
    "dvi": (2, 6),
    **_less(_HD25_SOURCES, "hdmi_1", "hdmi_2"),
    "s_video": (9, 4),
}

# Only its inputs are known to differ from the HD25's.
_HD36 = replace(
    _LIST_2013,
    settings=table(
        _LIST_2013.settings.values(),
        [choice("source", EVERYDAY, 12, _HD36_SOURCES, read(121))],
    ),
)

_SOURCES_2016: Options = {**_less(SOURCES, "hdmi_3"), "dongle": SOURCES["hdmi_3"]}
# The second picture is chosen with the main source's numbers.
_PIP_SOURCES_2016: Options = {
    **_less(_SOURCES_2016, "multimedia", "smart_tv", "sd_card"),
    "sdi_3g": (22, 17),
}
_FILTER_HOURS = {"off": 0, **{f"hours_{n}": n for n in (300, 500, 800, 1000)}}
_PATTERNS_2016 = _less(TEST_PATTERNS, "green_grid") | {"white_grid": 3}

_LIST_2016 = _profile(
    choice_or_info(choice("source", EVERYDAY, 12, _SOURCES_2016, read(121))),
    choice("pip_source", INSTALLER, 305, _PIP_SOURCES_2016, read(131)),
    choice("color_temperature", EVERYDAY, 36, color.KELVINS, read(128)),
    choice("filter_reminder", INSTALLER, 322, _FILTER_HOURS),
    choice("test_pattern", INSTALLER, 195, _PATTERNS_2016),
    toggle("three_d_mode", INSTALLER, 230, on=5),
    action("three_d_mode_auto", INSTALLER, 230, 4),
    toggle("standby_vga_out", INSTALLER, 309),
    guarded(toggle("standby_lan", INSTALLER, 450)),
    replace(_LEVELS["sleep_timer"], step=10),
    *_ranged(0, 100, "brightness", "contrast", "saturation", "tint"),
    *_ranged(0, 10, "sharpness", "digital_zoom"),
    *_ranged(0, 15, "volume"),
    *_ranged(0, 30, "microphone_volume"),
    *_ranged(0, 120, "auto_power_off"),
    *_ranged(-99, 99, *_keys(color.MATCH_HUE)),
    *_ranged(0, 199, *_keys(color.MATCH_SATURATION)),
    *_ranged(1, 199, *_keys(color.MATCH_GAIN)),
    without=[
        "color_temperature_kelvin",
        "dynamic_black_level",
        "vga_out",
        "wlan",
        *_keys(color.CMS),
    ],
    keys=_less(KEYS, "horizontal_keystone_plus")
    | {"power_off": once(140, 50), "geometry": once(140, 68)},
)

_LIST_2019 = _profile(
    replace(_SPEC["light_power_level"], tier=EXTRA),
    replace(_SPEC["three_d_mode"], tier=EXTRA),
    replace(_SPEC["three_d_sync_type"], tier=INSTALLER),
    # Three pages of the list give three different read codes for eco.
    standby_mode(STANDBY_MODES),
    security.timer(""),
    *_ranged(0, 100, "brightness", "contrast", "saturation", "tint"),
    *_ranged(0, 100, "red_gain", "green_gain", "blue_gain"),
    *_ranged(0, 100, "red_offset", "green_offset", "blue_offset"),
    *_ranged(0, 100, "horizontal_image_shift", "vertical_image_shift"),
    *_ranged(0, 100, "horizontal_arc", "vertical_arc"),
    *_ranged(0, 40, "horizontal_keystone", "vertical_keystone"),
    *_ranged(50, 400, "horizontal_zoom", "vertical_zoom"),
    *_ranged(0, 10, "brilliant_color"),
    *_ranged(0, 254, *_keys(color.COLOR_MATCH)),
    lens_position(5),
    without=[
        "light_power",
        "dynamic_black_level",
        *_keys(color.CMS),
        *_keys(UPPER_MEMORY),
    ],
)

_ML_TEMPERATURES: Options = {"warm": (4, 3), "standard": (1, 2), "cold": (3, 5)}

_ML1050STI = _profile(
    choice("color_temperature", EVERYDAY, 36, _ML_TEMPERATURES, read(128)),
    level("digital_zoom", EXTRA, 62, 0, 6, read(543, 9)),
    flag("signal_present", EVERYDAY, read(150, 23)),
    reading("operating_hours", EXTRA, read(150, 21), whole, Unit.HOURS),
    reading("temperature", EVERYDAY, read(352), number, Unit.CELSIUS),
    *fans(0),
    *_ranged(0, 10, "brightness", "contrast"),
    without=["color_temperature_kelvin"],
)

_UHZ_STANDBY_MODES: Options = {**STANDBY_MODES, "communication": (3, 3, 2)}

_UHZ68LV = _profile(
    # It has the source's own read. A second slow one would delay each try in warm-up.
    replace(_SPEC["source"], fallbacks=()),
    SIGNAL_FLAG,
    _INVERTED_SYNC,
    replace(_SPEC["dynamic_black_level"], tier=EXTRA),
    standby_mode(_UHZ_STANDBY_MODES, read(150, 16)),
    without=[
        "dynamic_black",
        "light_power_level",
        # It refuses or ignores these reads.
        "lan_firmware",
        "system_temperature",
        "three_d_output",
    ],
)

PROFILES: dict[str, Profile] = {
    "generic": _profile(),
    "list_2013": _LIST_2013,
    "list_2016": _LIST_2016,
    "list_2019": _LIST_2019,
    "hd36": _HD36,
    "ml1050sti": _ML1050STI,
    "uhz68lv": _UHZ68LV,
}
