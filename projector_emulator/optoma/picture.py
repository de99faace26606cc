"""Optoma's commands for the image, 3D and geometry, as its spec numbers them."""

from ..core.table import Address, Command, Table

COLORS = ("red", "green", "blue", "cyan", "yellow", "magenta")
# A mode whose read code no list gives reads 0, "none".
COLOR_MODES = (
    "presentation=1 bright movie srgb user user_3d blackboard classroom=/8 three_d=9 "
    "film=11 game dicom=13/10 isf_day=14/15 isf_night=15/16 vivid=16/14 isf_3d "
    "high_speed_2d blending sport hdr hdr_sim super_bright voice_assistant_user hlg "
    "user_hdr=26/0 user_hlg=27/0 ai_pq=41 wcg hdr10_plus=43/0 eco=44/43 golf_sim=/44 "
    "isf_day_hdr=47/0 isf_night_hdr=48/0 dolby_vision_bright=49/45 "
    "dolby_vision_dark=50/46 dolby_vision_vivid=51/47 filmmaker=54/52"
)

_CORNERS = ("top_left", "top_right", "bottom_left", "bottom_right")
_COLOR_MIX = (
    "red_of_red green_of_red blue_of_red green_of_green red_of_green blue_of_green "
    "blue_of_blue red_of_blue green_of_blue red_of_white green_of_white blue_of_white"
)

# Write, options counted from 0.
_CHOICES = {
    "wall_color": (
        506,
        "off blackboard light_green=3 light_blue pink gray light_yellow dark_green",
    ),
    "hdr": (565, "off auto"),
    "hdr_picture_mode": (566, "bright standard film detail smpte_2084"),
    "hlg_picture_mode": (567, "bright standard film detail"),
    "gamma": (
        35,
        "film=1 video graphics 2_2 1_8 2_0 2_6=8 three_d blackboard dicom 2_4 crt user",
    ),
    "gamma_user_curve": (532, "film=1 video 2_2 graphics 1_8 2_0 2_4 2_6"),
    "color_gamut": (
        211,
        "native=1 dlp_c hdtv ebu smpte_c adobe rec2020 presentation cinema game",
    ),
    "cms_selected_color": (212, "red=1 green blue cyan yellow magenta white"),
    "color_space": (37, "auto=1 rgb yuv rgb_limited rec709 rec601"),
    "rgb_channel": (508, "normal=1 red green blue"),
    "ire": (204, "7_5 0"),
    "lamp_mode": (
        110,
        "normal=1 eco eco_plus dynamic power constant_power constant_luminance",
    ),
    "ultra_detail": (41, "off on hd_plus user level_1 level_2 level_3"),
    "pure_motion_demo": (197, "off h_split v_split"),
    "three_d_mode": (230, "off dlp_link ir_vesa=3 on"),
    "three_d_to_2d": (400, "three_d left right"),
    "three_d_format": (
        405,
        "auto side_by_side top_and_bottom frame_sequential frame_packing=7 off "
        "field_sequential",
    ),
    "pip_mode": (302, "off pip pbp"),
    "pip_location": (
        303,
        "top_left=1 top_right bottom_left bottom_right pbp_main_left pbp_main_top "
        "pbp_main_right pbp_main_bottom",
    ),
    "pip_size": (304, "large=1 medium small"),
    "screen_type": (90, "16_9 16_10"),
}
_TOGGLES = {
    "color_mix": 410,
    "color_mix_auto_test_pattern": 411,
    "signal_automatic": 91,
    "extreme_black": 218,
    "pure_contrast": 219,
    "three_d_sync_invert": 231,
    "auto_keystone": 69,
}
# Write, low, high.
_LEVELS = {
    "sharpness": (23, 1, 15),
    "noise_reduction": (196, 0, 10),
    "brilliant_color": (34, 1, 10),
    "signal_phase": (74, 0, 31),
    "lens_iris": (216, 1, 12),
    "dynamic_black": (191, 0, 3),
    "light_power": (326, 1, 100),
    "ultra_detail_user": (431, 0, 15),
    "pure_color": (42, 0, 5),
    "pure_motion": (190, 0, 3),
    "two_d_to_3d": (402, 0, 3),
    "three_d_frame_delay": (233, 1, 200),
    "edge_mask": (61, 0, 10),
    "digital_zoom": (62, -5, 25),
}
# Write, low, high, read.
_READABLE_LEVELS: dict[str, tuple[int, int, int, Address]] = {
    "brightness": (21, -50, 50, (125, 1)),
    "contrast": (22, -50, 50, (126, 1)),
    "h_image_shift": (63, -100, 100, (543, 1)),
    "v_image_shift": (64, -100, 100, (543, 2)),
    "vertical_keystone": (66, -40, 40, (543, 3)),
    "horizontal_keystone": (65, -40, 40, (543, 4)),
    "v_arc": (301, -10, 10, (543, 5)),
    "h_arc": (300, -10, 10, (543, 6)),
    "v_zoom": (505, 0, 100, (543, 7)),
    "h_zoom": (504, 0, 100, (543, 8)),
    "color_wheel_index_2x": (553, 0, 248, (559, 2)),
}
# Levels from -50 to 50.
_CENTRED = {
    "tint": 44,
    "color": 45,
    "signal_frequency": 73,
    "signal_h_position": 75,
    "signal_v_position": 76,
    "white_level": 200,
    "black_level": 201,
    "signal_saturation": 202,
    "signal_hue": 203,
    "cms_selected_x_offset": 213,
    "cms_selected_y_offset": 214,
    "cms_selected_brightness": 217,
    **{f"{color}_gain": 24 + n for n, color in enumerate(COLORS[:3])},
    **{f"{color}_bias": 27 + n for n, color in enumerate(COLORS[:3])},
    **{f"color_match_{color}_hue": 327 + n for n, color in enumerate(COLORS)},
    **{f"color_match_{color}_saturation": 333 + n for n, color in enumerate(COLORS)},
    **{f"color_match_{color}_gain": 339 + n for n, color in enumerate(COLORS)},
    **{f"color_match_white_{color}": 345 + n for n, color in enumerate(COLORS[:3])},
}
_GAMMA_OFFSETS = {
    "film": 183,
    "video": 185,
    "graphics": 187,
    "standard": 189,
    "1_8": 533,
    "2_0": 534,
    "2_4": 535,
    "user": 536,
}
# Write, patterns of the keys restored.
_RESETS = {
    "color_temperature_reset": (33, "color_temperature"),
    "color_match_reset": (215, "color_match_* cms_*"),
    "rgb_gain_bias_reset": (517, "red_* green_* blue_*"),
    "image_settings_reset": (509, "brightness contrast sharpness color tint gamma*"),
    "three_d_reset": (234, "three_d_*"),
    "four_corners_reset": (516, ""),
    "geometry_reset": (561, "*_keystone *_arc"),
}


def add_picture(table: Table) -> None:
    """Add the commands to a table."""
    table.choice("color_mode", 20, COLOR_MODES, (123, 1))
    table.choice(
        "color_temperature",
        36,
        "standard=1/0 cool=2/1 cold=3/2 warm=4/3 native=5/7 d93=6/6",
        (128, 1),
    )
    table.choice(
        "aspect_ratio",
        60,
        "auto=7 4_3=1 16_9 16_10 window=4/0 letterbox native auto_235=8 superwide "
        "auto_235_subtitle=11 auto_3d 21_9=16 2_35_1=17/0 32_9=18/17 full v_stretch",
        (127, 1),
    )
    for key, (write, names) in _CHOICES.items():
        table.choice(key, write, names)
    for key, write in _TOGGLES.items():
        table.toggle(key, write)
    for key, level in (_LEVELS | _READABLE_LEVELS).items():
        table.level(key, *level)
    for key, write in _CENTRED.items():
        table.level(key, write, -50, 50)
    for curve, write in _GAMMA_OFFSETS.items():
        table.level(f"gamma_offset_{curve}", write, -5, 5)
    for key, (write, patterns) in _RESETS.items():
        table.reset(key, write, 1, patterns)
    _add_relative(table)
    _add_doubtful(table)


def _add_doubtful(table: Table) -> None:
    """Add the rows whose label or range the spec has garbled."""
    for write, share in enumerate(_COLOR_MIX.split(), 412):
        table.level(f"color_mix_{share}", write, 0, 1000)
    table.actions(
        58, " ".join(f"corner_{corner}_{axis}" for corner in _CORNERS for axis in "hv")
    )
    table.add(567, 4, Command("write", "hdr_picture_mode", "smpte_2084"))
    table.add(91, 3, Command("write", "signal_automatic", "on_vga_table_1"))
    table.add(91, 4, Command("write", "signal_automatic", "on_vga_table_2"))
    table.level("extreme_black_level", None, 0, 5)
    for level in range(6):
        table.add(218, 10 + level, Command("write", "extreme_black_level", level))


def _add_relative(table: Table) -> None:
    # Up to 10, the light power is counted down from full in steps of 5 %.
    for code in range(11):
        table.add(326, code, Command("write", "light_power", 100 - 5 * code))
    table.defaults["light_power"] = 100
    for key, write in (
        ("brightness", 46),
        ("contrast", 47),
        ("h_image_shift", 540),
        ("v_image_shift", 541),
    ):
        table.steps(key, write, down=1, up=2)
    table.add(5, 1, Command("step", "digital_zoom", 1))
    table.add(6, 1, Command("step", "digital_zoom", -1))
    table.actions(
        59,
        " ".join(
            f"corner_{corner}_{way}"
            for corner in _CORNERS
            for way in ("right", "left", "up", "down")
        ),
    )
    table.actions(306, "pip_swap")
