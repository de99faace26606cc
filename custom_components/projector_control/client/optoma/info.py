"""The reply to `150 1`: five fields without separators, numbered in their own way."""

from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

from ..vocabulary.settings import NO_SIGNAL, Choice, Flag, Reading
from .codec import read
from .rows import truth, whole, with_fallback, words

INFO = read(150)

# The widths of power, hours, source, firmware and colour mode, by the reply's length.
_WIDTHS = {
    14: (1, 5, 2, 4, 2),
    13: (1, 5, 2, 3, 2),
    12: (1, 4, 2, 4, 1),
    11: (1, 4, 1, 4, 1),
}
_SOURCES = {
    0: NO_SIGNAL,
    1: "dvi",
    2: "vga_1",
    3: "vga_2",
    4: "s_video",
    5: "composite",
    6: "bnc",
    7: "hdmi_1",
    8: "hdmi_2",
    9: "wireless",
    10: "component",
    11: "usb_reader",
    12: "network_display",
    13: "usb_display",
    14: "hdmi_3",
    15: "displayport",
    16: "hdbaset",
    17: "multimedia",
    20: "smart_tv",
}
_COLOR_MODES = {
    0: "none",
    1: "presentation",
    2: "bright",
    3: "movie",
    4: "srgb",
    5: "user",
    6: "user_2",
    7: "blackboard",
    8: "classroom",
    9: "three_d",
    10: "dicom",
    11: "film",
    12: "game",
    13: "movie",
    14: "vivid",
    15: "isf_day",
    16: "isf_night",
    17: "isf_3d",
    18: "high_speed_2d",
    19: "blending",
    20: "sport",
    21: "hdr",
    22: "hdr_sim",
    23: "super_bright",
    24: "voice_assistant_user",
    28: "eco",
}
# The length tells the generation. The two shortest forms are numbered by model.
_NAMES = {
    14: (_SOURCES, _COLOR_MODES),
    13: (_SOURCES, _COLOR_MODES | {18: "blending"}),
}
# Options that the reply gives under another option's name.
_REPORTED_AS = {
    "dvi_a": "dvi",
    "dongle": "hdmi_3",
    "sd_card": "smart_tv",
    "reference": "srgb",
    "user_3d": "user_2",
}


def parse_info(data: bytes) -> dict[str, int | str]:
    """Return the fields by name. A code with no known name stays a number."""
    if (widths := _WIDTHS.get(len(data))) is None:
        raise ValueError("the reply has no known length")
    power, hours, source, firmware, mode = (
        data[start:end] for start, end in pairwise(accumulate(widths, initial=0))
    )
    if not truth(power):
        return {"power": "off"}  # the other fields are not valid in standby
    sources, modes = _NAMES.get(len(data), ({}, {}))
    return {
        "power": "on",
        "lamp_hours": whole(hours),
        "source": sources.get(whole(source), whole(source)),
        "firmware": words(firmware),
        "color_mode": modes.get(whole(mode), whole(mode)),
    }


def _field(key: str, data: bytes) -> int | str:
    if (value := parse_info(data).get(key)) is None:
        raise ValueError("the unit is in standby")
    return value


def _option(key: str, data: bytes) -> int | str:
    if len(data) not in _NAMES:
        raise ValueError("the reply is numbered by model")
    return _field(key, data)


def reading_or_info(row: Reading) -> Reading:
    """Let a reading fall back on the field of the same name."""
    return with_fallback(row, replace(row, read=INFO, parse=partial(_field, row.key)))


def signal_or_info(row: Flag) -> Flag:
    """Let the signal fall back on the source's field, as the source itself does."""
    fallback = replace(
        row, read=INFO, parse=lambda data: _option("source", data) != NO_SIGNAL
    )
    return with_fallback(row, fallback)


def choice_or_info(row: Choice) -> Choice:
    """Let a choice's read fall back on the field of the same name."""
    fallback = Choice(
        key=row.key,
        tier=row.tier,
        read=INFO,
        parse=partial(_option, row.key),
        codes={slug: (_REPORTED_AS.get(slug, slug),) for slug in row.codes},
    )
    return with_fallback(row, fallback)
