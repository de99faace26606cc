"""Acer's commands. A number stands for "* 0 IR" and its three digits."""

from collections.abc import Set

from ..core.table import Command, Table

FIRST_POWER_ON = 1
SECOND_POWER_ON = "OKOKOKOKOK"
HDMI = 50
ECO = 51

# Codes that no table of Acer's has, only clients for newer units.
NEWER = {53, 54, 55, 66, 67, 68, 69, 70, 71, 72, 74, 75, 76, 77, 78, 79}
THREE_D = set(range(56, 68))
DVI = {16, 28, 29}
ENTER = {13}

# Written and read. Nothing is known of the read codes from 20 on: they are invented.
_SOURCES = """
    hdmi_1=50/8 hdmi_2=68/9 vga_1=15/1 vga_1_component=17/3 s_video=18/4
    composite=19/5 component=20/6 hdmi_3=69/20 vga_2=77/21 dvi=16/22 dvi_a=28/23
    displayport=74/24 hdbaset=70/25 bnc=71/26 network_display=72/27 multimedia=75/28
    usb_display=76/29 wireless=79/30
"""
_THREE_D_FORMATS = """
    auto=60 frame_packing side_by_side side_by_side_full top_and_bottom
    frame_sequential=66 field_sequential
"""
_KEYS = """
    keystone=4 menu=8 up down right left enter brightness=25 contrast color_temperature
    source=31 saturation hue sharpness zoom=46 empowering rgb language back=53
    zoom_minus
"""
# Each has one code, which flips it, and no read.
FLIPPED = {"mute": 6, "freeze": 7, "blank": 30, "three_d_sync_invert": 65}
# The range, which is a guess, and the codes that step down and up.
_LEVELS = {
    "volume": ((0, 20), (24, 23)),
    "vertical_keystone": ((-40, 40), (43, 42)),
    "horizontal_keystone": ((-40, 40), (44, 45)),
}


def commands(without: Set[int] = frozenset()) -> Table:
    """Return the table of a unit that lacks some codes."""
    table = Table()
    table.add(None, "Lamp ?", Command("power_query"))
    table.add(None, FIRST_POWER_ON, Command("power_on"))
    table.add(None, SECOND_POWER_ON, Command("power_on"))
    table.add(None, 2, Command("power_off"))
    table.choice("source", None, _SOURCES, "Src ?")
    table.choice("lamp_mode", None, "normal=55/0 eco=51/1", 52)
    table.choice("aspect_ratio", None, "16_9=21 4_3 letterbox=40 native")
    table.toggle("three_d_mode", None, codes=(57, 56))
    table.choice("three_d_format", None, _THREE_D_FORMATS)
    table.choice("two_d_to_3d", None, "off=59 on=58")
    for key, code in FLIPPED.items():
        table.add(None, code, Command("key", key, key))
        table.defaults[key] = False
    for key, (limits, codes) in _LEVELS.items():
        table.level(key, None, *limits)
        table.steps(key, None, *codes)
    table.keys(None, _KEYS)
    table.actions(None, "resync=14 dvi_component=29 eco_pro=78")
    table.reading("lamp_hours", "Lamp", 1234)
    table.reading("model_name", 35, "Projector")
    table.reading("native_resolution", 36, "1080p")
    table.reading("manufacturer", 37, "Acer")

    for code in without:
        command = table.commands.pop((code, None))
        if command.key == "source":
            table.options["source"].remove(str(command.value))
    return table
