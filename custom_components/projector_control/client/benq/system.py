"""BenQ's inputs, sound, set-up, status, remote control and resets."""

from dataclasses import replace
import re

from ..vocabulary.settings import SOURCE, Reading, Unit
from .requests import once, read
from .rows import EVERYDAY, EXTRA, INSTALLER, choice, info, level, number, text, toggle

_SOURCES = {
    "hdmi_1": "hdmi",
    "hdmi_2": "hdmi2",
    "hdmi_3": "hdmi3",
    "hdmi_4": "hdmi4",
    "vga_1": "rgb",
    "vga_2": "rgb2",
    "component": "ypbr",
    "composite": "vid",
    "s_video": "svid",
    "dvi": "dvid",
    "displayport": "dp",
    "hdbaset": "hdbaset",
    "usb_reader": "usbreader",
    "usb_display": "usbdisplay",
    "network_display": "network",
    "wireless": "wireless",
    "smart_tv": "smartsystem",
}
_RATES = (2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200)


def _mac_address(data: bytes) -> str:
    """Give the usual form where a unit drops leading zeros; pass any other as it is."""
    groups = re.split("[:-]", address := text(data))
    if len(groups) != 6:
        return address
    # A unit drops all leading zeros or none, so a mix has lost a digit on the way.
    if any(len(it) < 2 for it in groups) and any(re.match(r"0\w", it) for it in groups):
        raise ValueError("the reply is damaged")
    return ":".join(group.strip().zfill(2) for group in groups).lower()


SYSTEM = (
    choice(SOURCE, EVERYDAY, "sour", _SOURCES),
    level("volume", EVERYDAY, "vol", 0, 20, rest=0.4),  # quicker steps get lost
    toggle("mute", EVERYDAY, "mute"),
    toggle("auto_source", EXTRA, "qas"),
    toggle("direct_power_on", EXTRA, "directpower"),
    toggle("high_altitude", EXTRA, "highaltitude"),
    replace(toggle("standby_lan", INSTALLER, "standbynet"), needs_admin=True),
    Reading(
        key="lamp_hours",
        tier=EVERYDAY,
        read=read("ltim"),
        parse=number,
        unit=Unit.HOURS,
    ),
    info("model_name", "modelname"),
    info("firmware", "sysfwversion", "scalerfwversion", "mcufwversion"),
    Reading(
        key="lan_mac_address",
        tier=INSTALLER,
        read=read("macaddr", private=True),
        parse=_mac_address,
    ),
    Reading(
        key="error_report", tier=INSTALLER, read=read("error", "report"), parse=text
    ),
)

KEYS = {
    "menu": once("menu", "on"),
    "menu_off": once("menu", "off"),
    **{key: once(key) for key in ("up", "down", "left", "right", "enter", "back")},
    "source": once("sourmenu", "on"),
    # It has no volume keys, but the steps do the same.
    "volume_up": once("vol", "+"),
    "volume_down": once("vol", "-"),
}

RESETS = {
    "picture_mode": once("rstcurpicsetting"),
    "all_picture_modes": once("rstallpicsetting"),
    # Another rate cuts a serial link until the entry is reconfigured.
    **{f"baud_rate_{rate}": once("baud", rate) for rate in _RATES},
}
