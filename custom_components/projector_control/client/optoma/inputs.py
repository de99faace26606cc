"""Optoma's inputs, their names and signals, and picture in picture."""

from dataclasses import dataclass
import re
from typing import override

from ..vocabulary.errors import InvalidInputError
from ..vocabulary.settings import SIGNAL, SOURCE, Flag, Text, Value
from .codec import read, write
from .info import choice_or_info, signal_or_info
from .rows import (
    EVERYDAY,
    EXTRA,
    INSTALLER,
    Options,
    action,
    choice,
    doubtful,
    level,
    toggle,
    whole,
)

SOURCES: Options = {
    "hdmi_1": (1, 7),
    "hdmi_2": (15, 8),
    "hdmi_3": (16, 9),
    "displayport": (20, 15),
    "hdbaset": (21, 16),
    "sdi_3g": (22, 18),
    "dvi": (2, 1),
    "dvi_a": (3, 1),
    "vga_1": (5, 2),
    "vga_2": (6, 3),
    "vga_1_component": (8,),
    "vga_2_component": (13,),
    "bnc": (4, 6),
    "component": (14, 11),
    "s_video": (9, 4),
    "composite": (10, 5),
    "smart_tv": (24, 20),
    "multimedia": (23, 17),
    "wireless": (11, 10),
    "network_display": (18, 13),
    "usb_display": (19, 14),
    "usb_reader": (17, 12),
    "sd_card": (31, 20),
    "no_signal": (None, 0),
}
_PIP_SOURCES: Options = {
    "hdmi_1": (1, 7),
    "hdmi_2": (4, 8),
    "hdmi_3": (13, 9),
    "displayport": (17, 15),
    "hdbaset": (10, 16),
    "sdi_3g": (11, 17),
    "dvi": (9, 1),
    "vga_1": (2, 2),
    "vga_2": (5, 3),
    "bnc": (6, 6),
    "component": (3, 11),
    "s_video": (7, 4),
    "composite": (8, 5),
    "wireless": (14, 10),
    "network_display": (12, 13),
    "usb_display": (16, 14),
    "usb_reader": (15, 12),
    "no_signal": (None, 0),
}
_PIP_LOCATIONS = {
    "top_left": 1,
    "top_right": 2,
    "bottom_left": 3,
    "bottom_right": 4,
    "pbp_main_left": 5,
    "pbp_main_top": 6,
    "pbp_main_right": 7,
    "pbp_main_bottom": 8,
}
_NAMED_INPUTS = {
    "hdmi": 0,
    "hdmi_1": 1,
    "hdmi_2": 2,
    "hdmi_3": 3,
    "hdmi_mhl": 4,
    "hdmi_1_mhl": 5,
    "hdmi_2_mhl": 6,
    "dvi": 7,
    "vga": 8,
    "vga_1": 9,
    "vga_2": 10,
    "component": 11,
    "s_video": 12,
    "composite": 13,
    "displayport": 14,
    "hdbaset": 15,
    "bnc": 16,
    "wireless": 17,
    "usb_reader": 18,
    "network_display": 19,
    "usb_display": 20,
    "multimedia": 21,
    "sdi_3g": 22,
}


@dataclass(frozen=True, kw_only=True)
class InputName(Text):
    """Text that follows a tilde, where "00112 1" would spell a factory reset."""

    @override
    def check(self, typed: object) -> Value:
        name = super().check(typed)
        if re.match(r"[0-9]{4,5} ", str(name)):
            raise InvalidInputError("text_like_command")
        return name


def _name(source: str, index: int) -> Text:
    return InputName(
        key=f"input_name_{source}",
        tier=INSTALLER,
        write=lambda name: write(518, f"{index} ~{name}"),
        limit=10,
    )


# The source reads as 0 without a signal, so one request serves both.
SIGNAL_FLAG = Flag(
    key=SIGNAL,
    tier=EVERYDAY,
    read=read(121),
    parse=lambda data: whole(data) != 0,
    told_by=SOURCE,
)

INPUTS = (
    choice_or_info(choice("source", EVERYDAY, 12, SOURCES, read(121))),
    signal_or_info(SIGNAL_FLAG),
    toggle("auto_source", EXTRA, 563),
    toggle("source_lock", INSTALLER, 100),
    action("resync", EVERYDAY, 1),
    choice("vga_out", INSTALLER, 309, {"auto": 1, "vga_1": 2, "vga_2": 3}),
    toggle("signal_automatic", INSTALLER, 91),
    doubtful(action("signal_automatic_on_vga_table_1", INSTALLER, 91, 3)),
    doubtful(action("signal_automatic_on_vga_table_2", INSTALLER, 91, 4)),
    level("signal_frequency", INSTALLER, 73, -50, 50),
    level("signal_phase", INSTALLER, 74, 0, 31),
    level("signal_horizontal_position", INSTALLER, 75, -50, 50),
    level("signal_vertical_position", INSTALLER, 76, -50, 50),
    level("white_level", INSTALLER, 200, -50, 50),
    level("black_level", INSTALLER, 201, -50, 50),
    level("signal_saturation", INSTALLER, 202, -50, 50),
    level("signal_hue", INSTALLER, 203, -50, 50),
    choice("ire", INSTALLER, 204, {"ire_0": 1, "ire_7_5": 0}),
    choice("pip_mode", INSTALLER, 302, {"off": 0, "pip": 1, "pbp": 2}),
    choice("pip_location", INSTALLER, 303, _PIP_LOCATIONS),
    choice("pip_size", INSTALLER, 304, {"large": 1, "medium": 2, "small": 3}),
    choice("pip_source", INSTALLER, 305, _PIP_SOURCES, read(131)),
    action("pip_swap", INSTALLER, 306),
    *(_name(source, index) for source, index in _NAMED_INPUTS.items()),
)
