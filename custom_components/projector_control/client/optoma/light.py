"""Optoma's light source and air filter."""

from ..vocabulary.settings import Unit
from .rows import EVERYDAY, EXTRA, INSTALLER, choice, doubtful, level, levels, toggle

_LAMP_MODES = {
    "normal": 1,
    "eco": 2,
    "dynamic": 4,
    "eco_plus": 3,
    "power": 5,
    "constant_power": 6,
    "constant_luminance": 7,
}
_LIGHT_POWERS = {f"percent_{100 - 5 * n}": n for n in range(11)}
_LAMPS = {"dual": 1, "relay": 2, "lamp_1": 3, "lamp_2": 4}
_FILTER_REMINDERS = {
    "off": 0,
    "hours_300": 1,
    "hours_500": 2,
    "hours_800": 3,
    "hours_1000": 4,
}

LIGHT = (
    choice("lamp_mode", EVERYDAY, 110, _LAMP_MODES),
    # By model, `326 1` is 95 % or 1 %, and 191 is a switch or has levels.
    choice("light_power", EXTRA, 326, _LIGHT_POWERS),
    level("light_power_level", INSTALLER, 326, 1, 100, unit=Unit.PERCENT),
    toggle("dynamic_black", EXTRA, 191),
    choice("dynamic_black_level", INSTALLER, 191, levels(3)),
    toggle("extreme_black", INSTALLER, 218),
    # Its label says 0 to 5 %, and its command 10 to 15.
    doubtful(level("extreme_black_level", INSTALLER, 218, 10, 15)),
    choice("lamp_select", INSTALLER, 92, _LAMPS),
    toggle("lamp_reminder", INSTALLER, 109),
    toggle("filter_installed", INSTALLER, 320),
    choice("filter_reminder", INSTALLER, 322, _FILTER_REMINDERS),
)
