"""ViewSonic's picture settings. No query gives a range, so these are the usual ones."""

from ..toolkit.binary import unsigned
from ..vocabulary.settings import Choice, Status
from .codec import read, write
from .rows import EVERYDAY, EXTRA, INSTALLER, action, choice, level, stepped, toggle

LAMP_MODES: dict[str, int | tuple[int, ...]] = {
    "normal": (0x00, 0x0B),  # the LS740-4K reads 0B after 00 was written
    "eco": 0x01,
    "dynamic": 0x02,
    "super_eco": 0x03,
    "full_normal": 0x0B,
    "custom_20": 0x04,
    "custom_40": 0x05,
    "custom_60": 0x06,
    "custom_80": 0x07,
    "custom_100": 0x08,
    "dynamic_black_1": 0x09,
    "dynamic_black_2": 0x0A,
}
_COLOR_MODES = {
    "bright": 0x00,
    "movie": 0x01,
    "standard": 0x04,
    "srgb": 0x05,
    "dynamic": 0x08,
    "rec709": 0x09,
    "dicom": 0x0A,
    "sport": 0x11,
    "game": 0x12,
    "photo": 0x13,
    "presentation": 0x14,
    "vivid": 0x15,
    "isf_day": 0x16,
    "isf_night": 0x17,
    "user": 0x18,
    "user_2": 0x19,
    "tv": 0x1A,
}
_GAMMAS = {"1_8": 0, "2_0": 1, "2_2": 2, "2_35": 3, "2_5": 4, "srgb": 5, "cubic": 6}
_THREE_D_FORMATS = {
    "off": 0,
    "auto": 1,
    "frame_sequential": 2,
    "frame_packing": 3,
    "top_and_bottom": 4,
    "side_by_side": 5,
}

PICTURE = (
    choice("lamp_mode", EVERYDAY, 0x1110, LAMP_MODES),
    action("lamp_mode_next", EXTRA, 0x1336),
    choice("color_mode", EVERYDAY, 0x120B, _COLOR_MODES),
    action("color_mode_next", EXTRA, 0x1333),
    toggle("blank", EVERYDAY, 0x1209),
    toggle("freeze", EVERYDAY, 0x1300),
    stepped("brightness", EVERYDAY, 0x1203, 0, 100),
    stepped("contrast", EVERYDAY, 0x1202, -50, 50),
    stepped("sharpness", EVERYDAY, 0x120E, 0, 31),
    level("brilliant_color", EXTRA, 0x120F, 0, 10),
    choice("gamma", EXTRA, 0x05CA, _GAMMAS),
    choice("eotf", EXTRA, 0x112C, {"low": 0, "mid": 1, "high": 2}),
    toggle("isf_mode", INSTALLER, 0x1238),
    # The spec prints this read as the inverse of the write. That may be a misprint,
    # so the read is a row of its own and cannot turn the entity upside down.
    Choice(
        key="hdr",
        tier=EXTRA,
        writes={"auto": write(0x1239, 0), "off": write(0x1239, 1)},
        write_code=lambda code: write(0x1239, code),
    ),
    Status(
        key="hdr_status",
        tier=INSTALLER,
        read=read(0x1239),
        parse=unsigned,
        codes={"auto": (1,), "off": (0,)},
    ),
    choice("three_d_format", EXTRA, 0x1220, _THREE_D_FORMATS),
    toggle("three_d_sync_invert", EXTRA, 0x1221),
)
