"""Optoma's commands for inputs, sound, lens, set-up and status, as in its spec."""

from ..core.messages import Value
from ..core.table import Address, Command, Table

SOURCES = (
    "hdmi_1=1/7 hdmi_2=15/8 hdmi_3=16/9 dvi_d=2/1 dvi_a=3/1 bnc=4/6 vga_1=5/2 "
    "vga_2=6/3 vga_1_component=8/2 s_video=9/4 composite=10/5 wireless=11/10 "
    "vga_2_component=13/3 component=14/11 flash_drive=17/12 network_display=18/13 "
    "usb_display=19/14 displayport=20/15 hdbaset=21/16 sdi_3g=22/18 multimedia=23/17 "
    "smart_tv=24/20 sd_card=31/20"
)
# The power keys, 1 and 2, are power commands.
_KEYS = (
    "mouse_up=3 mouse_left mouse_enter mouse_right mouse_down mouse_left_click "
    "mouse_right_click up left enter right down v_keystone_plus v_keystone_minus "
    "volume_down volume_up brightness menu zoom dvi_d vga_1 blank s_video vga_2 "
    "composite contrast freeze=30 lens_shift zoom_plus zoom_minus focus_plus "
    "focus_minus mode aspect_ratio trigger_on trigger_off info resync hdmi_1 hdmi_2 "
    "bnc component source=47 digit_1=51 digit_2 digit_3 digit_4 digit_5 digit_6 "
    "digit_7 digit_8 digit_9 digit_0 gamma pip=63 lens_left lens_right lens_up "
    "lens_down h_keystone_plus h_keystone_minus f1 f2 f3 pattern exit hdmi_3 "
    "displayport mute three_d dynamic_black sleep_timer home return"
)
# Write, options counted from 0.
_CHOICES = {
    "serial_path": (557, "rs232=1 hdbaset"),
    "three_d_sync_out": (232, "emitter next_projector"),
    "audio_input": (
        89,
        "default audio_1 rca audio_2 audio_3 audio_4 hdmi_1 hdmi_2 audio_5 displayport",
    ),
    "lamp_select": (92, "dual=1 relay lamp_1 lamp_2"),
    "filter_reminder": (322, "off hours_300 hours_500 hours_800 hours_1000"),
    "usb_power": (520, "off on auto=3"),
    "hdmi_link_power_on": (513, "mutual=1 projector_to_device device_to_projector"),
    "test_pattern": (
        195,
        "off white_grid white green_grid magenta_grid red green blue yellow magenta "
        "cyan black checkerboard color_bars",
    ),
    "ir_function": (11, "all_on=1 all_off=0 front=2 top back=8"),
    "trigger_12v_b": (193, "off on auto_3d auto_235 auto_235_subtitle"),
    "language": (
        70,
        "english=1 german french italian spanish portuguese polish dutch swedish "
        "norwegian_danish finnish greek chinese_traditional chinese_simplified "
        "japanese korean russian hungarian czech arabic thai turkish farsi danish "
        "vietnamese indonesian romanian slovak",
    ),
    "menu_location": (72, "top_left=1 top_right center bottom_left bottom_right"),
    "menu_timer": (515, "off seconds_5 seconds_10=3 seconds_15"),
    "vga_out": (309, "auto=1 vga_1 vga_2"),
    "logo": (82, "default=1 user neutral"),
    "background_color": (104, "none blue black red green white gray logo"),
    "color_wheel_speed": (547, "x2=1 x3"),
}
_READABLE_CHOICES: dict[str, tuple[int, str, Address]] = {
    "source": (12, SOURCES, (121, 1)),
    "pip_source": (
        305,
        "hdmi_1=1/7 vga_1=2/2 component=3/11 hdmi_2=4/8 vga_2=5/3 bnc=6/6 s_video=7/4 "
        "composite=8/5 dvi_d=9/1 hdbaset=10/16 sdi_3g=11/17 network_display=12/13 "
        "hdmi_3=13/9 wireless=14/10 flash_drive=15/12 usb_display=16/14 "
        "displayport=17/15",
        (131, 1),
    ),
    "projection": (
        71,
        "front=1/0 rear=2/1 front_ceiling=3/2 rear_ceiling=4/3",
        (129, 1),
    ),
    "standby_mode": (114, "active=1 eco=0 communication=3", (150, 16)),
    "closed_captions": (88, "off cc1 cc2", (354, 1)),
}
_TOGGLES = {
    "freeze": 4,
    "srs": 94,
    "hdbaset_rs232": 97,
    "hdbaset_ethernet": 98,
    "source_lock": 100,
    "high_altitude": 101,
    "information_hide": 102,
    "keypad_lock": 103,
    "direct_power_on": 105,
    "lamp_reminder": 109,
    "signal_power_on": 113,
    "quick_resume": 115,
    "trigger_12v": 192,
    "internal_speaker": 310,
    "info_menu": 313,
    "filter_installed": 320,
    "shutter": 325,
    "display_mode_lock": 348,
    "keypad_led": 362,
    "wlan": 450,
    "network_control_crestron": 454,
    "network_control_extron": 455,
    "network_control_pjlink": 456,
    "network_control_amx_discovery": 457,
    "network_control_telnet": 458,
    "network_control_http": 459,
    "beep": 503,
    "sleep_timer_always_on": 507,
    "standby_audio_out": 510,
    "hdmi_link": 511,
    "hdmi_link_include_tv": 512,
    "hdmi_link_power_off": 514,
    "wireless": 521,
    "serial_echo": 556,
    "microphone": 562,
    "auto_source": 563,
}
# Write, read, and the codes that write off and on. A lock reads 0 when locked.
_OTHER_TOGGLES: tuple[tuple[str, int, Address | None, tuple[int, int]], ...] = (
    ("blank", 2, (355, 1), (0, 1)),
    ("mute", 3, (356, 1), (0, 1)),
    ("mute", 80, None, (0, 1)),
    ("update_notification", 168, (158, 1), (0, 1)),
    ("ir_front", 11, (542, 1), (4, 5)),
    ("ir_top", 11, (542, 2), (6, 7)),
    ("trigger_12v_b_on_4_3", 205, None, (0, 1)),
    ("trigger_12v_b_on_16_9", 205, None, (2, 3)),
    ("trigger_12v_b_on_letterbox", 205, None, (4, 5)),
    ("trigger_12v_b_on_native", 205, None, (6, 7)),
    ("lens_lock", 349, (545, 4), (2, 1)),
    ("lens_lock", 85, None, (2, 1)),
    ("lens_zoom_lock", 85, (545, 1), (4, 3)),
    ("lens_focus_lock", 85, (545, 2), (6, 5)),
    ("lens_shift_lock", 84, (545, 3), (2, 1)),
)
# Write, low, high, read.
_LEVELS: dict[str, tuple[int, int, int, Address | None]] = {
    "volume": (81, 0, 10, (120, 1)),
    "microphone_volume": (93, 0, 10, None),
    "treble": (95, -10, 10, None),
    "bass": (96, -10, 10, None),
    "lens_memory_apply": (359, 1, 10, None),
    "lens_memory_save": (360, 1, 10, None),
    "auto_power_off": (106, 0, 180, None),
    "sleep_timer": (107, 0, 990, None),
    "security_timer_months": (537, 0, 12, (544, 1)),
    "security_timer_days": (538, 0, 30, (544, 2)),
    "security_timer_hours": (539, 0, 24, (544, 3)),
    "remote_code": (350, 0, 99, None),
    "user_key_1": (117, 1, 20, None),
    "user_key_2": (118, 1, 20, None),
    "user_key_3": (119, 1, 20, None),
    "projector_id": (79, 0, 99, (558, 1)),
    "menu_transparency": (526, 0, 9, None),
}
_READINGS: dict[str, tuple[Address, Value]] = {
    "lamp_hours": ((108, 1), 1200),
    "lamp_hours_2": ((108, 2), 1350),
    "lamp_hours_bright": ((108, 3), 700),
    "lamp_hours_eco": ((108, 4), 400),
    "lamp_hours_dynamic": ((108, 5), 100),
    "lamp_hours_eco_plus": ((108, 6), 0),
    "system_hours": ((150, 21), 1350),
    "filter_hours": ((321, 1), 150),
    "serial_number": ((353, 1), "Q8EM2045AAAAC0017"),
    "model_name": ((151, 3), "EMULATOR"),
    "model_class": ((151, 1), 4),
    "firmware": ((122, 1), "C003"),
    "rs232_version": ((152, 1), "C01"),
    "lan_firmware": ((357, 1), "L02"),
    "lan_status": ((87, 1), True),
    "lan_ip_address": ((87, 3), "192_000_002_010"),
    "lan_mac_address": ((555, 1), "00:00:5E:00:53:01"),
    "dhcp": ((150, 17), True),
    "wlan_status": ((451, 1), False),
    "wlan_ip_address": ((451, 2), "192_000_002_011"),
    "wlan_ssid": ((451, 3), "Projector"),
    "wlan_mac_address": ((555, 2), "00:00:5E:00:53:02"),
    "temperature": ((150, 18), 32),
    "temperature_status": ((155, 1), 1),
    "system_temperature": ((352, 1), 41),
    "power_watts": ((358, 1), 210),
    **{f"fan_{n}_speed": ((351, n), 1800 + 100 * n) for n in range(1, 5)},
    "three_d_output": ((130, 1), False),
    "color_depth": ((156, 1), "8bit"),
    "color_format": ((157, 1), "BT.709"),
    "native_resolution": ((150, 2), "1920x1080"),
    "refresh_rate": ((150, 19), "60Hz"),
    "pip_source_name": ((150, 9), "HDMI 1"),
    **{
        prefix + key: ((150, first + n), text)
        for prefix, first in (("", 4), ("pip_", 10))
        for n, (key, text) in enumerate(
            (
                ("resolution", "1920x1080"),
                ("signal_format", "RGB"),
                ("pixel_clock", "148.5MHz"),
                ("h_refresh", "67.5kHz"),
                ("v_refresh", "60Hz"),
            )
        )
    },
}
# Reads that the unit works out from its other state.
_DERIVED: dict[Address, str] = {
    (150, 1): "info_string",
    (150, 3): "source_name",
    (150, 15): "light_source_mode",
    (150, 23): "signal_present",
    (153, 1): "baud_rate",
}
_ACTIONS = {
    1: "resync",
    83: "logo_capture",
    84: "lens_up=3 lens_down lens_left lens_right",
    168: "system_update=9",
    307: "lens_zoom_plus lens_zoom_minus",
    308: "lens_focus_plus lens_focus_minus",
    525: "lens_calibration_cancel=0 lens_calibration lens_calibration_start_ust=3",
}
# Write, argument, patterns of the keys restored.
_RESETS = {
    "lamp_hours_reset": (111, 1, "lamp_hours"),
    "lamp_1_hours_reset": (111, 2, "lamp_hours"),
    "both_lamp_hours_reset": (111, 3, "lamp_hours lamp_hours_2"),
    "lamp_2_hours_reset": (116, 1, "lamp_hours_2"),
    "filter_hours_reset": (323, 1, "filter_hours"),
    "lens_memory_reset": (361, 1, "lens_memory_*"),
    "input_name_reset": (519, 1, "input_name_*"),
    "osd_reset": (546, 1, "menu_* language"),
    "factory_reset": (112, 1, "*"),
}
INPUT_NAMES = 23


def add_system(table: Table) -> None:
    """Add the commands to a table."""
    for key, choice in (_CHOICES | _READABLE_CHOICES).items():
        table.choice(key, *choice)
    for key, write in _TOGGLES.items():
        table.toggle(key, write)
    for key, write, read, codes in _OTHER_TOGGLES:
        reads = (1, 0) if key.endswith("_lock") else (0, 1)
        table.toggle(key, write, read, codes=codes, reads=reads)
    for key, write in (("blank", 2), ("mute", 3), ("freeze", 4)):
        table.add(write, 2, Command("write", key, False))
    for key, level in _LEVELS.items():
        table.level(key, *level)
    table.multiples.update(auto_power_off=5, sleep_timer=30)
    table.steps("remote_code", 48, down=1, up=2)
    table.defaults.update(auto_power_off=0, sleep_timer=0, message="", security=False)
    table.defaults.update({f"input_name_{n}": "" for n in range(INPUT_NAMES)})
    _add_readings_and_actions(table)
    _add_doubtful(table)


def _add_doubtful(table: Table) -> None:
    """Add the rows whose label or value the spec has garbled."""
    table.choice("ceiling_mount", 523, "off=1 on auto")
    # The spec prints 524 4 for both states, and has a 523 4 to spare.
    table.defaults["rear_projection"] = False
    table.add(523, 4, Command("write", "rear_projection", False))
    table.add(524, 4, Command("write", "rear_projection", True))
    # The 2019 list's codes, and the spec's "on"; the spec's "off" selects a source.
    table.toggle("ir_hdbaset", 11, codes=(10, 9))
    table.add(13, 9, Command("write", "ir_hdbaset", True))
    table.choice("active_lamp", None, "both=/3 lamp_1=/1 lamp_2=/2", (150, 20))


def _add_readings_and_actions(table: Table) -> None:
    for key, (read, value) in _READINGS.items():
        table.reading(key, read, value)
        if "hours" in key:
            table.widths[key] = 4 if key == "filter_hours" else 5
    table.reads.update(_DERIVED)
    table.add(124, 1, Command("power_query"))
    table.add(140, 2, Command("power_off"))
    table.keys(140, _KEYS)
    for write, names in _ACTIONS.items():
        table.actions(write, names)
    for key, reset in _RESETS.items():
        table.reset(key, *reset)
