"""BenQ's commands, and the part of them that a model offers."""

from ..core.table import Command, Table

READ = "?"
BAUD_RATES = (2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200)
_LENS_MEMORIES = range(1, 11)

# The command, and each option with its words. A setting starts at its first option.
_CHOICES = {
    "source": (
        "sour",
        "hdmi_1=hdmi hdmi_2=hdmi2 hdmi_3=hdmi3 hdmi_4=hdmi4 vga_1=rgb vga_2=rgb2 "
        "component=ypbr composite=vid s_video=svid usb_reader=usbreader "
        "usb_display=usbdisplay network_display=network smart_tv=smartsystem "
        "wireless displayport=dp hdbaset dvi=dvid",
    ),
    "lamp_mode": (
        "lampm",
        "normal=lnor eco dynamic=seco smart_eco_2=seco2 smart_eco_3=seco3 dimming "
        "custom",
    ),
    "color_mode": (
        "appmod",
        "bright movie=cine bright_cinema=brightcine digital_cinema=d.cinema,dci-p3 "
        "filmmaker filmmaker_hdr=filmmakerhdr ai_cinema=aicine "
        "ai_cinema_hdr=hdraicine vivid living_room=livingroom game sport football "
        "standard=std dynamic presentation=preset srgb silence user=user1,user "
        "user_2=user2 isf_day=isfday isf_night=isfnight three_d=threed "
        "hdr=hdr,hdr10 hdr10_plus=hdr+ hlg",
    ),
    "aspect_ratio": (
        "asp",
        "auto 4_3=4:3 16_9=16:9 16_10=16:10 native=real letterbox=lbox wide "
        "anamorphic=anam 2_35_1=2.35 2_4_1=2.4,2.4:1",
    ),
    "color_temperature": ("ct", "standard=normal warm cool native warmer cooler"),
    "hdr": ("hdr", "auto off=sdr hdr10=hdr hlg"),
    "three_d_format": (
        "3d",
        "off auto top_and_bottom=tb frame_sequential=fs frame_packing=fp "
        "side_by_side=sbs",
    ),
    "projection": ("pp", "front=ft rear=re front_ceiling=fc rear_ceiling=rc"),
}
_SWITCHES = {
    "mute": "mute",
    "blank": "blank",
    "freeze": "freeze",
    "brilliant_color": "bc",
    "auto_source": "qas",
    "direct_power_on": "directpower",
    "high_altitude": "highaltitude",
    "network_standby": "standbynet",
}
# The command, low and high. No source gives the ranges of white balance.
_WHITE_BALANCE = {
    "red_gain": ("rgain", 0, 200),
    "green_gain": ("ggain", 0, 200),
    "blue_gain": ("bgain", 0, 200),
    "red_offset": ("roffset", 0, 511),
    "green_offset": ("goffset", 0, 511),
    "blue_offset": ("boffset", 0, 511),
}
_LEVELS = {
    "volume": ("vol", 0, 20),
    "brightness": ("bri", 0, 100),
    "contrast": ("con", 0, 100),
    "saturation": ("color", 0, 20),
    "tint": ("tint", 0, 100),
    "sharpness": ("sharp", 0, 20),
    "hdr_brightness": ("hdrbri", -2, 2),
    "light_power_level": ("lampcustom", 0, 100),
    "vertical_keystone": ("vkeystone", -30, 30),
    "horizontal_keystone": ("hkeystone", -30, 30),
    **_WHITE_BALANCE,
}
_NEVER_STEPPED = {"light_power_level"}
ALWAYS_STEPPED = {"vertical_keystone", "horizontal_keystone", *_WHITE_BALANCE}
# Key, command, argument and first value.
_READINGS: list[tuple[str, str, str, int | str]] = [
    ("lamp_hours", "ltim", READ, 1200),
    ("model_name", "modelname", READ, "EMULATOR"),
    ("firmware", "sysfwversion", READ, "1.0.4"),
    ("firmware", "scalerfwversion", READ, "1.0.4"),
    ("firmware", "mcufwversion", READ, "1.0.4"),
    ("mac_address", "macaddr", READ, "02:00:5E:10:0B:09"),
    ("gamma", "gamma", READ, "2.2"),
    ("error", "error", "report", "NONE"),
]
# What changes no setting of its own, by what is sent.
_ONE_SHOTS = {
    "menu=on": Command("key", None, "menu"),
    "menu=off": Command("key", None, "menu_off"),
    "sourmenu=on": Command("key", None, "source"),
    **{
        name: Command("key", None, name)
        for name in ("up", "down", "left", "right", "enter", "back")
    },
    "zoomi": Command("action", "digital_zoom_in"),
    "zoomo": Command("action", "digital_zoom_out"),
    "auto": Command("action", "resync"),
    **{
        f"lensload=m{n}": Command("action", "lens_memory_apply", n)
        for n in _LENS_MEMORIES
    },
    **{
        f"lenssave=m{n}": Command("reset", "lens_memory_save", n)
        for n in _LENS_MEMORIES
    },
    **{f"baud={rate}": Command("reset", "baud_rate", rate) for rate in BAUD_RATES},
    "lensreset=center": Command("reset", "lens_center"),
    "rstcurpicsetting": Command("reset", "picture_mode"),
    "rstallpicsetting": Command("reset", "all_picture_modes"),
    "rr=off": Command("reset", "remote_receiver"),
}
_PICTURE = (
    "brightness contrast saturation tint sharpness color_temperature hdr_brightness "
    "brilliant_color"
)
# Owners' sweeps skip the keys, so every model is given the usual ones.
_ON_EVERY_MODEL = "blank bri con sharp modelname menu up down left right enter baud"


class _Offer:
    """The commands and words that a model takes: "vol sour=hdmi,rgb", or all."""

    def __init__(self, listing: str | None) -> None:
        self._everything = listing is None
        self._words: dict[str, set[str]] = {}
        for entry in f"{_ON_EVERY_MODEL} {listing or ''}".split():
            command, _, words = entry.partition("=")
            self._words.setdefault(command, set()).update(words.split(","))

    def has(self, command: str, word: str = "") -> bool:
        return self._everything or word in self._words.get(command, ())


def build(listing: str | None = None) -> Table:
    """Return a new table of the listed commands; with no listing, of them all."""
    table, offer = Table(words=True), _Offer(listing)
    table.add("pow", "on", Command("power_on"))
    table.add("pow", "off", Command("power_off"))
    table.add("pow", READ, Command("power_query"))
    _add_choices(table, offer)
    _add_switches(table, offer)
    _add_levels(table, offer)
    _add_one_shots(table, offer)
    for key, command, argument, value in _READINGS:
        if offer.has(command):
            table.reading(key, (command, argument), value)
    return table


def _add_choices(table: Table, offer: _Offer) -> None:
    for key, (command, options) in _CHOICES.items():
        codes: dict[str, str] = {}
        for entry in options.split():
            option, _, words = entry.partition("=")
            for word in (words or option).split(","):
                if offer.has(command, word):
                    table.add(command, word, Command("write", key, option))
                    codes.setdefault(option, f"{option}={word}/{word.upper()}")
        if codes:
            table.choice(key, command, " ".join(codes.values()), (command, READ))


def _add_switches(table: Table, offer: _Offer) -> None:
    for key, command in _SWITCHES.items():
        if offer.has(command):
            table.toggle(
                key, command, (command, READ), codes=("off", "on"), reads=("OFF", "ON")
            )
    if offer.has("3d", "iv"):
        table.toggle("three_d_sync_invert", "3d", codes=("da", "iv"))
    if offer.has("standbynet"):
        table.defaults["network_standby"] = True
        # Off ends LAN control in standby, so it counts among the resets.
        table.add("standbynet", "off", Command("reset", "network_standby", False))


def _add_levels(table: Table, offer: _Offer) -> None:
    for key, (command, low, high) in _LEVELS.items():
        if offer.has(command):
            table.level(key, command, low, high, (command, READ))
            if key not in _NEVER_STEPPED:
                table.steps(key, command, "-", "+")


def _add_one_shots(table: Table, offer: _Offer) -> None:
    for text, meaning in _ONE_SHOTS.items():
        command, _, argument = text.partition("=")
        if offer.has(command):
            table.commands[command, argument or None] = meaning
    if offer.has("lensload"):
        table.reading("lens_memory_apply", ("lensload", READ), "M1")
    table.resets = {
        "picture_mode": _PICTURE.split(),
        "all_picture_modes": [*_PICTURE.split(), "color_mode"],
    }
