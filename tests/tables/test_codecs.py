"""The codecs on replies that owners have reported, and on a bridge that pauses."""

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.messages import (
    ACCEPTED,
    QUIET,
    REFUSED,
    Notice,
    Outcome,
    PowerState,
    Reply,
)

OPTOMA = BRANDS["optoma"].profiles["generic"]
DELL = BRANDS["dell"].profiles["7609wu"]
READ, WRITE = OPTOMA.settings["source"].read, OPTOMA.settings["mute"].on
AMX = BRANDS["viewsonic"].profiles["generic"].settings["model_name"].fallbacks[0].read
DESCRIPTION = b"AMXB<-SDKClass=VideoProjector><-Make=ViewSonic><-Model=PX748-4K>"
WARMING = Notice(PowerState.WARMING)
PAUSE = 0.2


def value(data, tag=None):
    return Reply(Outcome.VALUE, data, tag)


def send(codec, request):
    prepared = codec.prepare(request)
    codec.expect(prepared)
    return prepared.body


def asked(brand, request, addressing=Addressing()):  # noqa: B008 (it is frozen)
    codec = BRANDS[brand].codec(addressing)
    send(codec, request)
    return codec


def hear(codec, *pieces):
    """Decode pieces that come with a pause between them, and then silence."""
    messages = []
    for piece in pieces:
        if codec.quiet_time <= PAUSE:
            messages += codec.idle()
        messages += codec.feed(piece)
    return messages + codec.idle()


@pytest.mark.parametrize(
    ("request_", "pieces", "expected"),
    [
        (READ, [b"INFO1"], [WARMING]),
        (READ, [b"\0INFO1Optoma_PJ> "], [WARMING]),
        (READ, [b"INFO1Ok7\r"], [WARMING, value(b"7")]),
        (READ, [b"INFO1", b"\0Ok7\r"], [WARMING, value(b"7")]),
        (READ, [b"INFO1~00121 1\rOk7\r"], [WARMING, value(b"7")]),
        (READ, [b"INFO1~00124 1\r"], [WARMING]),
        (WRITE, [b"INFO1P\r"], [WARMING, ACCEPTED]),
        (WRITE, [b"INFO1F"], [WARMING, REFUSED]),
        (WRITE, [b"PINFO1"], [WARMING, ACCEPTED]),
        (READ, [b"INFO1", b"2\r"], [Notice(fault="color_wheel_stop")]),
        (READ, [b"INFO1INFO24"], [WARMING, Notice(PowerState.ON)]),
        (READ, [b"OkINFO1\r"], [value(b"INFO1")]),
        (WRITE, [b"~00210 INFO1\r"], []),
        (WRITE, [b"\0P"], [ACCEPTED]),
        (WRITE, [b"\0F\r"], [REFUSED]),
        (READ, [b"\0Ok1", b"5\r"], [value(b"15")]),
        (READ, [b"Optoma_PJ> P\r"], [REFUSED]),
        (READ, [b"P\r", b"Ok7\r"], [REFUSED, value(b"7")]),
        (OPTOMA.power.query, [b"P\r"], [ACCEPTED]),
        (BRANDS["optoma"].raw("121 1"), [b"P\r"], [ACCEPTED]),
    ],
    ids=lambda item: str(item) if isinstance(item, list) else "",
)
def test_optoma_lines(request_, pieces, expected):
    assert hear(asked("optoma", request_), *pieces) == expected


@pytest.mark.parametrize("line", [b"DHCP", b"LAMP OFF", b"OFF", b"FW_P", b"Optoma_P"])
@pytest.mark.parametrize("end", [b"\r", b""])
def test_a_word_that_ends_in_p_or_f_is_no_verdict(line, end):
    assert hear(asked("optoma", WRITE), line + end) == []


def test_an_info_before_a_cut_reply_outlasts_the_next_request():
    codec = asked("optoma", READ)
    assert hear(codec, b"INFO1Ok") == []
    send(codec, READ)
    assert hear(codec, b"Ok7\r") == [WARMING, value(b"7")]


@pytest.mark.parametrize(
    ("brand", "request_", "whole", "expected"),
    [
        ("dell", DELL.settings["firmware"].read, b"\x000M0R001", b"M0R001"),
        ("dell", DELL.settings["firmware"].read, b"\x000V1.5", b"V1.5"),
        ("dell", DELL.settings["firmware"].read, b"M0R001", b"M0R001"),
        ("dell", BRANDS["dell"].raw("BE EF"), b"\x000M0R001", b"\x000M0R001"),
        ("optoma", OPTOMA.settings["firmware"].read, b"OkC24M12S34\r", b"C24M12S34"),
        ("viewsonic", AMX, DESCRIPTION, b"PX748-4K"),
    ],
    ids=lambda item: str(item) if isinstance(item, str | bytes) else "",
)
def test_text_survives_a_pause_anywhere(brand, request_, whole, expected):
    for cut in range(1, len(whole)):
        (reply,) = hear(asked(brand, request_), whole[:cut], whole[cut:])
        assert (reply.value, request_.fits(reply)) == (expected, True), cut


def test_a_dells_damaged_firmware_version_is_not_a_shorter_one():
    assert hear(asked("dell", DELL.settings["firmware"].read), b"\x000M0R00\xb1") == []


def test_a_raw_amx_query_waits_for_the_fields_after_the_model():
    codec = asked("viewsonic", BRANDS["viewsonic"].raw("41 4D 58"))
    assert codec.feed(DESCRIPTION) == []
    assert codec.quiet_time > PAUSE
    (reply,) = hear(codec, b"<-Revision=1.0>")
    assert reply.value == b"PX748-4K"


def test_the_amx_query_is_not_escaped_like_a_frame():
    assert send(BRANDS["viewsonic"].codec(Addressing(text_form=True)), AMX) == b"AMX"


@pytest.mark.parametrize(
    ("brand", "request_", "data"),
    [
        ("dell", DELL.settings["firmware"].read, b"\x000M0R001"),
        ("dell", DELL.settings["firmware"].read, b"\x02"),
        ("dell", DELL.settings["source"].read, b"\x00\x26\x07"),
        ("dell", DELL.keys["menu"], b"\x00"),
        ("dell", BRANDS["dell"].raw("BE EF"), b"\x02"),
        ("optoma", WRITE, b"P"),
        ("viewsonic", AMX, bytes(6)),
    ],
    ids=lambda item: str(item) if isinstance(item, str | bytes) else "",
)
def test_a_reply_of_known_length_is_not_kept_waiting(brand, request_, data):
    codec = asked(brand, request_)
    assert codec.feed(data) == []
    assert codec.quiet_time == QUIET
    assert len(codec.idle()) == 1


SET_ID_7 = OPTOMA.settings["projector_id"].write(7)


@pytest.mark.parametrize(
    ("change", "answer", "actual"),
    [
        (SET_ID_7, b"P\r", 7),
        (BRANDS["optoma"].raw("~XX79 7"), b"P\r", 7),
        (BRANDS["optoma"].raw("079 07"), b"P\r", 7),
        (SET_ID_7, b"F\r", 3),
        (BRANDS["optoma"].raw("79 100"), b"P\r", 3),
        (BRANDS["optoma"].raw("179 7"), b"P\r", 3),
    ],
)
def test_an_answered_change_of_id_counts_at_once(change, answer, actual):
    codec = asked("optoma", change, Addressing(projector_id=3, pin="1234"))
    hear(codec, answer)
    assert codec.addressing == Addressing(projector_id=actual, pin="1234")
    assert codec.prepare(READ).body == b"~%02d121 1\r" % actual


@pytest.mark.parametrize("lost", range(4))
@pytest.mark.parametrize(
    ("change", "answer", "actual"),
    [
        (SET_ID_7, b"", 7),
        (SET_ID_7, b"", 3),
        (SET_ID_7, b"P\r", 3),  # acknowledged and ignored
        (OPTOMA.resets["factory"], b"P\r", 0),
        (OPTOMA.resets["factory"], b"P\r", 3),
    ],
)
def test_the_id_that_answers_is_found_and_kept(change, answer, actual, lost):
    codec = asked("optoma", change, Addressing(projector_id=3))
    hear(codec, answer)
    for turn in range(lost + 3):
        if int(send(codec, READ)[1:3]) == actual and turn >= lost:
            hear(codec, b"Ok7\r")
    assert codec.addressing.projector_id == actual
    assert {int(send(codec, READ)[1:3]) for _ in range(3)} == {actual}


def test_a_request_queued_before_the_change_does_not_undo_it():
    codec = BRANDS["optoma"].codec(Addressing())
    queued = codec.prepare(READ)  # to 00, which every unit answers
    send(codec, SET_ID_7)
    hear(codec, b"P\r")
    codec.expect(queued)
    hear(codec, b"Ok7\r")
    assert codec.addressing.projector_id == 7
