"""ViewSonic's inputs and how their signal is taken."""

from .rows import EVERYDAY, EXTRA, INSTALLER, action, choice, toggle

_SOURCES = {
    "hdmi_1": 0x03,
    "hdmi_2": 0x07,
    "hdmi_3": 0x09,
    "hdmi_4": 0x0E,
    "usb_c": 0x0F,
    "hdbaset": 0x0C,
    "dvi": 0x0A,
    "vga_1": 0x00,
    "vga_2": 0x08,
    "component": 0x0B,
    "s_video": 0x06,
    "composite": 0x05,
    "smart_tv": 0x10,
    "network_display": 0x1B,
    "usb_display": 0x1C,
    "usb_reader": 0x1A,
    "usb_2": 0x1E,
}

INPUTS = (
    choice("source", EVERYDAY, 0x1301, _SOURCES),
    toggle("auto_source", EXTRA, 0x1302),
    action("resync", EVERYDAY, 0x1205),
    choice("hdmi_format", INSTALLER, 0x1128, {"auto": 2, "rgb": 0, "yuv": 1}),
    choice("hdmi_range", EXTRA, 0x1129, {"auto": 2, "full": 0, "limited": 1}),
)
