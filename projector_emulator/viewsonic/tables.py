"""ViewSonic's commands.

A write's command number is all of its bytes after 34 but the last, which is the
argument; digital zoom alone has an argument of two. A read's is its last two bytes.
"""

from functools import cache

from ..core.table import Command, Table

DIGITAL_ZOOM = 0x1216

_CHOICES = {
    "source": (
        0x1301,
        "hdmi_1=3 hdmi_2=7 hdmi_3=9 hdmi_4=0x0E vga_1=0 vga_2=8 composite=5 s_video "
        "dvi=0x0A component hdbaset usb_c=0x0F smart_system usb_reader=0x1A "
        "network_display usb_display usb_2=0x1E",
    ),
    "lamp_mode": (
        0x1110,
        "normal eco dynamic_eco super_eco custom_20 custom_40 custom_60 custom_80 "
        "custom_100 dynamic_black_1 dynamic_black_2 full_normal",
    ),
    "color_mode": (
        0x120B,
        "brightest movie standard=4 srgb dynamic=8 rec709 dicom sports=0x11 gaming "
        "photo presentation vivid isf_day isf_night user_1 user_2 tv",
    ),
    "aspect_ratio": (
        0x1204,
        "auto 4_3=2 16_9 16_10 anamorphic wide 2_35_1 panorama native 16_6",
    ),
    "color_temperature": (0x1208, "5500k 6500k 7500k 8500k 9500k"),
    "projection": (0x1200, "front rear rear_ceiling front_ceiling"),
    "splash_screen": (0x110A, "viewsonic=2 black=0 blue screen_capture=3 off"),
    "three_d_sync": (
        0x1220,
        "off auto frame_sequential frame_packing top_bottom side_by_side",
    ),
    "hdr": (0x1239, "auto sdr"),
    "eotf": (0x112C, "low mid high"),
    "gamma": (0x05CA, "1_8 2_0 2_2 2_35 2_5 srgb cubic"),
    "primary_color": (0x1210, "red green blue cyan magenta yellow"),
    "hdmi_format": (0x1128, "rgb yuv auto"),
    "hdmi_range": (0x1129, "full limited auto"),
    "audio_mode": (0x1405, "movie=4 music user speech=1"),
    "auto_power_off": (0x0C4C, "off minutes_10 minutes_20 minutes_30"),
    "remote_code": (0x0C48, " ".join(f"code_{n}" for n in range(1, 9))),
    "language": (
        0x1500,
        "english french german italian spanish russian chinese_traditional "
        "chinese_simplified japanese korean swedish dutch turkish czech portuguese "
        "thai polish finnish arabic indonesian hindi vietnamese greek",
    ),
}
_TOGGLES = {
    "quick_power_off": 0x110B,
    "high_altitude": 0x110C,
    "messages": 0x1127,
    "blank": 0x1209,
    "three_d_sync_invert": 0x1221,
    "isf_mode": 0x1238,
    "freeze": 0x1300,
    "auto_source": 0x1302,
    "mute": 0x1400,
    "hdmi_link": 0x112B,
    "fast_input": 0x0C54,
    "silent_fan": 0x0C53,
    "auto_keystone": 0x0C34,
    "warping": 0x1250,
}
# Levels that only step: write, read, low, high, bytes in the value.
_STEPPED = {
    "contrast": (0x1202, 0x1202, -50, 50, 2),
    "brightness": (0x1203, 0x1203, 0, 100, 2),
    "sharpness": (0x120E, 0x120E, 0, 15, 2),
    "hue": (0x1211, 0x1211, -99, 99, 2),
    "saturation": (0x1212, 0x1212, 0, 199, 2),
    "gain": (0x1213, 0x1213, 0, 199, 2),
    "red_gain": (0x123A00, 0x123B, 0, 100, 2),
    "green_gain": (0x123A01, 0x123C, 0, 100, 2),
    "blue_gain": (0x123A02, 0x123D, 0, 100, 2),
    "red_offset": (0x123E00, 0x123F, -50, 50, 2),
    "green_offset": (0x123E01, 0x1240, -50, 50, 2),
    "blue_offset": (0x123E02, 0x1241, -50, 50, 2),
    "vertical_keystone": (0x120A, 0x120A, -40, 40, 1),
    "horizontal_keystone": (0x1131, 0x1131, -40, 40, 1),
    "vertical_lens_shift": (0x1139, 0x1139, -20, 20, 1),
    "horizontal_lens_shift": (0x113A, 0x113A, -20, 20, 1),
    "focus": (0x1137, None, -100, 100, 1),
}
# Read, first value, bytes in the value.
_READINGS: dict[str, tuple[int, int | float | str | bytes, int]] = {
    "lamp_hours": (0x1501, 1200, 4),
    "usage_hours": (0x150A, 1350, 4),
    "temperature": (0x1503, 29.7, 8),
    "error_status": (0x0C0D, b"", 24),
    "model_name": (0x0C0A, "EMULATOR", 16),
    "serial_number": (0x0C09, "VSE204500017", 16),
    "firmware": (0x1543, "1.04", 16),
}
_PICTURE = "brightness contrast sharpness hue saturation gain *_gain *_offset color_t*"


def _vendor() -> Table:
    table = Table()
    table.add(0x1100, 0, Command("power_on"))
    table.add(0x1101, 0, Command("power_off"))
    for key, (code, names) in _CHOICES.items():
        table.choice(key, code, names, code)
    table.widths["primary_color"] = 2
    for key, code in _TOGGLES.items():
        table.toggle(key, code, code)
    for key, (write, read, low, high, width) in _STEPPED.items():
        table.level(key, None, low, high, read)
        table.steps(key, write, down=0, up=1)
        table.widths[key] = width
    for key, (read, value, width) in _READINGS.items():
        table.reading(key, read, value)
        table.widths[key] = width
    table.level("volume", 0x132A, 0, 20, 0x1403)
    table.add(0x1401, 0, Command("step", "volume", 1))
    table.add(0x1402, 0, Command("step", "volume", -1))
    table.level("brilliant_color", 0x120F, 0, 10, 0x120F)
    table.level("overscan", 0x1133, 0, 5, 0x1133)
    table.level("digital_zoom", DIGITAL_ZOOM, -20, 100, DIGITAL_ZOOM)
    table.widths["digital_zoom"] = 2
    table.cycle("aspect_ratio", 0x1331, 0)
    table.cycle("color_mode", 0x1333, 0)
    table.cycle("lamp_mode", 0x1336, 0)
    table.keys(
        0x0204,
        "source=4 auto=8 up=0x0B down left right menu my_button=0x11 exit=0x13 "
        "enter=0x15",
    )
    table.actions(0x1205, "auto_adjust=0")
    table.reset("settings_reset", 0x1102, 0, "*")
    table.reset("color_reset", 0x112A, 0, _PICTURE)
    table.reset("factory_reset", 0x0C, 0x08, "*")
    table.reset("lan_reset", 0x0C5A, 0)
    table.reset("lamp_hours_reset", 0x1501, 0, "lamp_hours")
    return table


@cache
def vendor() -> Table:
    """Return the vendor's commands."""
    return _vendor()


@cache
def pjd7820hd() -> Table:
    """Return the commands of a unit on which the EOTF code is gamma."""
    table = _vendor()
    table.drop("eotf", "gamma")
    table.choice("gamma", 0x112C, " ".join(f"gamma_{n}" for n in range(1, 9)), 0x112C)
    return table


@cache
def lsc_catalog() -> Table:
    """Return the commands of a unit for which the LSC catalog is right throughout.

    The vendor's rows remain wherever the catalog has no other use for their codes.
    """
    table = _vendor()
    table.drop("messages", "horizontal_keystone", "overscan", "high_altitude")
    table.choice("high_altitude", 0x110C, "off on auto", 0x110C)
    for key, code, names in (
        ("presentation_timer", 0x1115, "off timer_1 timer_2 timer_3"),
        (
            "lsc_aspect_ratio",
            0x1130,
            "auto 4_3 16_9 16_10 panorama 2_35_1 2_35_2 native",
        ),
        ("dde", 0x1131, "film video standard"),
        (
            "lsc_color_temperature",
            0x1132,
            "6500k 7000k 7500k 9000k 9300k user_1 user_2 user_3 user_4",
        ),
        ("color_space", 0x1133, "auto rgb yuv"),
    ):
        table.choice(key, code, names, code)
    for key, code, high in (
        ("lsc_contrast", 0x1120, 100),
        ("lsc_brightness", 0x1121, 100),
        ("lsc_sharpness", 0x1125, 31),
    ):
        table.level(key, code, 0, high, code)
    for key, code in (
        ("white_balance_red", 0x1122),
        ("white_balance_green", 0x1123),
        ("white_balance_blue", 0x1124),
        ("zoom", 0x1126),
        ("lsc_focus", 0x1127),
    ):
        table.level(key, None, 0, 100, code)
        table.steps(key, code, down=2, up=1)
    skippable = (
        *("vga_1", "hdmi_1", "hdmi_2", "hdbaset", "usb_reader", "network_display"),
        *("usb_display", "input_9", "input_10", "input_11"),
    )
    for code, name in enumerate(skippable, 0x1303):
        table.toggle(f"skip_{name}", code, code)
    return table
