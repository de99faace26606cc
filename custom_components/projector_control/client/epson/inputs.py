"""Epson's inputs."""

from ..vocabulary.messages import Request
from ..vocabulary.settings import SOURCE, Choice
from .requests import SLOW, read, write
from .rows import EVERYDAY
from .values import code

# The first code selects the input. The others are its signal types, as a read may give.
INPUT_1 = (0x10, 0x11, 0x14, 0x15, 0x1F)
INPUT_2 = (0x20, 0x21, 0x24, 0x25, 0x2F)
USUAL_CODES = {
    "hdmi_1": (0x30, 0x31, 0x33, 0x34, 0x35),
    "hdmi_2": (0xA0, 0xA1, 0xA3, 0xA4, 0xA5),
    "hdmi_3": (0xC0,),
    "vga_1": INPUT_1,
    "vga_2": INPUT_2,
    "composite": (0x41, 0x40),
    "s_video": (0x42,),
    "usb_display": (0x51,),
    "usb_reader": (0x52,),
    "network_display": (0x53,),
    "wireless": (0x56,),
    "hdbaset": (0x80,),
    "wirelesshd": (0xD0,),
}
ALL_INPUTS = tuple(USUAL_CODES)


def select_input(source: int) -> Request:
    """Build the command for an input's code."""
    return write(f"SOURCE {source:02X}", SLOW)


def sources(*slugs: str, **own: tuple[int, ...]) -> Choice:
    """Build the source row from the usual inputs, and those with other codes here."""
    codes = {slug: USUAL_CODES[slug] for slug in slugs} | own
    return Choice(
        key=SOURCE,
        tier=EVERYDAY,
        read=read("SOURCE"),
        parse=code,
        codes=codes,
        writes={slug: select_input(known[0]) for slug, known in codes.items()},
        write_code=select_input,
        never_options=(0x00, 0xFF),
    )
