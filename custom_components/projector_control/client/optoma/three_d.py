"""Optoma's 3D settings."""

from .codec import read
from .rows import EXTRA, INSTALLER, choice, level, levels, status, toggle

_FORMATS = {
    "off": 8,
    "auto": 0,
    "side_by_side": 1,
    "top_and_bottom": 2,
    "frame_sequential": 3,
    "frame_packing": 7,
    "field_sequential": 9,
}

THREE_D = (
    # By model, 230 picks the kind of glasses or is a plain switch.
    choice("three_d_sync_type", EXTRA, 230, {"off": 0, "dlp_link": 1, "ir_vesa": 3}),
    toggle("three_d_mode", INSTALLER, 230, on=4),
    choice("three_d_format", EXTRA, 405, _FORMATS),
    toggle("three_d_sync_invert", EXTRA, 231),
    choice("three_d_sync_out", INSTALLER, 232, {"emitter": 0, "next_projector": 1}),
    level("three_d_frame_delay", INSTALLER, 233, 1, 200),
    choice("three_d_to_2d", INSTALLER, 400, {"three_d": 0, "left": 1, "right": 2}),
    choice("two_d_to_3d", INSTALLER, 402, levels(3)),
    status("three_d_output", INSTALLER, read(130), two_d=0, three_d=1),
)
