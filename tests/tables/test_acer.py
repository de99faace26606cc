"""Acer's tables and reply forms, against the literals of its documents and logs."""

import csv

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.errors import (
    InvalidInputError,
)
from custom_components.projector_control.client.vocabulary.messages import (
    ACCEPTED,
    REFUSED,
)

from .lookup import everything, load, received, write

BRAND = BRANDS["acer"]
GENERIC = BRAND.profiles["generic"]
POWER, ROWS = GENERIC.power, GENERIC.settings
LINES = load("acer.tsv", csv.QUOTE_NONE)
OFFERED = [it for it in LINES if it.setting != "(leave out)"]


def on_the_wire(text):
    return text.encode() + b"\r"


def hear(request, data):
    codec = BRAND.codec(Addressing())
    codec.expect(request)
    return codec.feed(data) + codec.idle()


def answer(key, data):
    return ROWS[key].decode(received("acer", ROWS[key].read, data))


def commands(line):
    """Return the requests that may do what a line says."""
    match line.setting, line.kind:
        case "power", _:
            return (POWER.on, *POWER.on_again) if line.option == "on" else POWER.off
        case "remote_key", _:
            return [GENERIC.keys[line.option]]
        case key, "action":
            return [ROWS[key].request]
    return [write(ROWS[line.setting], line.option)]


def test_every_command():
    for line in OFFERED:
        if line.write:
            assert on_the_wire(line.write) in [it.body for it in commands(line)], line


def test_every_read():
    for line in OFFERED:
        if line.setting.startswith("power"):
            assert POWER.query.body == on_the_wire(line.read)
            value = received("acer", POWER.query, on_the_wire(line.read_value))
            assert POWER.states[POWER.parse(value)] == line.option
        elif line.read:
            row = ROWS[line.setting]
            assert (row.read.body, row.tier) == (on_the_wire(line.read), line.tier)
            if line.kind == "choice" and line.read_value:
                assert answer(row.key, on_the_wire(line.read_value)) == line.option
        elif line.setting in ROWS:
            assert (ROWS[line.setting].read, ROWS[line.setting].tier) == (
                None,
                line.tier,
            )


@pytest.mark.parametrize("profile", BRAND.profiles.values(), ids=BRAND.profiles)
def test_nothing_else_is_sent_and_no_step_is_repeated(profile):
    documented = {on_the_wire(text) for it in OFFERED for text in (it.write, it.read)}
    for key, request in everything(profile):
        assert request.body in documented, key
        if request.body in (b"* 0 IR 050\r", b"* 0 IR 051\r"):
            assert not request.repeatable, key


@pytest.mark.parametrize("data", [
    bytes.fromhex("2A 30 30 30 0D 4C 61 6D 70 20 30 0D"),
    *(b"Lamp 0\r", b"*000\rLAMP 0\r", b"*000\rlamp 0\r", b"*000Lamp0\r"),
    *(b"*000\r*Lamp 0\r", b"*000\r\nLamp 0\r\n", b"* 0 Lamp ?\r*000\r\0Lamp  0 \r"),
])  # fmt: skip
def test_the_forms_of_a_value(data):
    assert received("acer", POWER.query, data) == b"0"


@pytest.mark.parametrize(
    ("key", "data", "value"),
    [
        ("lamp_hours", b"*000\r0001\r", 1),
        ("lamp_hours", b"*0000012\r", 12),
        ("lamp_hours", b"*0012\r", 12),
        ("lamp_hours", b"*000\r*0001\r", 1),
        ("lamp_hours", b"12345\r", 12345),
        ("signal_present", b"*000\rSrc 0\r", False),
        ("signal_present", b"*000\rSrc 23\r", True),
        ("model_name", b"*000\rModel P1500\r", "P1500"),
        ("model_name", b"*000\rModel Model P1500\r", "P1500"),
        ("model_name", b"*000\rModel H6510BD", "H6510BD"),
        ("model_name", b"*000S1200\r", "S1200"),
        ("model_name", b"* 0 IR 035\rS1200", "S1200"),
        ("manufacturer", b"*000\rName Acer\r", "Acer"),
        ("native_resolution", b"*000\rRes 1080p\r", "1080p"),
    ],
)
def test_values(key, data, value):
    assert answer(key, data) == value


@pytest.mark.parametrize(
    ("key", "data"),
    [
        *(("lamp_hours", it) for it in (b"*000\r", b"000\r", b"001\r", b"*000\r0123")),
        *(("source", it) for it in (b"*000\rSrc 1", b"Src ?\r", b"Src 1\xff2\r")),
        *(("model_name", it) for it in (b"*000", b"*00")),
    ],
)
def test_what_is_no_value(key, data):
    assert hear(ROWS[key].read, data) == []


def test_verdicts():
    key = GENERIC.keys["menu"]
    assert hear(key, b"*000\r") == [ACCEPTED]
    assert hear(key, b"*001\r") == hear(ROWS["lamp_hours"].read, b"*001\r") == [REFUSED]


def test_the_acceptance_of_a_late_read_confirms_no_command():
    key = GENERIC.keys["menu"]
    replies = hear(key, b"*000\rSrc 8\r*001\r")
    assert list(filter(key.fits, replies)) == [REFUSED]


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        *((it, "* 0 IR 078") for it in ("* 0 IR 078", "*0 ir078\\r", "IR 78", " 78 ")),
        ("lamp2?", "* 0 Lamp2 ?"),
        ("* 0 Lamp<CR>", "* 0 Lamp"),
        ("OKOKOKOKOK", "OKOKOKOKOK"),
    ],
)
def test_typed_commands(typed, sent):
    assert BRAND.raw(typed).body == on_the_wire(sent)


@pytest.mark.parametrize("typed", ["", "IR 1000", "IR 008\r* 0 IR 002", "8 9", "é"])
def test_what_is_not_one_command(typed):
    with pytest.raises(InvalidInputError, match="raw_not_acer_command"):
        BRAND.raw(typed)
