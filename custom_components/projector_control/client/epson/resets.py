"""Epson's commands that erase something or cut the link."""

from .memories import MEMORY_RESETS
from .requests import SLOW, once

_AREA_BITS = {"image_settings": 0, "lan": 6, "memories": 10}

ALL_SETTINGS = {"settings": once("INITALL", SLOW)}
AREAS = {
    **{area: once(f"INITALL2 {1 << n:02X}", SLOW) for area, n in _AREA_BITS.items()},
    **MEMORY_RESETS,
}
BAUD_RATES = {
    f"baud_rate_{rate}": once(f"SPEED {n:02X}")
    for n, rate in enumerate((9600, 19200, 38400, 57600))
}
