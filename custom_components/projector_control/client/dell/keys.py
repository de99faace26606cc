"""Dell's remote control."""

from .codec import once

KEYS = {
    "menu": once(0x02),
    "up": once(0x03),
    "down": once(0x04),
    "left": once(0x05),
    "right": once(0x06),
    "enter": once(0x40),
    "source": once(0x08),
    "resync": once(0x07),
    "volume_up": once(0x09),
    "volume_down": once(0x0A),
}
