"""The settings that need no signal: inputs, sound, lens, mounting and menus."""

from dataclasses import replace

from ..toolkit import memories
from ..vocabulary.settings import SOURCE, Action
from .descriptions import description_key
from .requests import once
from .rows import EVERYDAY, EXTRA, INSTALLER, choice, for_each_hdmi, level, toggle

# Each position's slug and word. Saving and erasing one are among the resets.
LENS_POSITIONS = {
    "1_85_1": "1.85_1",
    "2_35_1": "2.35_1",
    **{memories.option(number): f"custom{number}" for number in range(1, 7)},
}

EVERYDAY_ROWS = (
    choice(
        SOURCE,
        EVERYDAY,
        "input",
        "hdmi_1=hdmi1 hdmi_2=hdmi2 hdmi_3=hdmi3 hdmi_4=hdmi4 vga_1=rgb1 vga_2=rgb2 "
        "dvi=dvi1 hdbaset=hdbaset1 composite=video1 s_video=svideo1 "
        "network_display=network usb_reader=usb_a usb_display=usb_b "
        "option_slot=option1 web_content",
    ),
    toggle("blank", EVERYDAY, "blank"),
    replace(level("volume", EVERYDAY, "volume"), optional=True),
    replace(toggle("mute", EVERYDAY, "muting"), optional=True),
)

GEOMETRY = (
    choice(
        memories.LENS_POSITION,
        EVERYDAY,
        "pic_pos_sel",
        " ".join(f"{slug}={word}" for slug, word in LENS_POSITIONS.items()),
    ),
    choice(
        "projection",
        EVERYDAY,
        "image_flip",
        "front=off front_ceiling=hv rear=h rear_ceiling=v",
    ),
    # No document gives these two ranges.
    level("vertical_keystone", EVERYDAY, "v_keystone", -100, 100),
    level("horizontal_keystone", EXTRA, "h_keystone", -100, 100),
    Action(
        key="resync",
        tier=EVERYDAY,
        request=once("apa_exec"),
        comes_with=(description_key("resync"),),
    ),
)

SETUP = (
    *for_each_hdmi("hdmi_range", EXTRA, "dynamic_range", "auto limited full"),
    *for_each_hdmi(
        "hdmi_signal_format", INSTALLER, "hdmi_signal_format", "standard enhanced"
    ),
    toggle("high_altitude", EXTRA, "high_alt_mode"),
    choice(
        "high_altitude_mode",
        INSTALLER,
        "high_alt_mode",
        "off on auto level_1=level1 level_2=level2",
    ),
    toggle("osd_messages", EXTRA, "status_disp"),
    toggle("internal_speaker", EXTRA, "speaker"),
    toggle("direct_power_on", EXTRA, "direct_powon"),
    choice("menu_location", INSTALLER, "menu_pos", "bottom_left center"),
    choice(
        "language",
        INSTALLER,
        "language",
        "arabic chinese_simplified=chinese_s chinese_traditional=chinese_t dutch "
        "english farsi=persian finnish french german greek hungarian indonesian "
        "italian japanese korean norwegian_danish=norwegian polish portuguese russian "
        "spanish swedish thai turkish vietnamese",
    ),
)

# These can lock the owner out, or take the unit off the network in standby.
ADMIN = tuple(
    replace(row, needs_admin=True)
    for row in (
        toggle("keypad_lock", EXTRA, "controlkey_lock"),
        choice(
            "ir_function", INSTALLER, "ir_receiver", "all_on=front_rear front back=rear"
        ),
        toggle("standby_lan", INSTALLER, "network_mgmt"),
        toggle("wake_on_lan", INSTALLER, "remote_start"),
        choice("standby_mode", INSTALLER, "standby_mode", "active=standard eco=low"),
    )
)
