"""ViewSonic's system menu, and its resets."""

from dataclasses import replace

from .codec import once
from .rows import EXTRA, INSTALLER, choice, level, toggle

_SPLASH_SCREENS = {"black": 0, "blue": 1, "default": 2, "user": 3, "off": 4}
_LANGUAGES = {
    "english": 0x00,
    "french": 0x01,
    "german": 0x02,
    "italian": 0x03,
    "spanish": 0x04,
    "russian": 0x05,
    "chinese_traditional": 0x06,
    "chinese_simplified": 0x07,
    "japanese": 0x08,
    "korean": 0x09,
    "swedish": 0x0A,
    "dutch": 0x0B,
    "turkish": 0x0C,
    "czech": 0x0D,
    "portuguese": 0x0E,
    "thai": 0x0F,
    "polish": 0x10,
    "finnish": 0x11,
    "arabic": 0x12,
    "indonesian": 0x13,
    "hindi": 0x14,
    "vietnamese": 0x15,
    "greek": 0x16,
}

SETUP = (
    toggle("high_altitude", EXTRA, 0x110C),
    toggle("quick_power_off", EXTRA, 0x110B),
    toggle("osd_messages", EXTRA, 0x1127),
    choice("splash_screen", INSTALLER, 0x110A, _SPLASH_SCREENS),
    choice("language", INSTALLER, 0x1500, _LANGUAGES),
    # With another code, the projector ignores the owner's remote control.
    replace(level("remote_code", INSTALLER, 0x0C48, 1, 8, offset=1), needs_admin=True),
)

RESETS = {
    "factory": once(0x0C08),
    "settings": once(0x1102, 0),
    "color": once(0x112A, 0),
    "lan": once(0x0C5A, 0),
    "lamp_hours": once(0x1501, 0),
}
