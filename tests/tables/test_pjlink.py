"""PJLink's bytes, from the specification and from owners' captures."""

import secrets

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.errors import SendAgainError
from custom_components.projector_control.client.vocabulary.messages import (
    Outcome,
    Reply,
)

BRAND = BRANDS["pjlink"]
PROFILE = BRAND.profiles["generic"]
ROWS = PROFILE.settings


def greeted(codec, *answers):
    """Run a greeting to its end, and return what the codec sent in it."""
    greeting = codec.greet(network=True)
    sent = [next(greeting).send]
    sent += [greeting.send(answer).send for answer in answers[:-1]]
    with pytest.raises(StopIteration):
        greeting.send(answers[-1])
    return b"".join(sent)


def reply_to(request, data):
    codec = BRAND.codec(Addressing())
    codec.expect(codec.prepare(request))
    (reply,) = (m for m in codec.feed(data) if isinstance(m, Reply))
    assert request.fits(reply)
    return reply


def test_the_specifications_two_hashes(monkeypatch):
    codec = BRAND.codec(Addressing(password="JBMIAProjectorLink"))
    on = codec.prepare(PROFILE.power.on)
    assert greeted(codec, b"PJLINK 1 498e4a67\r") == b""
    assert codec.seal(on) == b"5d8409bc1c3fa39749434aa3a5c38682%1POWR 1\r"
    assert codec.seal(on) == b"%1POWR 1\r"

    (denial,) = codec.feed(b"PJLINK ERRA\r")
    with pytest.raises(SendAgainError):
        codec.guard.review(on, denial)
    with pytest.raises(SendAgainError):  # Valerion's login comes between the two
        greeted(codec, b"PJLINK 1 498e4a67\r", b"PJLINK ERRA\r")
    ours = "c14b279e603d8a5f17e849ba360f2dc5"
    monkeypatch.setattr(secrets, "token_hex", lambda size: ours)
    offer = b"PJLINK 2 3db25e10f69c47a85adb24cf361897e0\r"
    assert greeted(codec, b"PJLINK 1 498e4a67\r", offer) == b"PJLINK 2\r"
    assert codec.seal(on) == (
        b"c14b279e603d8a5f17e849ba360f2dc5"
        b"70ab129eac6924d4c129c9c4fcf45be42e1e776325a66db67e5b6eee50f2a692%1POWR 1\r"
    )


def test_the_power_query():
    sent = BRAND.codec(Addressing()).prepare(PROFILE.power.query).body
    assert sent == bytes.fromhex("25 31 50 4F 57 52 20 3F 0D")


@pytest.mark.parametrize(
    ("key", "data", "value"),
    [
        ("source", b"%1inpt=31\r", "digital_1"),
        ("source", b"\0\0\0%2INPT=61\r\0\0", "internal_1"),
        ("source", b" %1INPT=11\r", "rgb_1"),
        ("source", b"\xff30\r\xfe%1AVMT=3\x01%1INPT=21\r", "video_1"),
        ("pjlink_class", b"%1CLSS=Class 1\r", 1),
        ("pjlink_class", b"%1CLSS=Version2\r", 2),
        ("inputs", b"%1INST=11 31  31 9 09 32\r", "11 31 32"),
        ("blank", b"%1AVMT=11\r", True),
        ("blank", b"%1AVMT=21\r", False),
        ("mute", b"%1AVMT=31\r", True),
        ("mute", b"%1AVMT=20\r", False),
        ("mute", b"%1AVMT=11\r", False),
        ("lamp_hours", b"%1LAMP=3131 0\r", 3131),
        ("lamp_hours", b"%1LAMP=3131\r", 3131),
        ("lamp_hours_2", b"%1LAMP=10 1 99999 0\r", 99999),
        ("problem", b"%1erst=000000\r", False),
        ("problem", b"%1ERST=000010\r", True),
        ("signal_present", b"%2IRES=-\r", False),
        ("signal_present", b"%2IRES=*\r", True),
        ("source_resolution", b"%2IRES=1920x1080\r", "1920x1080"),
        ("source_resolution", b"%2IRES=*\r", "unknown_signal"),
        ("model_name", b"%1INF2=EPSON 685Wi/685WT\r", "EPSON 685Wi/685WT"),
        ("projector_name", "%1NAME=Hörsaal 100%\r".encode(), "Hörsaal 100%"),
    ],
)
def test_values(key, data, value):
    assert ROWS[key].decode(reply_to(ROWS[key].read, data).value) == value


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("lamp_hours", b"1"),  # only whether it is lit
        ("lamp_hours_2", b"10 1"),
        ("problem", b"00000"),
        ("mute", b"41"),
        ("model_name", b"Data Projector"),
        ("model_name", b"PG7\xb07X"),
        ("firmware", b"1.\t2"),
    ],
)
def test_what_is_no_value(key, value):
    with pytest.raises(ValueError, match="the reply"):
        ROWS[key].decode(value)


@pytest.mark.parametrize(
    ("request_", "data", "never"),
    [
        (ROWS["freeze"].on, b"%2FREZ=ERR1\r", True),
        (ROWS["freeze"].on, b"%2FREZ=ERR2\r", False),
        (ROWS["freeze"].on, b"%2frez=err3\r", False),
        (ROWS["freeze"].on, b"%2FREZ=ERR4\r", False),
        (ROWS["mute"].on, b"%1AVMT=ERR2\r", True),
        (ROWS["mute"].read, b"%1AVMT=OK\r", False),
    ],
)
def test_refusals(request_, data, never):
    reply = reply_to(request_, data)
    assert (reply.outcome, reply.never) == (Outcome.REFUSED, never)
    assert not PROFILE.power.query.fits(reply)


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (["HDMI1", "Apple TV"], {"digital_1": "HDMI1", "digital_2": "Apple TV"}),
        (["HDMI", "hdmi"], {}),
        (["---", "unknown"], {}),
        (["Digital 2", "HDMI2"], {"digital_2": "HDMI2"}),
    ],
)
def test_a_label_stands_for_one_input(names, labels):
    values = {"pjlink_class": 2, "class_2_inputs": "31 32"}
    values |= {f"input_name_digital_{i}": name for i, name in enumerate(names, 1)}
    assert PROFILE.tailor(PROFILE, values).settings["source"].labels == labels
