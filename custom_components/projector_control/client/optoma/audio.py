"""Optoma's sound."""

from dataclasses import replace

from .codec import read
from .keys import KEYS
from .rows import EVERYDAY, EXTRA, INSTALLER, choice, level, toggle, with_fallback

_INPUTS = {
    "default": 0,
    "audio_1": 1,
    "rca": 2,
    "audio_2": 3,
    "audio_3": 4,
    "audio_4": 5,
    "hdmi_1": 6,
    "hdmi_2": 7,
    "audio_5_displayport": 8,
    "displayport": 9,
}

AUDIO = (
    # Few models answer the read; the keys work without knowing the level.
    replace(
        level("volume", EVERYDAY, 81, 0, 10, read(120)),
        up=KEYS["volume_up"],
        down=KEYS["volume_down"],
    ),
    with_fallback(toggle("mute", EVERYDAY, 3, read(356)), toggle("mute", EVERYDAY, 80)),
    toggle("audio_mute_menu", INSTALLER, 80, read(356)),  # the menu's twin of mute
    toggle("internal_speaker", EXTRA, 310),
    choice("audio_input", INSTALLER, 89, _INPUTS),
    toggle("microphone", INSTALLER, 562),
    level("microphone_volume", INSTALLER, 93, 0, 10),
    toggle("standby_audio_out", INSTALLER, 510),
    toggle("srs", INSTALLER, 94),
    level("treble", INSTALLER, 95, -10, 10),
    level("bass", INSTALLER, 96, -10, 10),
)
