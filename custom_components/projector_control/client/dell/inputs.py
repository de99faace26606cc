"""Dell's inputs. One command can select different sockets on different models."""

from ..toolkit.binary import unsigned
from ..vocabulary.settings import SIGNAL, SOURCE, Flag
from .codec import read, write
from .rows import EVERYDAY, EXTRA, INSTALLER, action, level, selector, status, toggle

_POLARITIES = {"negative": 1, "positive": 2}

INPUTS = (
    toggle("auto_source", EXTRA, write(0x2C), write(0x2D)),
    action("resync", EVERYDAY, 0x07),
)

SYNC = (
    status("horizontal_sync_polarity", INSTALLER, 0x5B, _POLARITIES),
    status("vertical_sync_polarity", INSTALLER, 0x5C, _POLARITIES),
)

SOURCE_7609WU = selector(
    "source",
    EVERYDAY,
    {
        "hdmi_1": 0x50,
        "hdmi_2": 0x6B,
        "displayport": 0x6C,
        "vga_1": 0x19,
        "vga_2": 0x69,
        "component": 0x20,
        "s_video": 0x22,
        "composite": 0x23,
    },
    0x26,
    {
        "vga_1": 1,
        "vga_2": 2,
        "s_video": 3,
        "composite": 4,
        "component": 5,
        "displayport": 6,
        "hdmi_1": 7,
        "hdmi_2": 8,
    },
)

SOURCE_1609WX = selector(
    "source",
    EVERYDAY,
    {"dvi": 0x50, "vga_1": 0x19, "vga_2": 0x69, "s_video": 0x22, "composite": 0x23},
    0x26,
    {"no_signal": 0, "vga_1": 1, "vga_2": 2, "dvi": 3, "s_video": 4, "composite": 5},
)

# Only for the models whose source has a code for "no signal". One read serves both.
SIGNAL_FLAG = Flag(
    key=SIGNAL,
    tier=EVERYDAY,
    read=read(0x26),
    parse=lambda data: unsigned(data) not in SOURCE_1609WX.never_options,
    told_by=SOURCE,
)

INPUTS_S518WL = (
    selector(
        "source",
        EVERYDAY,
        {
            "hdmi_1": 0x50,
            "hdmi_2": 0x72,
            "hdmi_3": 0x73,  # on the S718QL only
            "vga_1": 0x19,
            "composite": 0x23,
            # From the S520, whose document gives no read codes.
            "wireless": 0x8B,
            "usb_display": 0x8E,
            "usb_reader": 0x8F,
        },
        0x26,
        {
            "no_signal": 0x00,
            "vga_1": 0x01,
            "hdmi_1": 0x03,
            "composite": 0x05,
            "hdmi_2": 0x0C,
            "hdmi_3": 0x0D,
            "usb_video": 0x0F,
            "usb_music": 0x10,
            "usb_photo": 0x11,
            "usb_document": 0x12,
            "usb_setting": 0x13,
            "network_display": 0x14,
        },
    ),
    SIGNAL_FLAG,
    # Both ranges depend on the VGA signal.
    level("signal_horizontal_position", INSTALLER, 0x49, 0x4A, 0, 100),
    level("signal_vertical_position", INSTALLER, 0x4B, 0x4C, -5, 0),
)

INPUTS_MP_SERIES = (
    selector(
        "source",
        EVERYDAY,
        {
            "hdmi_1": 0x50,
            "vga_1": 0x19,
            "vga_1_component": 0x1A,
            "vga_1_ycbcr": 0x1B,
            "component": 0x20,
            "component_ycbcr": 0x21,
            "s_video": 0x22,
            "composite": 0x23,
            "m1_digital": 0x1D,
            "m1_analog": 0x1C,
            "m1_component": 0x1E,
            "m1_ycbcr": 0x1F,
            "bnc": 0x51,
            "bnc_component": 0x52,
            "bnc_ycbcr": 0x53,
        },
    ),
    action("pip_toggle", INSTALLER, 0x15),
    action("pip_swap", INSTALLER, 0x16),
)
