"""ViewSonic's remote control."""

from dataclasses import replace

from .audio import VOLUME_DOWN, VOLUME_UP
from .codec import once

_CODES = {
    "menu": 0x0F,
    "up": 0x0B,
    "down": 0x0C,
    "left": 0x0D,
    "right": 0x0E,
    "enter": 0x15,
    "exit": 0x13,
    "source": 0x04,
    "resync": 0x08,
    "my_button": 0x11,
}

KEYS = {
    **{key: once(0x0204, code) for key, code in _CODES.items()},
    "volume_up": VOLUME_UP,
    "volume_down": VOLUME_DOWN,
    "power": once(0x1134, 0),
}

# Older units want 02 as a key frame's first byte, which the checksum leaves out.
OLDER_KEYS = KEYS | {
    key: replace(KEYS[key], body=b"\x02" + KEYS[key].body[1:]) for key in _CODES
}
