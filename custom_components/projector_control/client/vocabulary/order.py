"""The order in which a unit needs its settings.

A unit keeps most settings for each source and picture mode, and choosing one brings its
own values back. So a setting goes after all that could overwrite it, or give it another
meaning.
"""

from enum import IntEnum, auto

from .settings import HIDING_KEYS, SOURCE, Level, Setting


class Rank(IntEnum):
    """A setting's place in that order."""

    INPUT = auto()
    SIGNAL_FORMAT = auto()  # how the signal is taken decides which modes there are
    MEMORY = auto()  # it recalls a picture mode, and all that follows
    PICTURE_MODE = auto()
    PRESET = auto()  # it is kept for each picture mode, and sets or locks other modes
    MODE = auto()  # any other choice or switch, such as the lamp mode
    LEVEL = auto()  # any other number
    WHITE_BALANCE = auto()  # kept for each colour temperature, which may be a level
    # It depends on no mode, and nothing depends on it. So it need not wait for one.
    INDEPENDENT = auto()


_PORTS = ("", "_2", "_3", "_4")
_KEYS = {
    Rank.INPUT: (SOURCE,),
    Rank.SIGNAL_FORMAT: (
        *("hdr", "three_d_mode", "three_d_format", "two_d_to_3d", "hdmi_format"),
        *(f"hdmi_signal_format{port}" for port in _PORTS),
    ),
    Rank.MEMORY: ("picture_memory", "lens_position", "isf_mode"),
    Rank.PICTURE_MODE: ("color_mode", "hdr_picture_mode", "hlg_picture_mode"),
    Rank.PRESET: ("image_preset", "image_processing", "fast_input"),
    Rank.WHITE_BALANCE: tuple(
        f"{color}_{part}"
        for color in ("red", "green", "blue")
        for part in ("gain", "offset")
    ),
    Rank.INDEPENDENT: ("volume", *HIDING_KEYS),
}
_RANKS = {key: rank for rank, keys in _KEYS.items() for key in keys}


def rank_of(setting: Setting) -> Rank:
    """Return a setting's place. One that the table does not name goes by its kind."""
    if not setting.is_adjustable:
        return Rank.INDEPENDENT
    return _RANKS.get(
        setting.key, Rank.LEVEL if isinstance(setting, Level) else Rank.MODE
    )
