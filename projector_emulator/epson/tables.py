"""Epson's commands, each under the labels of the units that are known to have it.

A label is a model's name, "all", "lamp", "3d", "identity" for the newer units that
name themselves, or "unnamed" for codes that clients use without saying on what.
"""

from collections.abc import Iterable

from ..core.table import Command, Table

# Options or keys, by the labels that have them.
type Rows = dict[str, str]

MEMORY_SLOTS = range(1, 11)
# Levels that go on the wire as the menu shows them, in two digits.
UNSCALED = {"hdr10_level", "hlg_level"}

_SOURCES: Rows = {
    "all": "hdmi_1=30 hdmi_2=A0",
    "ls500 business": "hdmi_3=C0",
    "hc1080 business": "vga_1=10",
    "tw3200 tw6100": "component=10",
    "tw3200 tw6100 tw9400": "vga_1=20",
    "business": "vga_2=20 usb_display=51 usb_reader=52 wireless=56 hdbaset=80",
    "tw3200 business": "composite=41 s_video=42",
    "tw9400 ls500 business": "network_display=53",
    "tw9400 tw6100": "wirelesshd=D0",
}
# Further codes that select the same input.
_SOURCE_VARIANTS = {
    "10": "11 14 15 1F",
    "20": "21",
    "30": "31 33 34 35",
    "41": "40",
    "A0": "A1 A3 A4 A5",
}

_CHOICES: dict[tuple[str, str], Rows] = {
    ("lamp_mode", "LUMINANCE"): {
        "tw3200 tw9400 hc1080 business": "normal=00 eco=01",
        "tw9400 business": "medium=02",
        "business_laser": "extended=04 custom=05",
    },
    ("color_mode", "CMODE"): {
        "all": "dynamic=06 movie=15",
        "ls12000 tw9400 tw3200": "natural=07",
        "ls12000 tw9400 tw3200 hc1080": "bright_cinema=0C",
        "ls12000": "vivid=23",
        "ls12000 tw9400": "black_and_white_cinema=20",
        "tw9400": "digital_cinema=22 three_d_cinema=17 three_d_dynamic=18",
        "tw3200": "xv_color=0B",
        "tw7200": "thx=13 three_d_cinema=17 three_d_dynamic=18 three_d_thx=19 "
        "black_and_white_cinema=20",
        "business": "srgb=01 presentation=04 theatre=05 sport=08 blackboard=11 "
        "photo=14",
        "unnamed": "game=0D thx=13 adobe_rgb=21 auto=00",
    },
    ("aspect_ratio", "ASPECT"): {
        "ls12000 tw9400 tw3200 business": "auto=30 full=40 zoom=50",
        "tw9400 tw3200 business": "normal=00",
        "business": "4_3=10 16_9=20",
        "ls12000 business": "native=60",
        "tw3200": "wide=70",
        "ls12000": "anamorphic=80 horizontal_squeeze=90",
    },
    ("gamma", "GAMMA"): {
        "ls12000": "zero=22 plus_2=20 plus_1=21 minus_1=23 minus_2=24 user=F0"
    },
    ("auto_iris", "IRIS"): {"tw9400 hc1080": "off=00 normal=01 high=02"},
    ("hdr", "DYNRANGE"): {
        "ls12000 tw9400": "auto=00 off=01 hlg=30",
        "ls12000": "hdr10=21",
        "tw9400 business": "hdr10=20",
    },
    ("color_space", "CLRSPACE"): {"ls12000": "auto=00 bt_709=01 bt_2020=02"},
    ("frame_interpolation", "MCFI"): {
        "ls12000 tw9400": "off=00 low=01 normal=02 high=03"
    },
    ("image_processing", "IMGPROC"): {"ls12000 tw9400": "fine=01 fast=02"},
    ("image_preset", "IMGPRESET"): {
        "ls12000 tw9400": "off=00 preset_1=01 preset_2=02 preset_3=03 preset_4=04 "
        "preset_5=05"
    },
    ("overscan", "OVSCAN"): {
        "ls12000 tw9400 business": "off=00 4_percent=02 8_percent=04 auto=A0"
    },
}

_SWITCHES = {
    ("blank", "MUTE"): ("all", ("OFF", "ON")),
    ("freeze", "FREEZE"): ("business", ("OFF", "ON")),
    ("flip_horizontal", "HREVERSE"): ("all", ("OFF", "ON")),
    ("flip_vertical", "VREVERSE"): ("all", ("OFF", "ON")),
    ("enhancement_4k", "4KENHANCE"): ("tw9400 business", ("00", "01")),
}

# Known from a client alone, which sends no steps. The scale is taken from brightness.
_WHITE_BALANCE = {
    "red_gain": "GAINR",
    "green_gain": "GAING",
    "blue_gain": "GAINB",
    "red_offset": "OFFSETR",
    "green_offset": "OFFSETG",
    "blue_offset": "OFFSETB",
}
# What the menu shows. Of two rows that fit a unit, the later one counts.
_SIGNED_MENUS = "tw3200 tw6100 business"
_LEVELS: dict[tuple[str, str], dict[str, tuple[int, int]]] = {
    ("volume", "VOL"): {"hc1080": (0, 10), "tw5650 business": (0, 20)},
    ("light_power_level", "LUMLEVEL"): {"ls12000 business": (0, 10)},
    ("brightness", "BRIGHT"): {"all": (0, 100), _SIGNED_MENUS: (-24, 24)},
    ("contrast", "CONTRAST"): {"all": (0, 100), _SIGNED_MENUS: (-24, 24)},
    ("saturation", "DENSITY"): {"all": (0, 100), _SIGNED_MENUS: (-32, 32)},
    ("tint", "TINT"): {"all": (0, 100), _SIGNED_MENUS: (-32, 32)},
    ("sharpness", "SHARP"): {"ls11000 hc1080 tw3200 business": (0, 20)},
    ("color_temperature", "CTEMP"): {"all": (0, 13), _SIGNED_MENUS: (0, 9)},
    ("vertical_keystone", "VKEYSTONE"): {"ls12000 hc1080 business": (-30, 30)},
    ("horizontal_keystone", "HKEYSTONE"): {"ls12000 hc1080 business": (-30, 30)},
    ("hdr10_level", "HDRPQ"): {"ls12000": (1, 16)},
    ("hlg_level", "HDRHLG"): {"ls12000": (1, 16)},
    **{
        row: {"all": (0, 100), _SIGNED_MENUS: (-24, 24)}
        for row in _WHITE_BALANCE.items()
    },
}

# The unit works out the values that are empty here.
_READINGS: dict[tuple[str, str], tuple[str, int | str]] = {
    ("lamp_hours", "LAMP"): ("all", 1234),
    ("operating_hours", "ONTIME"): ("ls12000 business", 1302),
    ("serial_number", "SNO"): ("all", "X4EMU000001"),
    ("signal_present", "SIGNAL"): ("ls12000 tw9400 business", ""),
    ("source_list", "SOURCELIST"): ("ls12000 tw9400 business", ""),
    ("power_status", "PWSTATUS"): ("all", ""),
    ("model_name", "PJINFO"): ("identity", "EPSON EMULATOR"),
    ("firmware", "VER"): ("identity ls11000", "EMU0000V100"),
    ("mac_address", "NWMAC"): ("identity", "02005E100E01"),
    ("wireless_mac_address", "NWWLMAC"): ("identity", "02005E100E02"),
}

_ERRORS: Rows = {
    "ls12000 lamp": "none=/00 fan=/01 over_temperature=/04 light_source=/06 "
    "cover_open=/07 subsystem=/0B other=/FF",
    "lamp": "ignition_fail=/03 cinema_filter=/08 auto_iris=/0A low_air_flow=/0C "
    "air_flow_sensor=/0D ballast=/0E",
}

_KEYS: Rows = {
    "all": "menu=03 exit=05 enter=16 up=35 down=36 left=37 right=38 source=48 "
    "blank=3E color_mode=3F aspect_ratio=20",
    "ls12000 tw3200 tw9400": "hdmi_1=4D hdmi_2=40",
    "ls12000 tw3200": "memory=61 pattern=4B",
    "ls12000 business": "volume_up=56 volume_down=57",
    "ls12000": "lens_1=65 lens_2=66 hdr=CC light_output=DA mute=D8 play=D1 stop=D2 "
    "pause=D3 rewind=D4 fast_forward=D5",
    "business": "freeze=47",
}

_RESETS: Rows = {
    "all": "baud_rate",
    "tw3200 business": "all_settings",
    "business": "factory",
    "ls12000 business": "chosen_areas lens_memory_save lens_memory_erase "
    "picture_memory_save picture_memory_erase",
}


class _Builder:
    """Fills a table with the rows that carry one of some labels."""

    def __init__(self, labels: Iterable[str], own_options: dict[str, str]) -> None:
        self._own_options = own_options
        self._labels = {"all", *labels}
        self.table = Table(words=True)

    def has(self, labels: str) -> bool:
        return not self._labels.isdisjoint(labels.split())

    def pick(self, rows: Rows) -> str:
        return " ".join(names for labels, names in rows.items() if self.has(labels))

    def add_sources(self) -> None:
        table = self.table
        names = self._own_options.get("source") or self.pick(_SOURCES)
        table.choice("source", "SOURCE", names, "SOURCE")
        for code, variants in _SOURCE_VARIANTS.items():
            if command := table.commands.get(("SOURCE", code)):
                for variant in variants.split():
                    table.add("SOURCE", variant, command)

    def add_choices(self) -> None:
        for (key, word), rows in _CHOICES.items():
            if names := self._own_options.get(key) or self.pick(rows):
                self.table.choice(key, word, names, word)
        for (key, word), (labels, codes) in _SWITCHES.items():
            if self.has(labels):
                self.table.toggle(key, word, word, codes=codes, reads=codes)

    def add_levels(self) -> None:
        for (key, word), menus in _LEVELS.items():
            if ranges := [menu for labels, menu in menus.items() if self.has(labels)]:
                field = "00" if key == "sharpness" and self.has("tw3200") else None
                self.table.level(key, word, *ranges[-1], (word, field))
                if key not in (*UNSCALED, *_WHITE_BALANCE):
                    self.table.steps(key, word, "DEC", "INC")

    def add_resets(self) -> None:
        """Let INIT restore each setting so far, and add the other resets."""
        for (word, _), key in self.table.reads.items():
            self.table.reset(key, word, "INIT", key)
        for key in self.pick(_RESETS).split():
            self.table.resets[key] = ["*"] if key in ("all_settings", "factory") else []

    def add_readings(self) -> None:
        for (key, word), (labels, value) in _READINGS.items():
            if self.has(labels):
                self.table.reading(key, word, value)
        if errors := self.pick(_ERRORS):
            self.table.choice("error", "ERR", errors, "ERR")
            self.table.readings.add("error")

    def add_memories(self) -> None:
        for key, word in (
            ("lens_memory_apply", "POPLP"),
            ("picture_memory_apply", "POPMEM 02"),
        ):
            for slot in MEMORY_SLOTS:
                self.table.add(word, f"{slot:02X}", Command("action", key, slot))

    def add_three_d(self) -> None:
        codes, read = ("00", "01"), ("3DIMENSION", "01")
        self.table.toggle(
            "three_d_mode", "3DIMENSION 01", read, codes=codes, reads=codes
        )
        self.table.choice(
            "three_d_format",
            "3DIMENSION 03",
            "auto=00 off=01 side_by_side=02 top_and_bottom=03",
        )


def build(labels: str, *, without: str = "", **own_options: str) -> Table:
    """Return the table of a unit with these labels, less some settings.

    A choice that is named as an argument has those options, whatever the labels say.
    """
    builder = _Builder(labels.split(), own_options)
    builder.add_sources()
    builder.add_choices()
    builder.add_levels()
    builder.add_resets()
    builder.add_readings()
    if "remote_key" not in without.split():
        builder.table.keys("KEY", builder.pick(_KEYS))
    if builder.has("ls12000 tw9400"):
        builder.add_memories()
    if builder.has("3d"):
        builder.add_three_d()
    builder.table.drop(*without.split())
    return builder.table


# Names the requests that a model does not have, for its log and for faults.
EVERY_COMMAND = build("ls12000 tw9400 business 3d identity")
