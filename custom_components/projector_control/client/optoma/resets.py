"""Optoma's commands that erase something."""

from ..vocabulary.messages import Kind
from .codec import once, write

RESETS = {
    "factory": write(112, 1, kind=Kind.ONCE, pin="optional"),
    "osd": once(546, 1),
    "firmware_update": once(168, 9),
    "lamp_hours": once(111, 1),
    "lamp_1_hours": once(111, 2),
    "lamp_2_hours": once(116, 1),
    "both_lamp_hours": once(111, 3),
    "filter_hours": once(323, 1),
    "image_settings": once(509, 1),
    "color_temperature": once(33, 1),
    "color_match": once(215, 1),
    "rgb_gain_offset": once(517, 1),
    "three_d": once(234, 1),
    "geometry": once(561, 1),
    "four_corners": once(516, 1),
    "lens_memory": once(361, 1),
    "input_names": once(519, 1),
}
