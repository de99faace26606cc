"""ViewSonic's tables against the vendor's specification and the LSC catalog."""

import pytest

from custom_components.projector_control.client.settings import Tier
from custom_components.projector_control.client.viewsonic.profiles import PROFILES

from .lookup import decoded, harmless, load, received, requests, write

GENERIC, LSC = PROFILES["generic"], PROFILES["lsc_catalog"]
VENDOR_LINES, CATALOG_LINES = load("viewsonic.tsv"), load("viewsonic_lsc.tsv")


def answer(key, reply, profile=GENERIC):
    row = profile.settings[key]
    return row.decode(received("viewsonic", row.read, bytes.fromhex(reply)))


def check_lines(profile, lines):
    for line in lines:
        (request,) = requests(profile, line)
        assert request.body == bytes.fromhex(line.request), line
        if line.reply:
            reply = bytes.fromhex(line.reply)
            assert decoded("viewsonic", profile, line, reply) == line.value, line


def test_vendor_requests_and_read_backs():
    assert len({line.row for line in VENDOR_LINES}) == 229
    check_lines(GENERIC, VENDOR_LINES)


def test_catalog_actions():
    assert len({line.row for line in CATALOG_LINES}) == 95
    assert sum(bool(line.misprint) for line in CATALOG_LINES) == 34
    check_lines(LSC, CATALOG_LINES)


def test_one_byte_value_table():
    lines = [line for line in load("viewsonic_values.tsv") if line.width == "1"]
    assert len(lines) == 256
    for line in lines:
        # The table gives each byte both meanings; a signed level takes the smaller.
        nearest = min(int(line.negative), int(line.positive), key=abs)
        assert answer("vertical_keystone", line.reply) == nearest, line
        assert answer("volume", line.reply) == int(line.positive), line


def test_two_byte_value_table():
    lines = [line for line in load("viewsonic_values.tsv") if line.width == "2"]
    assert len(lines) == 464
    for line in lines:
        for key in ("contrast", "brightness"):
            assert answer(key, line.reply) == int(line.positive or line.negative), line


@pytest.mark.parametrize(
    ("key", "opcode", "codes"),
    [
        (
            "source",
            "1301",
            "00 vga_1, 08 vga_2, 09 hdmi_3, 0E hdmi_4, 05 composite, 06 s_video, "
            "0A dvi, 0B component, 0C hdbaset, 10 smart_tv, 1A usb_reader, "
            "1B network_display, 1C usb_display, 1E usb_2",
        ),
        (
            "color_mode",
            "120B",
            "05 srgb, 08 dynamic, 09 rec709, 0A dicom, 13 photo, 14 presentation, "
            "15 vivid, 1A tv",
        ),
        ("aspect_ratio", "1204", "05 anamorphic, 06 wide, 08 panorama, 0A 16_6"),
        (
            "lamp_mode",
            "1110",
            "04 custom_20, 05 custom_40, 06 custom_60, 07 custom_80, 08 custom_100, "
            "09 dynamic_black_1, 0A dynamic_black_2",
        ),
    ],
)
def test_options_of_the_2022_edition(key, opcode, codes):
    row = GENERIC.settings[key]
    for code, slug in map(str.split, codes.split(", ")):
        assert write(row, slug).body[6:-1] == bytes.fromhex(opcode + code), slug
        assert row.decode(bytes.fromhex(code)) == slug


@pytest.mark.parametrize(
    ("key", "part", "expected"),
    [
        ("resync", "request", "06 14 00 04 00 34 12 05 00 63"),
        ("lens_focus_minus", "request", "06 14 00 04 00 34 11 37 00 94"),
        ("lens_focus_plus", "request", "06 14 00 04 00 34 11 37 01 95"),
        ("hue", "up", "06 14 00 04 00 34 12 11 01 70"),
        ("gain", "down", "06 14 00 04 00 34 12 13 00 71"),
        ("model_name", "read", "07 14 00 05 00 34 00 00 0C 0A 63"),
        ("serial_number", "read", "07 14 00 05 00 34 00 00 0C 09 62"),
        ("firmware", "read", "07 14 00 05 00 34 00 00 15 43 A5"),
    ],
)
def test_further_codes(key, part, expected):
    assert getattr(GENERIC.settings[key], part).body == bytes.fromhex(expected)


@pytest.mark.parametrize(
    ("key", "data", "expected"),
    [
        ("lamp_hours", b"\xb9\x0c\0\0", 3257),
        ("mute", b"\xff", True),
        ("saturation", b"\x96\0", 150),
        ("model_name", b"X2-4K \0\0\0", "X2-4K"),
        ("firmware", b"1.02\0\xff\xff", "1.02"),
    ],
)
def test_values_of_real_units(key, data, expected):
    assert GENERIC.settings[key].decode(data) == expected


@pytest.mark.parametrize(
    ("key", "data"),
    [
        ("serial_number", b"0\0\0"),
        ("model_name", b"\0\0\0\0"),
        ("model_name", b"\x03"),
        ("error_status", bytes(23)),
    ],
)
def test_replies_without_a_value(key, data):
    with pytest.raises(ValueError, match="the "):
        GENERIC.settings[key].decode(data)


@pytest.mark.parametrize("tail", [b"", b"\0\0"], ids=["1A", "1C"])
def test_error_status(tail):
    data = bytes([*range(1, 18), 1, 2, 3, 4, 1, 1, 2]) + tail
    errors = GENERIC.settings["error_status"].decode(data)
    assert list(errors.values()) == [*range(1, 18), 0x04030201, 1, 0x0201]
    assert errors["fan_1_error"] == 3
    assert errors["color_wheel_error"] == 14
    assert errors["abnormal_power_down"] == 17


def test_lamp_mode_0b_is_normal_except_to_the_catalog():
    reply = "05 14 00 03 00 00 00 0B 22"
    assert answer("lamp_mode", reply) == "normal"
    assert answer("lamp_mode", reply, LSC) == "full_normal"


def test_pjd7820hd():
    profile = PROFILES["pjd7820hd"]
    gamma = profile.settings["gamma"]
    assert profile.keys["menu"].body == bytes.fromhex("02 14 00 04 00 34 02 04 0F 61")
    assert profile.keys["power"] == GENERIC.keys["power"]
    assert gamma.read.body == bytes.fromhex("07 14 00 05 00 34 00 00 11 2C 8A")
    assert len(gamma.options) == 8
    assert "eotf" not in profile.settings
    assert profile.settings["freeze"].read is None


def test_only_the_catalogs_own_rows_are_doubtful():
    for key, row in LSC.settings.items():
        own = key != "lamp_mode" and row is not GENERIC.settings.get(key)
        assert row.doubtful == own, key
        assert row.tier is Tier.EXTRA or not own, key


def test_no_trusted_row_shares_an_opcode_with_a_doubtful_one():
    opcodes = {True: set(), False: set()}
    for key, request in harmless(LSC):
        doubtful = key in LSC.settings and LSC.settings[key].doubtful
        opcodes[doubtful].add(
            request.body[8:10] if request.reads else request.body[6:8]
        )
    # High altitude is the exception: the catalog only adds a value to it.
    assert opcodes[True] & opcodes[False] == {b"\x11\x0c"}
