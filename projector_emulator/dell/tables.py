"""Dell's commands. Where no document denies a model a command, it has it."""

from functools import cache

from ..core.table import Command, Table

CARD_READER = range(0x24, 0x2A)

# Write, read, low, high.
_LEVELS = {
    "volume": (0x68, 0x4F, 0, 20),
    "brightness": (0x35, 0x36, 0, 100),
    "contrast": (0x37, 0x38, 0, 100),
    "saturation": (0x3B, 0x3C, 0, 100),
    "sharpness": (0x3D, 0x3E, 0, 31),
    "white_intensity": (0x45, 0x46, 0, 10),
    "horizontal_position": (0x49, 0x4A, 0, 100),
    "vertical_position": (0x4B, 0x4C, -5, 0),
    "menu_transparency": (0x66, 0x67, 0, 15),
    "tint": (None, 0x41, 0, 100),
    "zoom": (None, 0x89, 1, 10),
    "horizontal_keystone": (None, 0x27, -88, 88),
    "vertical_keystone": (None, 0x28, -75, 75),
}
# Write, read, options counted from 1.
_CHOICES = {
    "projection": (0x33, 0x34, "front front_ceiling rear rear_ceiling"),
    "color_temperature": (0x39, 0x3A, "high=3 custom low=1 mid"),
    "color_space": (0x43, 0x44, "rgb ycbcr ypbpr"),
    "audio_source": (0x54, 0x55, "analog hdmi displayport"),
    "language": (
        0x4D,
        0x4E,
        "english german french italian spanish polish swedish dutch portuguese "
        "japanese chinese_traditional chinese_simplified korean russian arabic turkish",
    ),
    "color_mode": (None, 0x42, "presentation=/0 bright=/1 movie=/2 srgb=/3 custom=/4"),
    "aspect_ratio": (None, 0x32, "native=/0 4_3=/1 16_10=/2"),
    "h_sync_polarity": (None, 0x5B, "negative=/1 positive=/2"),
    "v_sync_polarity": (None, 0x5C, "negative=/1 positive=/2"),
}
_LAMP_MODES = "normal=0x2B/1 eco=0x2A/0"


def _table(sources: str, lamp_modes: str = _LAMP_MODES) -> Table:
    table = Table()
    table.add(None, 0x01, Command("power_on"))
    table.add(None, 0x18, Command("power_off"))
    table.add(None, 0xFF, Command("power_query"))
    table.choice("source", None, sources, 0x26)
    table.choice("lamp_mode", None, lamp_modes, 0x83)
    for key, (write, read, low, high) in _LEVELS.items():
        table.level(key, write, low, high, read)
    for key, (write, read, names) in _CHOICES.items():
        table.choice(key, write, names, read, first=1)
    table.toggle("mute", None, 0x61, codes=(0x5F, 0x0D))
    table.toggle("blank", None, 0x65, codes=(0x64, 0x0F))
    table.toggle("freeze", None, codes=(0x62, 0x0E))
    table.toggle("auto_source", None, codes=(0x2D, 0x2C))
    table.toggle("wireless", None, codes=(0x8C, 0x8D))
    table.toggle("keypad_lock", None, 0x5D, codes=(0x25, 0x24), reads=(2, 1))
    table.toggle("auto_keystone", 0x29, 0x31, codes=(1, 0), reads=(1, 0))
    table.steps("volume", None, down=0x0A, up=0x09)
    table.steps("zoom", None, down=0x0C, up=0x0B)
    table.steps("horizontal_keystone", None, down=0x12, up=0x11)
    table.steps("vertical_keystone", None, down=0x14, up=0x13)
    table.cycle("source", None, 0x08)
    table.cycle("color_mode", None, 0x10)
    table.cycle("aspect_ratio", None, 0x17)
    table.reading("lamp_hours", 0x2F, 1200)
    table.reading("operating_hours", 0x84, 1350)
    table.widths.update(lamp_hours=2, operating_hours=2)
    table.reading("firmware", 0x30, "M0R001")
    table.reading("temperature_alert", 0x6A, False)
    table.reading("power_saving_minutes", 0x8A, 120)
    table.keys(None, "menu=2 up down left right enter=0x40")
    table.actions(None, "resync=7 pip_toggle=0x15 pip_swap exit_lockup=0x6D")
    table.reset("factory_reset", None, 0x2E, "*")
    return table


@cache
def model_7609wu() -> Table:
    """Return the commands of the model in the spec."""
    return _table(
        "hdmi_1=0x50/7 hdmi_2=0x6B/8 vga_1=0x19/1 vga_2=0x69/2 s_video=0x22/3 "
        "composite=0x23/4 component=0x20/5 displayport=0x6C/6"
    )


@cache
def model_1609wx() -> Table:
    """Return the commands of the model with DVI."""
    return _table(
        "vga_1=0x19/1 vga_2=0x69/2 dvi=0x50/3 s_video=0x22/4 composite=0x23/5"
    )


@cache
def s518wl() -> Table:
    """Return the newer models' commands; an input with no known read code reads 0."""
    table = _table(
        "hdmi_1=0x50/3 hdmi_2=0x72/0x0C hdmi_3=0x73/0x0D vga_1=0x19/1 composite=0x23/5 "
        "wireless_display=0x8B/0 usb_display=0x8E/0 usb_viewer=0x8F/0",
        f"{_LAMP_MODES} dynamic=0x70/2 extreme_dimming=0x71/3",
    )
    # By the one driver that has these models, auto keystone's read gives the aspect.
    table.choice(
        "aspect_ratio", None, "native=/0 4_3=/1 16_9=/2 16_10=/3", (0x31, None)
    )
    return table


@cache
def mp_series() -> Table:
    """Return the oldest models' commands, where six codes work a card reader."""
    table = _table(
        "vga_1=0x19 vga_ypbpr vga_ycbcr m1_analog m1_digital m1_ypbpr m1_ycbcr "
        "component rca_ycbcr s_video composite hdmi_1=0x50 bnc_analog bnc_ypbpr "
        "bnc_ycbcr"
    )
    for code in CARD_READER:
        table.reads.pop((code, None), None)
    return table
