"""The shape and position of a Dell's image."""

from dataclasses import replace

from .codec import write
from .rows import EVERYDAY, EXTRA, action, choice, cycled, stepped, toggle

_PROJECTIONS = {"front": 1, "rear": 3, "front_ceiling": 2, "rear_ceiling": 4}
_AUTO_KEYSTONE = toggle(
    "auto_keystone", EXTRA, write(0x29, 0), write(0x29, 1), 0x31, reads_on=0
)

GEOMETRY = (
    choice("projection", EVERYDAY, 0x33, 0x34, _PROJECTIONS),
    action("aspect_ratio_next", EXTRA, 0x17),
    action("digital_zoom_in", EXTRA, 0x0B),
    action("digital_zoom_out", EXTRA, 0x0C),
)

LATER_GEOMETRY = (
    cycled("aspect_ratio", EVERYDAY, 0x17, 0x32, {"native": 0, "4_3": 1, "16_10": 2}),
    stepped("vertical_keystone", EVERYDAY, 0x13, 0x14, 0x28, -75, 75),
    stepped("horizontal_keystone", EXTRA, 0x11, 0x12, 0x27, -88, 88),
    _AUTO_KEYSTONE,
)

GEOMETRY_S518WL = (
    # Its driver reads the aspect ratio with 0x31, elsewhere the auto keystone read.
    cycled(
        "aspect_ratio",
        EVERYDAY,
        0x17,
        0x31,
        {"native": 0, "4_3": 1, "16_9": 2, "16_10": 3},
    ),
    replace(_AUTO_KEYSTONE, read=None),
    stepped("digital_zoom", EXTRA, 0x0B, 0x0C, 0x89, 1, 10),
)

# With no read there is no target to step to, so the steps are buttons.
GEOMETRY_MP_SERIES = (
    action("vertical_keystone_step_up", EXTRA, 0x13),
    action("vertical_keystone_step_down", EXTRA, 0x14),
    action("horizontal_keystone_step_up", EXTRA, 0x11),
    action("horizontal_keystone_step_down", EXTRA, 0x12),
)
