"""Dell's tables against Dell's documents."""

import pytest

from custom_components.projector_control.client.dell.profiles import PROFILES

from .lookup import (
    check_bound,
    decoded,
    everything,
    load,
    missing_rows,
    requests,
    write,
)

LINES = load("dell.tsv")
IMPLEMENTED = [line for line in LINES if line.action != "omit"]
CODE = 11  # where a frame has its command code


def test_frames_and_replies():
    for line in IMPLEMENTED:
        profile = PROFILES[line.profile]
        (request,) = requests(profile, line)
        assert request.body == bytes.fromhex(line.request), line
        check_bound(profile, line)
        if line.reply:
            reply = bytes.fromhex(line.reply)
            assert decoded("dell", profile, line, reply) == line.value, line


def test_only_unsure_rows_are_left_out():
    assert missing_rows(LINES) == set()
    assert {line.evidence for line in LINES if line.action == "omit"} == {"unsure"}


def test_every_command_on_the_page_can_be_sent_to_a_7609wu():
    profile = PROFILES["7609wu"]
    sent = [*(r for _, r in everything(profile)), profile.power.on, *profile.power.off]
    page = {bytes.fromhex(line.request) for line in LINES if line.on_page}
    assert page
    assert page - {request.body for request in sent} == set()


def test_gaps():
    assert {profile.gap for profile in PROFILES.values()} == {0.1}


@pytest.mark.parametrize("model", PROFILES)
def test_nothing_undocumented_is_sent(model):
    documented = {bytes.fromhex(line.request) for line in IMPLEMENTED}
    for name, request in everything(PROFILES[model]):
        assert request.body in documented, name


@pytest.mark.parametrize(
    ("model", "source", "code"),
    [("7609wu", "s_video", 0x22), ("1609wx", "dvi", 0x50), ("s518wl", "hdmi_1", 0x50)],
)
def test_source_03_depends_on_the_model(model, source, code):
    row = PROFILES[model].settings["source"]
    assert row.decode(b"\x03") == source
    assert write(row, source).body[CODE] == code


@pytest.mark.parametrize("model", ["7609wu", "1609wx"])
def test_no_freeze_or_lamp_mode_read(model):
    settings = PROFILES[model].settings
    assert "freeze" not in settings
    assert settings["lamp_mode"].read is None
    assert settings["lamp_mode"].options == ["normal", "eco"]


def test_s518wl_reads_only_the_aspect_ratio_with_31():
    sent = everything(PROFILES["s518wl"])
    assert [key for key, request in sent if request.tag == 0x31] == ["aspect_ratio"]


def test_mp_series_keeps_to_its_generation():
    sent = [request for _, request in everything(PROFILES["mp_series"])]
    assert not {request.body[CODE] for request in sent} & set(range(0x24, 0x2A))
    assert {request.body[CODE] for request in sent if request.reads} == {0x2F, 0x30}


@pytest.mark.parametrize("model", PROFILES)
def test_toggles_that_may_flip(model):
    settings = PROFILES[model].settings
    flipping = {key for key, row in settings.items() if getattr(row, "may_flip", False)}
    assert flipping == {"mute", "blank", "freeze"} & set(settings)


def test_keypad_is_unlocked_by_either_code():
    row = PROFILES["7609wu"].settings["keypad_lock"]
    assert [row.decode(bytes([code])) for code in range(3)] == [False, True, False]
