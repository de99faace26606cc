"""The commands of PJLink 2.00, by class digit and name."""

from string import ascii_uppercase

from ..core.messages import Value
from ..core.table import Command, Table

_KINDS = ("rgb", "video", "digital", "storage", "network", "internal")

# Every input that can exist, by code. A unit's traits say which ones it has.
SOURCES = {
    f"{digit}{index}": f"{kind}_{index.lower()}"
    for digit, kind in enumerate(_KINDS, 1)
    for index in "123456789" + ascii_uppercase
}
CLASS_1_SOURCES = {code for code in SOURCES if code.isdigit() and code < "60"}

# In the order of ERST's digits; each is 0 (fine), 1 (warning) or 2 (error).
ERRORS = (
    *("fan_error", "lamp_error", "temperature_error"),
    *("cover_error", "filter_error", "other_error"),
)
LAMPS = ("lamp_hours", *(f"lamp_{number}_hours" for number in range(2, 9)))

# The first digit of AVMT: the key that it is logged under, and what it sets.
MUTES = {
    "1": ("blank", ("blank",)),
    "2": ("mute", ("mute",)),
    "3": ("blank", ("blank", "mute")),
}

_READINGS: dict[str, tuple[str, Value]] = {
    "1LAMP": ("lamp_hours", 1234),
    "1NAME": ("name", "Projector"),
    "1INF1": ("manufacturer", "Emulated"),
    "1INF2": ("model_name", "PJ-100"),
    "1INFO": ("info", ""),
    "2SNUM": ("serial_number", "PJ00012345"),
    "2SVER": ("firmware", "1.02"),
    "2IRES": ("resolution", "1920x1080"),
    "2RRES": ("recommended_resolution", "1920x1080"),
    "2FILT": ("filter_hours", 321),
    "2RLMP": ("lamp_part", "LMP-100"),
    "2RFIL": ("filter_part", "FLT-100"),
}
# Reads whose value is put together from several settings, or from traits.
_COMPOSED = {
    "1AVMT": "mute",
    "1ERST": "errors",
    "1CLSS": "pjlink_class",
    "1INST": "inputs",
    "2INST": "inputs",
}


def commands() -> Table:
    """Return the one table that all units share."""
    table = Table(words=True)
    table.add("1POWR", "?", Command("power_query"))
    table.add("1POWR", "1", Command("power_on"))
    table.add("1POWR", "0", Command("power_off"))
    for command, codes in (("1INPT", sorted(CLASS_1_SOURCES)), ("2INPT", SOURCES)):
        names = " ".join(f"{SOURCES[code]}={code}" for code in codes)
        table.choice("source", command, names, (command, "?"))
    for code in SOURCES:
        table.add("2INNM", f"?{code}", Command("read", "input_name", SOURCES[code]))
    for digit, (key, _) in MUTES.items():
        table.add("1AVMT", f"{digit}0", Command("write", key, False))
        table.add("1AVMT", f"{digit}1", Command("write", key, True))
    table.toggle("freeze", "2FREZ", ("2FREZ", "?"), codes=("0", "1"))
    for key, command in (("volume", "2SVOL"), ("microphone_volume", "2MVOL")):
        table.level(key, None, 0, 20)
        table.steps(key, command, "0", "1")
    for command, (key, value) in _READINGS.items():
        table.reading(key, (command, "?"), value)
    for key in (*ERRORS, *LAMPS[1:]):
        table.reading(key, None, 0)
    table.reads |= {(command, "?"): key for command, key in _COMPOSED.items()}
    table.defaults |= {"blank": False, "mute": False}
    return table
