"""Epson's profiles. `generic` has every row, and shows those that the unit answers.

The others exist because a code or a level's scale means something else there.
"""

from collections.abc import Mapping
from dataclasses import replace

from ..vocabulary.errors import RefusedError
from ..vocabulary.messages import Request
from ..vocabulary.profile import Profile, table
from ..vocabulary.settings import Choice, Setting
from . import keys, picture
from .inputs import ALL_INPUTS, INPUT_1, INPUT_2, sources
from .listing import SOURCE_LIST, ListedInputs
from .memories import memories
from .picture import ASPECT, COLOR_MODE, LAMP_MODE, hdr, sharpness
from .power import POWER
from .resets import ALL_SETTINGS, AREAS, BAUD_RATES
from .rows import only
from .status import STATUS

_HDMI = ("hdmi_1", "hdmi_2")
_HOME_MODES = ("dynamic", "natural", "bright_cinema", "movie")
_HOME_ASPECTS = ("auto", "normal", "full", "zoom")
_THREE_D_MODES = ("three_d_cinema", "three_d_dynamic")
_TW7200_MODES = ("thx", *_THREE_D_MODES, "three_d_thx", "black_and_white_cinema")


def _profile(
    source: Choice,
    *rows: Setting,
    remote: Mapping[str, Request],
    resets: Mapping[str, Request],
    unlisted: tuple[str, ...] = (),
) -> Profile:
    return Profile(
        power=POWER,
        gap=0,  # the colon says when it is ready
        settings=table((source, SOURCE_LIST), rows, picture.COMMON, STATUS),
        keys=remote,
        resets={**resets, **BAUD_RATES},
        tailor=ListedInputs(unlisted),
        lists_inputs=SOURCE_LIST.read or False,
        refuses_everything=lambda: RefusedError("epson_refuses_everything"),
    )


def _or[S: Setting](row: S, fallback: S) -> S:
    return replace(row, fallbacks=(fallback,))


_GENERIC = _profile(
    sources(*ALL_INPUTS),
    COLOR_MODE,
    ASPECT,
    LAMP_MODE,
    picture.LIGHT_LEVEL,
    picture.VOLUME,
    picture.FREEZE,
    *picture.LEVELS_FROM_ZERO,
    _or(sharpness(), sharpness("00")),
    *picture.KEYSTONE,
    _or(hdr(0x20, numbered=True), replace(only(hdr(0x21), "hdr10"), read=None)),
    picture.OVERSCAN,
    picture.AUTO_IRIS,
    picture.ENHANCEMENT_4K,
    *picture.PROCESSING,
    *picture.TONE,
    *picture.THREE_D,
    # The models that are known to have memories are those that have these settings.
    *memories("hdr", "image_preset"),
    remote=keys.LS12000_KEYS | keys.BUSINESS_KEYS,
    resets=ALL_SETTINGS | AREAS,
)

_LS12000 = _profile(
    sources(*_HDMI),
    only(COLOR_MODE, *_HOME_MODES, "vivid", "black_and_white_cinema"),
    only(ASPECT, "auto", "full", "zoom", "native", "anamorphic", "horizontal_squeeze"),
    picture.LIGHT_LEVEL,
    *picture.LEVELS_FROM_ZERO,
    sharpness(),
    *picture.KEYSTONE,
    hdr(0x21),
    picture.OVERSCAN,
    *picture.PROCESSING,
    *picture.TONE,
    *memories(),
    remote=keys.LS12000_KEYS,
    resets=AREAS,
)

_TW9400 = _profile(
    sources(*_HDMI, "network_display", "wirelesshd", vga_1=INPUT_2),
    only(
        COLOR_MODE,
        *_HOME_MODES,
        "digital_cinema",
        "black_and_white_cinema",
        *_THREE_D_MODES,
    ),
    only(ASPECT, *_HOME_ASPECTS),
    only(LAMP_MODE, "normal", "eco", "medium"),
    *picture.LEVELS_FROM_ZERO,
    sharpness(),
    hdr(0x20, numbered=True),
    picture.OVERSCAN,
    picture.AUTO_IRIS,
    picture.ENHANCEMENT_4K,
    *picture.PROCESSING,
    *picture.THREE_D,
    *memories(),
    remote=keys.TW9400_KEYS,
    resets=AREAS,
    unlisted=("wirelesshd",),
)

_TW3200 = _profile(
    sources(
        *_HDMI, "composite", "s_video", "wirelesshd", component=INPUT_1, vga_1=INPUT_2
    ),
    only(COLOR_MODE, *_HOME_MODES, "xv_color", *_TW7200_MODES),
    only(ASPECT, *_HOME_ASPECTS, "wide"),
    only(LAMP_MODE, "normal", "eco"),
    picture.VOLUME,
    *picture.LEVELS_AROUND_ZERO,
    _or(sharpness("00"), sharpness()),
    *picture.THREE_D,
    remote=keys.TW3200_KEYS,
    resets=ALL_SETTINGS,
    unlisted=("wirelesshd",),
)

_BUSINESS = _profile(
    sources(*(slug for slug in ALL_INPUTS if slug != "wirelesshd")),
    only(
        COLOR_MODE,
        *("dynamic", "movie", "srgb", "presentation", "theatre"),
        *("sport", "blackboard", "photo"),
    ),
    only(ASPECT, *_HOME_ASPECTS, "4_3", "16_9", "native"),
    LAMP_MODE,
    picture.LIGHT_LEVEL,
    # Some take a volume but do not tell it, so any unit that has been on gets one.
    replace(picture.VOLUME, comes_with=("source", "volume")),
    picture.FREEZE,
    *picture.LEVELS_AROUND_ZERO,
    sharpness(),
    *picture.KEYSTONE,
    hdr(0x20),
    picture.OVERSCAN,
    picture.ENHANCEMENT_4K,
    *memories("hdr"),
    remote=keys.BUSINESS_KEYS,
    resets=ALL_SETTINGS | AREAS,
)

PROFILES = {
    "generic": _GENERIC,
    "ls12000": _LS12000,
    "tw9400": _TW9400,
    "tw3200": _TW3200,
    "business": _BUSINESS,
}
