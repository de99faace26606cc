"""Dell's sound."""

from dataclasses import replace

from .codec import once, write
from .keys import KEYS
from .rows import EVERYDAY, EXTRA, choice, level, toggle

AUDIO = (
    replace(
        level("volume", EVERYDAY, 0x68, 0x4F, 0, 20),
        up=KEYS["volume_up"],
        down=KEYS["volume_down"],
    ),
    toggle("mute", EVERYDAY, once(0x0D), write(0x5F), 0x61),
)

# Other models number their audio inputs differently.
AUDIO_INPUT_7609WU = choice(
    "audio_input", EXTRA, 0x54, 0x55, {"analog": 1, "hdmi": 2, "displayport": 3}
)
