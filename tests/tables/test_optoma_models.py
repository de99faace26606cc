"""How Optoma's lists and models differ from the generic table."""

import pytest

from custom_components.projector_control.client.optoma.profiles import PROFILES
from custom_components.projector_control.client.settings import Tier

from .lookup import write, writes

RANGES = {
    "list_2013": {"signal_frequency": (-5, 5), "treble": (0, 10), "bass": (0, 10)},
    "list_2016": {
        "brightness": (0, 100),
        "saturation": (0, 100),
        "sharpness": (0, 10),
        "volume": (0, 15),
        "microphone_volume": (0, 30),
        "auto_power_off": (0, 120),
        "color_match_red_hue": (-99, 99),
        "color_match_cyan_saturation": (0, 199),
        "color_match_white_blue": (1, 199),
    },
    "list_2019": {
        "contrast": (0, 100),
        "red_offset": (0, 100),
        "brilliant_color": (0, 10),
        "vertical_keystone": (0, 40),
        "horizontal_zoom": (50, 400),
        "color_match_blue_gain": (0, 254),
    },
    "ml1050sti": {"brightness": (0, 10), "contrast": (0, 10), "digital_zoom": (0, 6)},
    "uhz68lv": {"brightness": (-50, 50)},
}
WRITES = [
    ("list_2013", "standby_mode", "eco", "114 1"),
    ("list_2013", "standby_mode", "active", "114 0"),
    ("list_2013", "three_d_sync_invert", "on", "231 0"),
    ("list_2013", "three_d_sync_type", "ir_vesa", "230 2"),
    ("list_2013", "color_mode", "movie", "20 1"),
    ("list_2013", "color_temperature", "warm", "36 1"),
    ("list_2013", "security_timer", "013005", "77 013005"),
    ("list_2016", "source", "dongle", "12 16"),
    ("list_2016", "pip_source", "hdmi_2", "305 15"),
    ("list_2016", "color_temperature", "6500k", "36 1"),
    ("list_2016", "filter_reminder", "hours_500", "322 500"),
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
    ("ml1050sti", "color_temperature", "128 1", "2", "standard"),
    ("ml1050sti", "color_temperature", "128 1", "5", "cold"),
    ("ml1050sti", "digital_zoom", "543 9", "6", 6),
    ("ml1050sti", "fan_1_speed", "351 0", "2400", 2400),
    ("uhz68lv", "standby_mode", "150 16", "2", "communication"),
]


def test_ranges():
    for model, ranges in RANGES.items():
        for key, expected in ranges.items():
            row = PROFILES[model].settings[key]
            assert (row.minimum, row.maximum) == expected, (model, key)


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


def test_keys_of_the_2016_list():
    keys = PROFILES["list_2016"].keys
    assert keys["power_off"].body == b"140 50"
    assert [key for key in keys if keys[key].body == b"140 68"] == ["geometry"]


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
