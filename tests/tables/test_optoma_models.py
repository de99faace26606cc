"""How Optoma's lists and models differ from the generic table."""

from fnmatch import fnmatch

import pytest

from custom_components.projector_control.client.optoma.profiles import PROFILES
from custom_components.projector_control.client.vocabulary.settings import (
    Level,
    Text,
    Tier,
)

from .lookup import everything, load, write, writes

LINES = [line for line in load("optoma.tsv") if line.request and line.action != "omit"]
# By a pattern for the key; the first that matches counts.
RANGES = {
    "list_2013": {
        "signal_frequency": (-5, 5),
        "signal_*_position": (-5, 5),
        "treble": (0, 10),
        "bass": (0, 10),
    },
    "list_2016": {
        **dict.fromkeys(("brightness", "contrast", "saturation", "tint"), (0, 100)),
        "sharpness": (0, 10),
        "digital_zoom": (0, 10),
        "volume": (0, 15),
        "microphone_volume": (0, 30),
        "auto_power_off": (0, 120),
        "color_match_*_hue": (-99, 99),
        "color_match_*_saturation": (0, 199),
        "color_match_*": (1, 199),
    },
    "list_2019": {
        **dict.fromkeys(("brightness", "contrast", "saturation", "tint"), (0, 100)),
        **dict.fromkeys(("red_*", "green_*", "blue_*"), (0, 100)),
        "brilliant_color": (0, 10),
        "*_image_shift": (0, 100),
        "*_arc": (0, 100),
        "*_keystone": (0, 40),
        "horizontal_zoom": (50, 400),
        "vertical_zoom": (50, 400),
        "color_match_*": (0, 254),
    },
    "ml1050sti": {"brightness": (0, 10), "contrast": (0, 10), "digital_zoom": (0, 6)},
}
KEYS = {"list_2016": {"power_off": "140 50", "geometry": "140 68"}}
# The HD36 differs from the 2013 list only in its inputs.
LIST_OF = {"hd36": "list_2013"}
WRITES = [
    ("list_2013", "standby_mode", "eco", "114 1"),
    ("list_2013", "standby_mode", "active", "114 0"),
    ("list_2013", "three_d_sync_invert", "on", "231 0"),
    ("list_2013", "three_d_sync_type", "ir_vesa", "230 2"),
    ("list_2013", "color_mode", "movie", "20 1"),
    ("list_2013", "color_temperature", "warm", "36 1"),
    ("list_2013", "security_timer", "013005", "77 013005"),
    ("list_2013", "color_temperature", "standard", "36 2"),
    ("list_2013", "color_temperature", "cold", "36 3"),
    ("hd36", "source", "hdmi_1", "12 1"),
    ("hd36", "source", "dvi", "12 2"),
    ("hd36", "source", "s_video", "12 9"),
    ("list_2016", "source", "dongle", "12 16"),
    ("list_2016", "color_temperature", "6500k", "36 1"),
    *(
        ("list_2016", "filter_reminder", f"hours_{hours}", f"322 {hours}")
        for hours in (300, 500, 800, 1000)
    ),
    ("list_2016", "standby_lan", "off", "450 0"),
    ("list_2016", "standby_vga_out", "on", "309 1"),
    ("list_2016", "standby_vga_out", "off", "309 0"),
    ("list_2016", "test_pattern", "white_grid", "195 3"),
    ("list_2016", "three_d_mode", "on", "230 5"),
    ("list_2016", "standby_lan", "on", "450 1"),
    ("list_2019", "light_power_level", "1", "326 1"),
    ("list_2019", "security_timer", "013005", "77 013005"),
    ("uhz68lv", "light_power", "percent_95", "326 1"),
    ("uhz68lv", "three_d_sync_invert", "on", "231 0"),
]
READS = [
    ("list_2013", "source", "121 1", "1", "vga_1"),
    ("list_2013", "source", "121 1", "3", "composite"),
    ("list_2013", "source", "121 1", "4", "hdmi_1"),
    ("list_2013", "source", "121 1", "5", "hdmi_2"),
    ("list_2013", "aspect_ratio", "127 1", "0", "4_3"),
    ("list_2013", "aspect_ratio", "127 1", "4", "auto"),
    ("list_2013", "color_temperature", "128 1", "0", "warm"),
    ("hd36", "source", "121 1", "1", "vga_1"),
    ("hd36", "source", "121 1", "2", "vga_2"),
    ("hd36", "source", "121 1", "3", "composite"),
    ("hd36", "source", "121 1", "4", "s_video"),
    ("hd36", "source", "121 1", "5", "hdmi_1"),
    ("hd36", "source", "121 1", "6", "dvi"),
    ("ml1050sti", "color_temperature", "128 1", "2", "standard"),
    ("ml1050sti", "color_temperature", "128 1", "5", "cold"),
    ("ml1050sti", "digital_zoom", "543 9", "6", 6),
    ("ml1050sti", "fan_1_speed", "351 0", "2400", 2400),
    ("ml1050sti", "fan_2_speed", "351 1", "2400", 2400),
    ("ml1050sti", "fan_3_speed", "351 2", "2400", 2400),
    ("ml1050sti", "fan_4_speed", "351 3", "2400", 2400),
    ("uhz68lv", "standby_mode", "150 16", "2", "communication"),
]


def documented(model):
    """Return each (key, command) that the spec or the model's own list has."""
    lists = {"generic", model, LIST_OF.get(model)}
    pairs = {
        (line.key, line.request[3:].removesuffix(" ~1234"))
        for line in LINES
        if line.profile in lists
    }
    pairs |= {(key, command) for name, key, _, command in WRITES if name in lists}
    pairs |= {(key, command) for name, key, command, *_ in READS if name in lists}
    if model == "list_2016":
        pairs |= {("three_d_mode_auto", "230 4"), *KEYS[model].items()}
        # It has the spec's other set of colour temperatures.
        pairs |= {("color_temperature", c) for k, c in pairs if k.endswith("_kelvin")}
        # It picks the second picture with the main source's numbers.
        pairs |= {("pip_source", f"305 {c[3:]}") for _, c in pairs if c[:3] == "12 "}
    return pairs


def documented_range(model, key):
    for pattern, bounds in RANGES.get(LIST_OF.get(model, model), {}).items():
        if fnmatch(key, pattern):
            return bounds
    ends = {line.action: line.value for line in LINES if line.key == key}
    return int(ends["lowest"]), int(ends["highest"])


@pytest.mark.parametrize("model", PROFILES)
def test_ranges(model):
    for key, row in PROFILES[model].settings.items():
        if isinstance(row, Level):
            assert (row.minimum, row.maximum) == documented_range(model, key), key


@pytest.mark.parametrize("model", PROFILES)
def test_nothing_undocumented_is_sent(model):
    profile, pairs = PROFILES[model], documented(model)
    commands = {(key, body.split()[0]) for key, body in pairs}
    bodies = {body for key, body in pairs if key in profile.keys}
    for key, request in everything(profile):
        row, body = profile.settings.get(key), request.body.decode()
        if isinstance(row, Level | Text) and request in writes(row):
            assert (key, body.split()[0]) in commands, key  # the value is the user's
        elif isinstance(row, Level) and request in (row.up, row.down):
            assert (key, body) in pairs or body in bodies, key
        elif key == "lens_position":  # the documented buttons, as one choice
            assert (f"lens_memory_apply_{body.split()[1]}", body) in pairs
        elif key == "signal_present":  # it may be told by the source's read
            assert {(key, body), ("source", body)} & pairs
        else:
            assert (key, body) in pairs, key


@pytest.mark.parametrize(("model", "key", "value", "expected"), WRITES)
def test_writes(model, key, value, expected):
    assert write(PROFILES[model].settings[key], value).body == expected.encode()


@pytest.mark.parametrize(("model", "key", "command", "data", "expected"), READS)
def test_reads(model, key, command, data, expected):
    row = PROFILES[model].settings[key]
    assert row.read.body == command.encode()
    assert row.decode(data.encode()) == expected


def test_what_a_model_lacks():
    assert PROFILES["list_2013"].settings["blank"].read is None
    assert "lens_memory_apply_6" not in PROFILES["list_2019"].settings
    # Its "100 %" would be written as 0.
    assert "light_power" not in PROFILES["list_2019"].settings
    assert "system_temperature" not in PROFILES["uhz68lv"].settings


def test_the_2016_list_renumbers_keys_and_the_second_picture():
    profile = PROFILES["list_2016"]
    for key, command in KEYS["list_2016"].items():
        sending = [k for k, r in profile.keys.items() if r.body == command.encode()]
        assert sending == [key]
    assert write(profile.settings["pip_source"], "hdmi_2").body == b"305 15"


def test_commands_are_over_200_ms_apart():
    assert {profile.gap for profile in PROFILES.values()} == {0.22}


@pytest.mark.parametrize("model", PROFILES)
@pytest.mark.parametrize("command", [b"36 ", b"191 ", b"230 ", b"326 "])
def test_a_command_with_two_meanings_has_one_entity(model, command):
    keys = [
        key
        for key, row in PROFILES[model].settings.items()
        if row.tier is not Tier.INSTALLER
        and any(request.body.startswith(command) for request in writes(row))
    ]
    assert len(keys) == 1, keys
