"""ViewSonic's tables against the vendor's specification and the LSC catalog."""

import pytest

from custom_components.projector_control.client.viewsonic.profiles import PROFILES
from custom_components.projector_control.client.vocabulary.settings import (
    Level,
    Tier,
    UnknownCodeError,
)

from .lookup import (
    check_bound,
    decoded,
    everything,
    harmless,
    load,
    missing_rows,
    received,
    requests,
    write,
    writes,
)

GENERIC, LSC = PROFILES["generic"], PROFILES["lsc_catalog"]
VENDOR_LINES, CATALOG_LINES = load("viewsonic.tsv"), load("viewsonic_lsc.tsv")
FURTHER_LINES = load("viewsonic_further.tsv")


def answer(key, reply, profile=GENERIC):
    row = profile.settings[key]
    return row.decode(received("viewsonic", row.read, bytes.fromhex(reply)))


def check_lines(profile, lines):
    for line in lines:
        (request,) = requests(profile, line)
        assert request.body == bytes.fromhex(line.request), line
        check_bound(profile, line)
        if line.reply:
            reply = bytes.fromhex(line.reply)
            assert decoded("viewsonic", profile, line, reply) == line.value, line


def test_vendor_requests_and_read_backs():
    assert missing_rows(VENDOR_LINES) == set()
    check_lines(GENERIC, VENDOR_LINES)


def test_catalog_actions():
    check_lines(LSC, CATALOG_LINES)


def test_one_byte_value_table():
    lines = [line for line in load("viewsonic_values.tsv") if line.width == "1"]
    assert {int(line.positive) for line in lines} == set(range(256))
    for line in lines:
        # The table gives each byte both meanings; a signed level takes the smaller.
        nearest = min(int(line.negative), int(line.positive), key=abs)
        assert answer("vertical_keystone", line.reply) == nearest, line
        assert answer("volume", line.reply) == int(line.positive), line


def test_two_byte_value_table():
    lines = [line for line in load("viewsonic_values.tsv") if line.width == "2"]
    assert lines
    for line in lines:
        for key in ("contrast", "brightness"):
            assert answer(key, line.reply) == int(line.positive or line.negative), line


def test_further_codes():
    for line in FURTHER_LINES:
        check_lines(PROFILES[line.profile], [line])


@pytest.mark.parametrize("model", PROFILES)
def test_nothing_undocumented_is_sent(model):
    profile = PROFILES[model]
    further = [line for line in FURTHER_LINES if line.profile in ("generic", model)]
    lines = [*VENDOR_LINES, *further]
    # The other profiles take from the catalog only what agrees with the vendor.
    doubtful = {key for key, row in LSC.settings.items() if row.doubtful}
    lines += [one for one in CATALOG_LINES if profile is LSC or one.key not in doubtful]
    frames = {bytes.fromhex(line.request) for line in lines}
    opcodes = {(line.key, bytes.fromhex(line.request)[:8]) for line in lines}
    for key, request in everything(profile):
        row = profile.settings.get(key)
        if isinstance(row, Level) and request in writes(row):
            assert (key, request.body[:8]) in opcodes, key  # the value is the user's
        else:
            assert request.body in frames, key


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
        ("error_status", bytes(19)),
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


@pytest.mark.parametrize(
    ("rest", "items"),
    [("01 02 03 C9", 17), ("01 02 03 04 01 01 02 D1", 20)],
    ids=["as long as it says", "32 bytes, as printed"],
)
def test_error_status_with_the_printed_length(rest, items):
    counters = "01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10 11"
    errors = answer("error_status", f"05 14 00 16 00 00 00 {counters} {rest}")
    assert list(errors.values()) == [*range(1, 18), 0x04030201, 1, 0x0201][:items]


def test_lamp_mode_02_is_eco_extended_to_the_catalog():
    reply = "05 14 00 03 00 00 00 02 19"
    assert answer("lamp_mode", reply) == "dynamic"
    assert answer("lamp_mode", reply, LSC) == "eco_extended"
    row = LSC.settings["lamp_mode"]
    assert write(row, "dynamic") == write(row, "eco_extended")


def test_automatic_high_altitude_is_neither_on_nor_off():
    with pytest.raises(UnknownCodeError):
        answer("high_altitude", "05 14 00 03 00 00 00 02 19", LSC)


def test_gaps():
    slow = {model: p.gap for model, p in PROFILES.items() if p.gap != 0.1}
    assert slow == {"pjd7820hd": 0.9}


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
        amended = key in ("lamp_mode", "high_altitude")
        own = not amended and row is not GENERIC.settings.get(key)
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
