"""Optoma's generic table against the aligned command list."""

import re

import pytest

from custom_components.projector_control.client.optoma.codec import OptomaCodec
from custom_components.projector_control.client.optoma.profiles import PROFILES
from custom_components.projector_control.client.vocabulary.errors import (
    InvalidInputError,
)
from custom_components.projector_control.client.vocabulary.messages import (
    Addressing,
    Kind,
)
from custom_components.projector_control.client.vocabulary.settings import (
    Level,
    Text,
    Tier,
)

from .lookup import (
    check_bound,
    decoded,
    everything,
    load,
    missing_rows,
    requests,
    write,
    writes,
)

GENERIC = PROFILES["generic"]
LINES = load("optoma.tsv")
IMPLEMENTED = [line for line in LINES if line.action not in ("omit", "notice")]
PIN = "1234"


def wire(request, pin=None):
    return OptomaCodec(Addressing(pin=pin)).prepare(request).body.decode()


# Every request without the ID before it. What follows a tilde is the user's own: a
# name, a PIN or a time.
FIXED = {
    re.sub(r"(?<=~).*", "", text)
    for _, request in [*everything(GENERIC), ("power", GENERIC.power.query)]
    for text in (request.body.decode(), wire(request, PIN)[3:-1])
}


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
    assert lines
    for line in lines:
        (notice,) = OptomaCodec(Addressing()).feed(f"{line.reply}\r".encode())
        assert (notice.fault or notice.power) == line.value, line


def test_no_row_is_missing():
    assert missing_rows(LINES) == set()
    # The other rows that are left out have a label and no command.
    assert [
        line.request for line in LINES if line.action == "omit" and line.request
    ] == [
        "~0087 3",  # crashes the control service
        "~0020 24",  # reserved for Alexa
    ]


def can_send(command, argument):
    """Whether a setting, key, reset or the power query sends this to the projector."""
    wanted = f"{command} {argument}"
    if wanted in FIXED:
        return True
    for row in GENERIC.settings.values():
        if isinstance(row, Level | Text) and _command(row) == command:
            request = write(row, argument)
            within = (
                isinstance(row, Text) or row.minimum <= int(argument) <= row.maximum
            )
            return within and request.body.decode() == wanted
    return False


def _command(row):
    return writes(row)[0].body.split()[0].decode()


def test_every_command_of_the_spec_can_be_sent():
    missing = [
        (line.command, argument)
        for line in load("optoma_spec.tsv")
        for argument in filter(None, [line.argument, line.up_to])
        if not can_send(line.command, argument)
    ]
    assert missing == [("20", "24")]  # reserved for Alexa


def test_a_row_that_is_wholly_unsure_is_doubtful_and_has_no_entity():
    sure = {line.key for line in IMPLEMENTED if line.evidence != "unsure"}
    unsure = {line.key for line in IMPLEMENTED} - sure
    assert {key for key, row in GENERIC.settings.items() if row.doubtful} == unsure
    assert {GENERIC.settings[key].tier for key in unsure} == {Tier.INSTALLER}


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


@pytest.mark.parametrize(
    ("model", "key", "data", "expected"),
    [
        ("generic", "lamp_hours", b"1123404C0021", 1234),
        ("list_2013", "lamp_hours", b"112344C0021", 1234),
        ("list_2016", "source", b"10123414B0118", "dongle"),
        ("list_2016", "color_mode", b"10123414B0118", "blending"),
    ],
)
def test_fallbacks_on_a_shorter_info_string(model, key, data, expected):
    (fallback,) = PROFILES[model].settings[key].fallbacks
    assert fallback.decode(data) == expected


@pytest.mark.parametrize(
    ("key", "data"),
    [
        ("source", b"1123404C0021"),  # numbered by model
        ("color_mode", b"112344C0021"),
        ("source", b"00004007C00303"),  # in standby
        ("lamp_hours", b"00000000000000"),
    ],
)
def test_an_info_string_that_cannot_be_trusted_gives_no_value(key, data):
    with pytest.raises(ValueError, match="the "):
        GENERIC.settings[key].fallbacks[0].decode(data)


def test_a_message_or_a_pin_is_never_repeated():
    for key in ("message", "security_toggle"):
        assert writes(GENERIC.settings[key])[0].kind is Kind.ONCE


def test_security_needs_the_pin():
    with pytest.raises(InvalidInputError, match="pin_required"):
        wire(GENERIC.settings["security"].on)


def test_an_input_name_cannot_spell_a_command():
    row = GENERIC.settings["input_name_hdmi_1"]
    with pytest.raises(InvalidInputError, match="text_like_command"):
        row.check("00112 1")
    assert wire(write(row, "1080p TV")) == "~00518 1 ~1080p TV\r"
