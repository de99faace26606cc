"""The shape and position of an Optoma's image."""

from itertools import product

from .codec import read
from .rows import (
    EVERYDAY,
    EXTRA,
    INSTALLER,
    Options,
    action,
    actions,
    choice,
    doubtful,
    level,
    toggle,
)

_ASPECT_RATIOS: Options = {
    "auto": 7,
    "4_3": 1,
    "16_9": 2,
    "16_10": 3,
    "21_9": 16,
    "32_9": (18, 17),
    "2_35_1": (17,),
    "letterbox": 5,
    "superwide": 9,
    "native": 6,
    "full": 19,
    "v_stretch": 20,
    "window": (4,),
    "auto_235": 8,
    "auto_235_subtitle": 11,
    "auto_3d": 12,
    "none": (None, 0),
}
_PROJECTIONS: Options = {
    "front": (1, 0),
    "rear": (2, 1),
    "front_ceiling": (3, 2),
    "rear_ceiling": (4, 3),
}
# The spec has three labels for four values.
_CEILING_MOUNTS = {"off": 1, "on": 2, "auto": 3, "value_4": 4}
_CORNERS = {"top_left": 1, "top_right": 5, "bottom_left": 9, "bottom_right": 13}

GEOMETRY = (
    choice("aspect_ratio", EVERYDAY, 60, _ASPECT_RATIOS, read(127)),
    choice("projection", EVERYDAY, 71, _PROJECTIONS, read(129)),
    doubtful(choice("ceiling_mount", INSTALLER, 523, _CEILING_MOUNTS)),
    # The spec prints one value for both on and off, so this is no switch.
    doubtful(action("rear_projection", INSTALLER, 524, 4)),
    choice("screen_type", INSTALLER, 90, {"16_9": 0, "16_10": 1}),
    level("edge_mask", INSTALLER, 61, 0, 10),
    level("digital_zoom", EXTRA, 62, -5, 25),
    action("digital_zoom_in", INSTALLER, 5),
    action("digital_zoom_out", INSTALLER, 6),
    level("horizontal_zoom", INSTALLER, 504, 0, 100, read(543, 8)),
    level("vertical_zoom", INSTALLER, 505, 0, 100, read(543, 7)),
    level("horizontal_image_shift", EXTRA, 63, -100, 100, read(543, 1)),
    *actions("horizontal_image_shift_step", INSTALLER, 540, minus=1, plus=2),
    level("vertical_image_shift", EXTRA, 64, -100, 100, read(543, 2)),
    *actions("vertical_image_shift_step", INSTALLER, 541, minus=1, plus=2),
    level("horizontal_keystone", EXTRA, 65, -40, 40, read(543, 4)),
    level("vertical_keystone", EVERYDAY, 66, -40, 40, read(543, 3)),
    toggle("auto_keystone", EXTRA, 69),
    level("horizontal_arc", INSTALLER, 300, -10, 10, read(543, 6)),
    level("vertical_arc", INSTALLER, 301, -10, 10, read(543, 5)),
    *(
        action(f"corner_{corner}_step_{direction}", INSTALLER, 59, value)
        for corner, first in _CORNERS.items()
        for value, direction in enumerate(("right", "left", "up", "down"), first)
    ),
    # Their labels promise a position, but the spec shows no way to send one.
    *(
        doubtful(action(f"corner_{corner}_{axis}", INSTALLER, 58, value))
        for value, (corner, axis) in enumerate(product(_CORNERS, "hv"), 1)
    ),
)
