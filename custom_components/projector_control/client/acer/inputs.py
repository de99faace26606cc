"""Acer's sources. They are selected by one set of numbers, and read as another."""

from dataclasses import replace

from ..vocabulary.messages import Request
from ..vocabulary.settings import NO_SIGNAL, SIGNAL, SOURCE, Choice, Flag, Tier
from .requests import once, read, write

_HDMI, _VGA = 50, 15
_WRITES = {
    "hdmi_1": _HDMI,
    "hdmi_2": 68,
    "hdmi_3": 69,
    "vga_1": _VGA,
    "vga_2": 77,
    "vga_1_component": 17,
    "s_video": 18,
    "composite": 19,
    "component": 20,
    "dvi": 16,
    "dvi_a": 28,
    "displayport": 74,
    "hdbaset": 70,
    "bnc": 71,
    "network_display": 72,
    "multimedia": 75,
    "usb_display": 76,
    "wireless": 79,
}
_CODES = {
    NO_SIGNAL: (0,),
    "hdmi_1": (8, 7),
    "hdmi_2": (9,),
    "vga_1": (1,),
    "s_video": (4,),
    "composite": (5,),
    "component": (6,),
}
# Some units answer it while they cool, and in standby.
_READ = replace(read("Src ?", "src"), any_time=True)


def _select(code: int) -> Request:
    """On some units the code for HDMI steps from one such socket to the next."""
    return once(code) if code == _HDMI else write(code)


SOURCES = Choice(
    key=SOURCE,
    tier=Tier.EVERYDAY,
    read=_READ,
    codes=_CODES,
    writes={slug: _select(code) for slug, code in _WRITES.items()},
    write_code=_select,
    writes_read_codes=False,
    may_move_on=True,
    switching_time=10,
)

# For those units. From VGA, the first step leads to HDMI 1. Both sockets read alike.
STEPPED_SOURCES = replace(
    SOURCES,
    codes=_CODES | {"hdmi_2": _CODES["hdmi_1"]},
    writes={slug: it for slug, it in SOURCES.writes.items() if slug != "hdmi_3"}
    | {"hdmi_2": _select(_HDMI)},
    lead_ins={"hdmi_1": (_select(_VGA),), "hdmi_2": (_select(_VGA), _select(_HDMI))},
)

SIGNAL_FLAG = Flag(key=SIGNAL, tier=Tier.EVERYDAY, read=_READ, told_by=SOURCE)
