"""The settings of the picture, which a Sony refuses until it has a signal."""

from dataclasses import replace

from .rows import EVERYDAY, EXTRA, INSTALLER, choice, level, toggle

_LAMP_MODE = replace(
    choice(
        "lamp_mode",
        EVERYDAY,
        "light_output_mode",
        "normal=high medium=mid eco=low dynamic=auto custom eco_extended=extended",
    ),
    optional=True,  # home lasers have neither command
    fallbacks=(choice("lamp_mode", EVERYDAY, "lamp_control", "normal=high eco=low"),),
)

_ROWS = (
    _LAMP_MODE,
    level("light_power_level", EVERYDAY, "light_output_val", 0, 1000),
    choice(
        "color_mode",
        EVERYDAY,
        "picture_mode",
        "movie=cinema_film1/cinema movie_2=cinema_film2 reference tv photo game "
        "bright_cinema=brt_cinema bright_tv=brt_tv digital_cinema=cinema_digital "
        "dynamic standard bright=brt_priority blending=multi_screen presentation "
        "blackboard whiteboard vivid srgb user=user/user1 user_2=user2 user_3=user3",
    ),
    choice(
        "aspect_ratio",
        EVERYDAY,
        "aspect",
        "normal v_stretch h_stretch horizontal_squeeze=squeeze stretch "
        "1_85_1=1.85_1_zoom 2_35_1=2.35_1_zoom scaling=aspect_ratio_scaling "
        "full full_1=full1 full_2=full2 full_3=full3 zoom 4_3 16_9",
    ),
    level("brightness", EVERYDAY, "brightness"),
    level("contrast", EVERYDAY, "contrast"),
    level("sharpness", EVERYDAY, "sharpness"),
    level("saturation", EXTRA, "color"),
    level("tint", EXTRA, "hue"),
    choice(
        "color_temperature",
        EVERYDAY,
        "color_temp",
        "9300k=d93/9300K 7500k=d75/7500K 6500k=d65/6500K 5500k=d55 dci high mid low "
        "user=custom1 user_2=custom2 user_3=custom3 user_4=custom4 user_5=custom5",
    ),
    *(
        level(f"{color}_{name}", INSTALLER, f"coltemp_{word}_{color[0]}", -30, 30)
        for name, word in (("gain", "gain"), ("offset", "bias"))
        for color in ("red", "green", "blue")
    ),
    choice(
        "gamma",
        EXTRA,
        "gamma_correction",
        "off 1_8=1.8 2_0=2.0 2_1=2.1 2_2=2.2 2_4=2.4 2_6=2.6 curve_3=gamma3 "
        "curve_4=gamma4 curve_7=gamma7 curve_8=gamma8 curve_9=gamma9 curve_10=gamma10 "
        "dicom=dicom_sim",
    ),
    choice("hdr", EXTRA, "hdr", "auto off hdr10=hdr10/on hlg hdr_reference"),
    choice(
        "hdr_tone_mapping",
        EXTRA,
        "hdr_tone_mapping",
        "off mode_1=mode1 mode_2=mode2 mode_3=mode3",
    ),
    choice("contrast_enhancer", EXTRA, "contrast_enh", "off low mid high"),
    choice(
        "color_space",
        EXTRA,
        "color_space",
        "bt_709=bt709 bt_2020=bt2020 preset_1=color_space1 preset_2=color_space2 "
        "preset_3=color_space3 user=custom",
    ),
    choice(
        "frame_interpolation",
        EXTRA,
        "motionflow",
        "off low=smooth_low high=smooth_high true_cinema impulse combination",
    ),
    toggle("fast_input", EXTRA, "input_lag_red"),
    toggle("reality_creation", EXTRA, "real_cre"),
    choice("auto_iris", EXTRA, "iris_dyn_cont", "off limited full"),
    choice("dynamic_light", EXTRA, "light_output_dyn", "off on limited full"),
    choice(
        "three_d_format",
        EXTRA,
        "3d_format",
        "side_by_side=sidebyside top_and_bottom=overunder simulated=sim3d",
    ),
    toggle("freeze", EVERYDAY, "freeze"),
)

PICTURE = tuple(replace(row, needs_signal=True) for row in _ROWS)
