"""Where Optoma's command lists and models depart from its spec."""

from fnmatch import fnmatchcase
from functools import cache

from ..core.table import Command, Table
from .picture import COLOR_MODES, add_picture
from .system import add_system


def _spec(ranges: dict[str, tuple[int, int]] | None = None) -> Table:
    """Build the spec's table, with other ranges for the keys that match a pattern."""
    table = Table()
    add_picture(table)
    add_system(table)
    for pattern, limits in (ranges or {}).items():
        table.ranges.update(
            {k: limits for k in table.ranges if fnmatchcase(k, pattern)}
        )
    return table


def _invert_3d_sync(table: Table) -> None:
    table.toggle("three_d_sync_invert", 231, codes=(1, 0))


@cache
def generic() -> Table:
    """Return the spec's commands."""
    return _spec()


def _of_2013(sources: str) -> Table:
    """Build the 2013 list's table, with the sources that a model adds to it."""
    table = _spec(
        dict.fromkeys(("signal_frequency", "signal_?_position"), (-5, 5))
        | {"treble": (0, 10), "bass": (0, 10), "dynamic_black": (0, 2)}
    )
    _invert_3d_sync(table)
    table.drop(
        "source", "aspect_ratio", "color_temperature", "color_mode", "standby_mode"
    )
    table.choice(
        "source",
        12,
        f"{sources} vga_1=5/1 vga_2=6/2 composite=10/3 "
        "vga_1_component=8/1 vga_2_component=13/2",
        (121, 1),
    )
    table.add(230, 2, Command("write", "three_d_mode", "ir_vesa"))
    table.choice(
        "aspect_ratio",
        60,
        "auto=7/4 4_3=1/0 16_9=2/1 letterbox=5/2 native=6/3",
        (127, 1),
    )
    table.choice("color_temperature", 36, "standard=2/1 warm=1/0 cold=3/2", (128, 1))
    # Of the HD25's display modes only the first is known.
    modes = COLOR_MODES.replace(
        "presentation=1 bright movie srgb", "movie=1 bright srgb=4"
    )
    table.choice("color_mode", 20, modes, (123, 1))
    table.choice("standby_mode", 114, "active=0/1 eco=1/0", (150, 16))
    table.widths["lamp_hours"] = 4
    return table


@cache
def list_2013() -> Table:
    """Return the commands of the 2013 list, read as an HD25 numbers them."""
    return _of_2013("hdmi_1=1/4 hdmi_2=15/5")


@cache
def hd36() -> Table:
    """Return the commands of the 2013 list, with the HD36's sources."""
    return _of_2013("hdmi_1=1/5 dvi_d=2/6 s_video=9/4")


@cache
def list_2016() -> Table:
    """Return the commands of the 2016 list."""
    table = _spec(
        dict.fromkeys(("brightness", "contrast", "color", "tint"), (0, 100))
        | {
            "sharpness": (0, 10),
            "color_match_*_hue": (-99, 99),
            "color_match_*_saturation": (0, 199),
            "color_match_*_gain": (1, 199),
            "color_match_white_*": (1, 199),
            "dynamic_black": (0, 1),
            "digital_zoom": (0, 10),
            "volume": (0, 15),
            "microphone_volume": (0, 30),
            "auto_power_off": (0, 120),
        }
    )
    table.multiples["sleep_timer"] = 10
    table.drop("color_temperature")
    kelvin = "d65=1/2 d55=4/1 d75=2/4 d83=3/5 d93=6/6 native=5/7"
    table.choice("color_temperature", 36, kelvin, (128, 1))
    table.drop("three_d_mode", "filter_reminder", "vga_out", "pip_source")
    table.choice("three_d_mode", 230, "off dlp_link ir_vesa=3 auto on")
    table.level("filter_reminder", 322, 0, 1000)
    table.toggle("vga_out", 309)
    table.add(309, 2, Command("write", "vga_out", False))
    table.add(195, 3, Command("write", "test_pattern", "white_grid"))
    table.commands[140, 50] = table.commands.pop((140, 2))
    # The second picture takes the main source's numbers.
    for (number, code), command in list(table.commands.items()):
        if number == 12:
            table.commands[305, code] = Command("write", "pip_source", command.value)
    table.reads[131, 1] = "pip_source"
    table.read_codes["pip_source"] = table.read_codes["source"]
    table.defaults["pip_source"] = "hdmi_1"
    table.read_codes["light_source_mode"] = {"normal": 1, "eco": 0}
    table.widths.update(lamp_hours_bright=6, lamp_hours_eco=6)
    return table


@cache
def list_2019() -> Table:
    """Return the commands of the 2019 list."""
    percent = ("brightness", "contrast", "color", "tint", "*_gain", "*_bias", "?_arc")
    table = _spec(
        dict.fromkeys((*percent, "?_image_shift"), (0, 100))
        | {
            "color_match_*": (0, 254),
            "brilliant_color": (0, 10),
            "dynamic_black": (0, 1),
            "?_zoom": (50, 400),
            "*al_keystone": (0, 40),
            "lens_memory_*": (1, 5),
        }
    )
    table.drop("light_power")
    table.level("light_power", 326, 1, 100)
    table.defaults.update(light_power=100, lan_ip_address="192.0.2.10")
    return table


@cache
def ml1050sti() -> Table:
    """Return the commands of the ML1050STi."""
    table = _spec({"brightness": (0, 10), "contrast": (0, 10)})
    table.level("digital_zoom", 62, 0, 6, (543, 9))
    table.drop("color_temperature")
    table.choice("color_temperature", 36, "standard=1/2 warm=4/3 cold=3/5", (128, 1))
    for fan in range(4):
        table.reads[351, fan] = f"fan_{fan + 1}_speed"
    del table.reads[351, 4]
    table.drop("temperature", "system_temperature")
    table.reading("temperature", (352, 1), 41)
    return table


@cache
def uhz68lv() -> Table:
    """Return the commands of the UHZ68LV."""
    table = _spec()
    _invert_3d_sync(table)
    del table.setters[326]
    return table
