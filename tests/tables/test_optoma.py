"""Optoma's generic table against the aligned command list."""

import pytest

from custom_components.projector_control.client.errors import InvalidInputError
from custom_components.projector_control.client.messages import Addressing
from custom_components.projector_control.client.optoma.codec import OptomaCodec
from custom_components.projector_control.client.optoma.profiles import PROFILES
from custom_components.projector_control.client.settings import Text

from .lookup import check_bound, decoded, everything, load, requests, write

GENERIC = PROFILES["generic"]
LINES = load("optoma.tsv")
IMPLEMENTED = [line for line in LINES if line.action not in ("omit", "notice")]
PIN = "1234"


def wire(request, pin=None):
    return OptomaCodec(Addressing(pin=pin)).prepare(request).body.decode()


def test_commands_and_replies():
    for line in IMPLEMENTED:
        profile = PROFILES[line.profile]
        pin = PIN if line.request.endswith(f"~{PIN}") else None
        sent = [wire(request, pin) for request in requests(profile, line)]
        assert f"{line.request}\r" in sent, line
        check_bound(profile, line)
        if line.reply:
            reply = f"{line.reply}\r".encode()
            assert decoded("optoma", profile, line, reply) == line.value, line


def test_notices():
    lines = [line for line in LINES if line.action == "notice"]
    assert len(lines) == 34
    for line in lines:
        (notice,) = OptomaCodec(Addressing()).feed(f"{line.reply}\r".encode())
        assert (notice.fault or notice.power) == line.value, line


def test_no_row_is_missing():
    assert {int(line.row) for line in LINES} == set(range(1, 970))
    omitted = [line for line in LINES if line.action == "omit"]
    assert [line.request for line in omitted if line.evidence != "unsure"] == [
        "~0087 3",  # crashes the control service
        "~0020 24",  # reserved for Alexa
    ]
    assert not [line for line in IMPLEMENTED if line.evidence == "unsure"]


def test_nothing_undocumented_is_sent():
    documented = {f"{line.request}\r" for line in IMPLEMENTED}
    for name, request in everything(GENERIC):
        if not isinstance(GENERIC.settings.get(name), Text):
            assert wire(request, PIN) in documented, name
    assert set(GENERIC.settings) - {line.key for line in IMPLEMENTED} == {"problem"}


@pytest.mark.parametrize("model", PROFILES)
def test_hazards_are_absent(model):
    for name, request in everything(PROFILES[model]):
        assert request.body not in (b"87 3", b"20 24"), name
        # The spec misprints "HDBaseT IR off" as the command for the video input.
        assert request.body != b"12 10" or name == "source", name


@pytest.mark.parametrize("model", PROFILES)
def test_every_command_fits_the_lan_limit(model):
    profile = PROFILES[model]
    for name, request in everything(profile):
        if getattr(row := profile.settings.get(name), "network_limit", None):
            request = write(row, "x" * row.network_limit)
        assert len(wire(request, PIN)) < 26, name


@pytest.mark.parametrize(
    ("data", "hours", "source", "firmware", "mode"),
    [
        (b"10004007C00303", 40, "hdmi_1", "C003", "movie"),
        (b"10004019C00328", 40, 19, "C003", "eco"),
        (b"10123414B0118", 1234, "hdmi_3", "B01", "blending"),
        (b"1123404C0021", 1234, 4, "C002", 1),
        (b"112344C0021", 1234, 4, "C002", 1),
    ],
)
def test_info_string_of_each_length(data, hours, source, firmware, mode):
    assert GENERIC.settings["info_string"].decode(data) == {
        "power": "on",
        "lamp_hours": hours,
        "source": source,
        "firmware": firmware,
        "color_mode": mode,
    }


@pytest.mark.parametrize(
    ("key", "data", "expected"),
    [
        ("brightness", b"+01", 1),
        ("color_mode", b"03", "movie"),
        ("color_mode", b"4", "srgb"),
        ("source", b"1", "dvi"),
        ("mute", b"2", False),
        ("lamp_hours", b"00657", 657),
        ("lamp_hours", b"0600/0057", 657),
        ("info_string", b"0-------------", {"power": "off"}),
    ],
)
def test_other_spellings(key, data, expected):
    assert GENERIC.settings[key].decode(data) == expected


@pytest.mark.parametrize(
    ("key", "data"),
    [
        ("serial_number", b"0"),
        ("brightness", b"32.5"),
        ("mute", b"7"),
        ("temperature", b"N/A"),
        ("info_string", b"1000400"),
    ],
)
def test_replies_without_a_value(key, data):
    with pytest.raises(ValueError, match="the "):
        GENERIC.settings[key].decode(data)


def test_security_needs_the_pin():
    with pytest.raises(InvalidInputError, match="pin_required"):
        wire(GENERIC.settings["security"].on)


def test_an_input_name_cannot_spell_a_command():
    row = GENERIC.settings["input_name_hdmi_1"]
    with pytest.raises(InvalidInputError, match="text_like_command"):
        row.check("00112 1")
    assert wire(write(row, "1080p TV")) == "~00518 1 ~1080p TV\r"
