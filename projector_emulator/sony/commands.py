"""Sony's commands, each under the labels of the units that are known to have it.

A label is a model or a series ("vw", "xw", "hw"), "all", "home" or "business", or
something that a unit has: "lamp", "laser", "4k", "3d", "motor_lens", "lens_memory".
"""

from ..core.messages import Value

# Options or keys as "name=word", by the labels that have them.
type Rows = dict[str, str]

_OFF_ON = "off on"

# Each command with its key. A setting starts at its first option.
CHOICES: dict[str, tuple[str, Rows]] = {
    "input": (
        "source",
        {
            "all": "hdmi_1=hdmi1 hdmi_2=hdmi2",
            "vz1000": "hdmi_3=hdmi3 hdmi_4=hdmi4",
            "business": "vga_1=rgb1 vga_2=rgb2 dvi=dvi1 hdbaset=hdbaset1 "
            "composite=video1 s_video=svideo1 network_display=network "
            "usb_reader=usb_a usb_display=usb_b",
            "fhz120": "option_slot=option1 web_content",
        },
    ),
    "lamp_control": ("lamp_mode", {"lamp": "normal=high eco=low"}),
    "light_output_mode": (
        "lamp_mode",
        {
            "business": "normal=high medium=mid eco=low dynamic=auto custom "
            "eco_extended=extended"
        },
    ),
    "picture_mode": (
        "color_mode",
        {
            "home": "movie=cinema_film1 movie_2=cinema_film2 reference tv photo game "
            "bright_cinema=brt_cinema bright_tv=brt_tv",
            "one_user_mode": "user",
            "xw vw5000": "user=user1 user_3=user3",
            "vw5000": "user_2=user2 digital_cinema=cinema_digital",
            "business": "dynamic standard bright=brt_priority blending=multi_screen "
            "presentation blackboard whiteboard movie=cinema vivid srgb",
        },
    ),
    "aspect": (
        "aspect_ratio",
        {
            "all": "normal",
            "home": "v_stretch horizontal_squeeze=squeeze stretch",
            "vw": "1_85_1=1.85_1_zoom 2_35_1=2.35_1_zoom",
            "vw5000": "h_stretch",
            "xw5100": "scaling=aspect_ratio_scaling",
            "xw business": "full_1=full1 full_2=full2",
            "business": "full_3=full3 full zoom 4_3 16_9",
        },
    ),
    "color_temp": (
        "color_temperature",
        {
            "home": "6500k=d65 9300k=d93 7500k=d75 5500k=d55 user_5=custom5",
            "vw5000": "dci",
            "business": "6500k=6500K 9300k=9300K 7500k=7500K high mid low mid2 "
            "brt_priority brt_priority2",
            "all": "user=custom1 user_2=custom2 user_3=custom3 user_4=custom4",
        },
    ),
    "gamma_correction": (
        "gamma",
        {
            "all": "2_2=2.2 2_4=2.4",
            "home": "off 1_8=1.8 2_0=2.0 2_1=2.1 2_6=2.6 curve_7=gamma7 "
            "curve_8=gamma8 curve_9=gamma9 curve_10=gamma10",
            "business": "curve_3=gamma3 curve_4=gamma4 dicom=dicom_sim graphics1 "
            "graphics2 graphics3 text",
        },
    ),
    "hdr": (
        "hdr",
        {"hdr": "auto off hdr10 hlg hdr_reference", "vw665es": "auto off hdr10=on"},
    ),
    "hdr_tone_mapping": (
        "hdr_tone_mapping",
        {"xw5100 xw6100": "off mode_1=mode1 mode_2=mode2 mode_3=mode3"},
    ),
    "contrast_enh": ("contrast_enhancer", {"all": "off low mid high"}),
    "color_space": (
        "color_space",
        {
            "home": "bt_709=bt709 preset_1=color_space1 preset_2=color_space2 "
            "preset_3=color_space3 user=custom",
            "4k": "bt_2020=bt2020",
            "vw5000": "adobe_rgb dci",
        },
    ),
    "motionflow": (
        "frame_interpolation",
        {
            "home": "off low=smooth_low high=smooth_high true_cinema",
            "vw665es": "impulse combination",
        },
    ),
    "iris_dyn_cont": ("auto_iris", {"vw665es": "off limited full"}),
    "light_output_dyn": (
        "dynamic_light",
        {"laser": "off", "xw vw5000 vz1000": "limited full", "business": "on"},
    ),
    "pic_pos_sel": (
        "lens_position",
        {
            "vw": "1_85_1=1.85_1 2_35_1=2.35_1",
            "vw lens_memory": "memory_1=custom1 memory_2=custom2 memory_3=custom3",
            "xw6100 fhz120": "memory_4=custom4 memory_5=custom5",
            "fhz120": "memory_6=custom6",
        },
    ),
    "image_flip": (
        "projection",
        {
            "all": "front=off front_ceiling=hv rear=h rear_ceiling=v",
            "business": "auto",
        },
    ),
    "3d_format": (
        "three_d_format",
        {"3d": "side_by_side=sidebyside top_and_bottom=overunder simulated=sim3d"},
    ),
    "dynamic_range": ("hdmi_range", {"all": "auto limited full"}),
    "hdmi_signal_format": ("hdmi_signal_format", {"4k": "standard enhanced"}),
    "menu_pos": ("menu_location", {"all": "bottom_left center"}),
    "language": (
        "language",
        {
            "all": "english dutch french italian german spanish portuguese russian "
            "swedish norwegian japanese chinese_simplified=chinese_s "
            "chinese_traditional=chinese_t korean thai arabic turkish polish persian"
        },
    ),
    "ir_receiver": ("ir_function", {"all": "all_on=front_rear front back=rear"}),
    "standby_mode": ("standby_mode", {"business": "active=standard eco=low"}),
}
# These take a target such as --hdmi2, whose number is added to the key from 2 on.
PER_HDMI_INPUT = ("dynamic_range", "hdmi_signal_format")

# Choices whose on and off are held as True and False.
SWITCHES: dict[str, tuple[str, Rows]] = {
    "blank": ("blank", {"all": _OFF_ON}),
    "muting": ("mute", {"business": _OFF_ON}),
    "freeze": ("freeze", {"business": _OFF_ON}),
    "input_lag_red": ("fast_input", {"home": _OFF_ON}),
    "real_cre": ("reality_creation", {"all": _OFF_ON}),
    "high_alt_mode": (
        "high_altitude",
        {"vw business": _OFF_ON, "xw": "off level1 level2", "business": "auto"},
    ),
    "status_disp": ("osd_messages", {"all": "on off", "business": "all_off"}),
    "speaker": ("internal_speaker", {"business": "on off"}),
    "direct_powon": ("direct_power_on", {"business": _OFF_ON}),
    "controlkey_lock": ("keypad_lock", {"business": _OFF_ON}),
    "network_mgmt": ("standby_lan", {"vw xw": "on off"}),
    "remote_start": ("wake_on_lan", {"vw xw": _OFF_ON}),
}
# The values that take a unit off the network in standby.
LOW_POWER: dict[str, Value] = {"standby_lan": False, "standby_mode": "eco"}

# Key, labels, low and high.
LEVELS = {
    "volume": ("volume", "business", 0, 100),
    "light_output_val": ("light_power_level", "laser", 0, 1000),
    "brightness": ("brightness", "all", 0, 100),
    "contrast": ("contrast", "all", 0, 100),
    "sharpness": ("sharpness", "all", 0, 100),
    "color": ("saturation", "all", 0, 100),
    "hue": ("tint", "all", 0, 100),
    **{
        f"coltemp_{word}_{color[0]}": (f"{color}_{name}", "all", -30, 30)
        for word, name in (("gain", "gain"), ("bias", "offset"))
        for color in ("red", "green", "blue")
    },
    "v_keystone": ("vertical_keystone", "business", -80, 80),
    "h_keystone": ("horizontal_keystone", "business", -60, 60),
}

# Key, labels and first value. Errors and warnings are words with spaces between.
READINGS: dict[str, tuple[str, str, Value]] = {
    "timer": ("lamp_hours", "all", 63),
    "temperature": ("temperature", "xw vw5000", 23.0),
    "signal": ("source_resolution", "all", "3840x2160/60p"),
    "hdr_info": ("hdr_signal", "xw6100", "hdr10"),
    "color_format_info": ("color_format", "xw6100", "ycbcr420"),
    "error": ("errors", "all", ""),
    "warning": ("warnings", "all", ""),
    "filter_status": ("filter_status", "hw business", "normal"),
    "modelname": ("model_name", "all", "VPL-VW295ES"),
    "serialnum": ("serial_number", "all", "05000123"),
    "version": ("firmware", "home", "2.000"),
    "mac_address": ("mac_address", "all", "00-00-5e-00-53-07"),
}
# The other members of the reply to timer.
TIMERS = {"operating_hours": 6222, "previous_lamp_hours": 2058}

KEYS: Rows = {
    "all": "menu up down left right enter source=input power blank color_mode=picmode "
    "aspect_ratio=aspect",
    "home": "hdmi_1=input_a hdmi_2=input_b gamma=gamma_correction",
    "3d": "three_d=3d",
    "motor_lens": "focus_plus=lens_focus_far focus_minus=lens_focus_near "
    "zoom_plus=lens_zoom_up zoom_minus=lens_zoom_down lens_up=lens_shift_up "
    "lens_down=lens_shift_down lens_left=lens_shift_left lens_right=lens_shift_right",
    "business": "back=return volume_up=vol+ volume_down=vol- mute=muting freeze "
    "resync=apa " + " ".join(f"input_{letter}" for letter in "abcdefgh"),
    "hw business": "pattern",
}
# Every unit lists these too. The notes give adj_ and wb_ without their endings, which
# are made up here so that the list is as overlong as the real one.
SERVICE_KEYS = (
    *("reset", "memory", "dec", "cutoff_r"),
    *(
        f"{group}_{part}_{color}_{way}"
        for group in ("adj", "wb")
        for part in ("gain", "bias", "high", "mid", "low")
        for color in "rgb"
        for way in ("up", "down")
    ),
)
IDLE_KEYS = "color_space=color_mode " + " ".join(f"picmode{n}" for n in range(1, 10))

# Resets that run on their bare name, and that the emulator only acknowledges.
CALIBRATIONS: Rows = {
    "all": "panel_align_reset",
    "business": "screen_fitting_reset color_matching_reset blend_reset "
    "calibration_start calibration_reset filter_cleaning activate_licenses",
}

# What belongs to one colour mode.
PICTURE = (
    *("brightness", "contrast", "sharpness", "saturation", "tint", "gamma"),
    *("color_temperature", "color_space", "contrast_enhancer", "reality_creation"),
    *("red_gain", "green_gain", "blue_gain", "red_offset", "green_offset"),
    *("blue_offset", "frame_interpolation", "fast_input", "auto_iris"),
    *("lamp_mode", "light_power_level", "dynamic_light"),
)
NEEDS_SIGNAL = {
    *PICTURE,
    *("color_mode", "picture_mode", "aspect_ratio", "hdr", "hdr_tone_mapping"),
    *("three_d_format", "freeze", "resync", "hdr_signal", "color_format"),
}
STANDBY_READS = {
    *("errors", "warnings", "filter_status", "lamp_hours", "source_resolution"),
    *("model_name", "serial_number", "firmware", "mac_address", "source", "blank"),
    *("projection", "high_altitude", "osd_messages", "menu_location", "language"),
    *("ir_function", "standby_mode", "direct_power_on", "keypad_lock"),
}
