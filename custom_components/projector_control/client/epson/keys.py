"""The keys of Epson's remote controls."""

from ..vocabulary.messages import Request
from .requests import once


def _keys(**codes: int) -> dict[str, Request]:
    return {key: once(f"KEY {code:02X}") for key, code in codes.items()}


_COMMON = _keys(
    menu=0x03,
    exit=0x05,
    enter=0x16,
    up=0x35,
    down=0x36,
    left=0x37,
    right=0x38,
    source=0x48,
    blank=0x3E,
    color_mode=0x3F,
    aspect_ratio=0x20,
)
_VOLUME = _keys(volume_up=0x56, volume_down=0x57)
# These probably act on the player that is connected by HDMI.
_HDMI_LINK = _keys(
    mute=0xD8, play=0xD1, stop=0xD2, pause=0xD3, rewind=0xD4, fast_forward=0xD5
)

TW9400_KEYS = _COMMON | _keys(hdmi_1=0x4D, hdmi_2=0x40)
TW3200_KEYS = TW9400_KEYS | _keys(memory=0x61, pattern=0x4B)
LS12000_KEYS = (
    TW3200_KEYS
    | _keys(lens_1=0x65, lens_2=0x66, hdr=0xCC, light_output=0xDA)
    | _VOLUME
    | _HDMI_LINK
)
BUSINESS_KEYS = _COMMON | _keys(freeze=0x47) | _VOLUME
