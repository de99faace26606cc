"""BenQ's tables against the documents, and its codec against the reported replies."""

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.messages import Outcome

from .lookup import PROFILES, decoded, load, missing_rows, requests

GENERIC = PROFILES["benq/generic"]
LINES = load("benq.tsv")
POWER, SETTINGS = GENERIC.power, GENERIC.settings
UPPER = b">*pow=?#\r\r\n*POW=ON#\r\n"


def sent(line):
    if line.action != "set":
        return requests(GENERIC, line)
    row = SETTINGS[line.key]
    value = row.check(line.value)
    if isinstance(value, str):
        return [form.writes[value] for form in row.forms if form.can_write(value)]
    return requests(GENERIC, line)


def test_every_request_is_the_documented_one():
    assert missing_rows(LINES) == set()
    for line in LINES:
        assert f"\r{line.request}\r".encode() in [r.body for r in sent(line)], line


def test_every_reply_means_what_is_documented():
    for line in LINES:
        if line.reply:
            data = line.reply.encode()
            assert decoded("benq", GENERIC, line, data) == line.value, line


def test_no_option_or_key_is_undocumented():
    documented = {(line.key, line.value) for line in LINES}
    for key, row in SETTINGS.items():
        if key == "lens_position":  # the documented buttons, as one choice
            buttons = (SETTINGS[f"lens_memory_apply_{n}"] for n in range(1, 11))
            assert list(row.writes.values()) == [it.request for it in buttons]
            continue
        assert {(key, slug) for slug in getattr(row, "options", ())} <= documented
    keys = {line.key for line in LINES if line.action == "key"}
    assert set(GENERIC.keys) == {*keys, "volume_up", "volume_down"}


@pytest.mark.parametrize(
    ("model", "key", "bounds"),
    [
        ("generic", "volume", (0, 20)),
        ("th530", "volume", (0, 10)),
        ("generic", "sharpness", (0, 20)),
        ("tk700", "sharpness", (0, 15)),
        ("generic", "brightness", (0, 100)),
        ("generic", "contrast", (0, 100)),
        ("generic", "saturation", (0, 20)),
        ("generic", "hdr_brightness", (-2, 2)),
    ],
)
def test_ranges(model, key, bounds):
    row = PROFILES[f"benq/{model}"].settings[key]
    assert (row.minimum, row.maximum) == bounds


def answers(*exchanges):
    """Play (request, bytes) pairs, and return the replies that fit the last one."""
    codec = BRANDS["benq"].codec(Addressing())
    for request, data in exchanges:
        codec.expect(codec.prepare(request))
        replies = codec.feed(data) + codec.idle()
    return [reply for reply in replies if request.fits(reply)]


@pytest.mark.parametrize(
    ("key", "data", "value"),
    [
        ("source", b">*sour=?#\r\r\n*SOUR=HDMI2#\r\n", "hdmi_2"),
        ("source", b"*SOUR=HDMI2#", "hdmi_2"),
        ("source", b"*sour=hdmi2#\r\n", "hdmi_2"),
        ("source", b"*sour=?#*sour=?#\r\n*sour= HDMI2#\r\n", "hdmi_2"),
        ("source", b">\0\r\n\0SOUR=HDMI2\0\r\n\0", "hdmi_2"),
        ("source", b"*sour=#\r\n*sor=?#\r\nsour\r\n*SOUR=HDMI2\n", "hdmi_2"),
        ("source", b"*VOL=5#\r\n\xfe*SOUR=HD*SOUR=HDMI2#", "hdmi_2"),
        ("lamp_hours", b"*ltim= 1383#\r\n", 1383),
        ("lamp_hours", b"*ltim=?#\r\n1383\r\n", 1383),
        ("hdr_brightness", b"*HDRBRI=-2#", -2),
        ("volume", b"*VOL=+#\r\n*VOL=05#", 5),
        ("model_name", b"*modelname=?#\r\nW700\0\r\n", "W700"),
        ("model_name", b"*MODELNAME=W4000i#", "W4000i"),
        ("lan_mac_address", b"*MACADDR=2:0:5E:10:B:9#", "02:00:5e:10:0b:09"),
        ("error_report", b">*error=report#\r\r\n*ERROR=NONE#\r\n", "NONE"),
    ],
)
def test_forms_of_a_value(key, data, value):
    row = SETTINGS[key]
    assert [row.decode(reply.value) for reply in answers((row.read, data))] == [value]


@pytest.mark.parametrize(
    "data",
    [
        b"*Illegal format#\r\n",
        b"*Unsupported item#",
        b"*Block item#\r\n",
        b"Block item\0\r\n",
        b"* block  item #",
        b"*UNSUPPORTEDITEM\r",
    ],
)
@pytest.mark.parametrize("request_", [POWER.query, POWER.on, GENERIC.keys["up"]])
def test_no_refusal_is_final(request_, data):
    (reply,) = answers((request_, data))
    assert (reply.outcome, reply.never) == (Outcome.REFUSED, False)


@pytest.mark.parametrize(
    "data", [b">*pow=?#\r\r\n", b">\0", b"\r\n\0", b"F\r", b"ERR\r:", b"*POW=O"]
)
def test_echo_prompt_and_other_brands_do_not_answer_the_power_read(data):
    assert answers((POWER.query, data)) == []


@pytest.mark.parametrize(
    ("power_reply", "before", "answer"),
    [
        (UPPER, b">*up#\r\r\n", b"*UP#\r\n"),
        (b"*POW=ON#", b"*up#\r\n", b"*UP#"),
        (b"*pow=on#\r\n", b"", b"*up#\r\n"),
        (b"*Block item#\r\n", b"", b"*up#\r\n"),
        (b"*pow=?#\r\n*pow=on#\r\n", b"*up#\r\n", b"*up#\r\n"),
        (b"*pow=?#*pow=?#\r\n*pow= ON#\r\n", b"*up#*up#\r\n", b"*up#\r\n"),
    ],
)
def test_a_command_is_not_acknowledged_by_its_echo(power_reply, before, answer):
    read, key = (POWER.query, power_reply), GENERIC.keys["up"]
    assert answers(read, (key, before)) == []
    (reply,) = answers(read, (key, before + answer))
    assert reply.outcome is Outcome.ACCEPTED


def test_a_late_power_report_does_not_acknowledge_a_power_on():
    assert answers((POWER.query, b""), (POWER.on, b"*POW=OFF#\r\n")) == []


@pytest.mark.parametrize(
    ("earlier", "start", "late"),
    [
        (SETTINGS["volume"].write(9), b"", b">*vol=9#\r\r\n"),
        (SETTINGS["lamp_hours"].read, b"*ltim=?#\r\n", b"1383\r\n"),
        (SETTINGS["lamp_hours"].read, b"*LTIM=13", b"83#\r\n"),
    ],
)
def test_what_is_left_of_an_earlier_exchange_is_no_value(earlier, start, late):
    read = SETTINGS["volume"].read, late + b">*vol=?#\r\r\n*VOL=5#\r\n"
    replies = answers((POWER.query, UPPER), (earlier, start), read)
    assert [reply.value for reply in replies] == [b"5"]
