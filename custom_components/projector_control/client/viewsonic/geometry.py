"""The shape and position of a ViewSonic's image."""

from .rows import EVERYDAY, EXTRA, action, choice, level, stepped

_ASPECT_RATIOS = {
    "auto": 0x00,
    "4_3": 0x02,
    "16_9": 0x03,
    "16_10": 0x04,
    "16_6": 0x0A,
    "2_35_1": 0x07,
    "anamorphic": 0x05,
    "wide": 0x06,
    "panorama": 0x08,
    "native": 0x09,
}
_PROJECTIONS = {"front": 0, "rear": 1, "front_ceiling": 3, "rear_ceiling": 2}

GEOMETRY = (
    choice("aspect_ratio", EVERYDAY, 0x1204, _ASPECT_RATIOS),
    action("aspect_ratio_next", EXTRA, 0x1331),
    choice("projection", EVERYDAY, 0x1200, _PROJECTIONS),
    stepped("vertical_keystone", EVERYDAY, 0x120A, -40, 40),
    stepped("horizontal_keystone", EXTRA, 0x1131, -40, 40),
    stepped("vertical_image_shift", EXTRA, 0x1139, -100, 100),
    stepped("horizontal_image_shift", EXTRA, 0x113A, -100, 100),
    level("overscan", EXTRA, 0x1133, 0, 5),
    action("lens_focus_plus", EXTRA, 0x1137, 1),
    action("lens_focus_minus", EXTRA, 0x1137, 0),
)
