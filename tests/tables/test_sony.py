"""Sony's tables and reply forms, against the literals of its command lists and logs."""

import csv
import json
import re

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.errors import (
    InvalidInputError,
)
from custom_components.projector_control.client.vocabulary.messages import (
    ACCEPTED,
    Notice,
    Outcome,
    Reason,
    Reply,
)
from custom_components.projector_control.client.vocabulary.profile import REMOTE

from .lookup import everything, load, shown, write

BRAND = BRANDS["sony"]
GENERIC = BRAND.profiles["generic"]
LINES = load("sony.tsv", csv.QUOTE_NONE)
WITH_OWN_TEST = ("power", "power_state", "remote_key", "fault", "language")


def lines(*kinds, setting=None):
    found = [
        line
        for line in LINES
        if line.kind in kinds
        and (line.setting == setting if setting else line.setting not in WITH_OWN_TEST)
    ]
    assert found
    return found


def sent(request):
    return BRAND.codec(Addressing()).prepare(request).body.decode()


def hear(request, text, codec=None):
    codec = codec or BRAND.codec(Addressing())
    codec.expect(codec.prepare(request))
    return codec.feed(text.encode("latin-1") + b"\r\n")


def received(request, text):
    (reply,) = (it for it in hear(request, text) if isinstance(it, Reply))
    assert request.fits(reply)
    return reply.value


def answer(row, text):
    return row.decode(received(row.read, text))


def described(form=0, **spans):
    """Return the profile of a unit whose `--info` gives these ranges, by our keys."""
    values = {}
    for key, span in spans.items():
        row = GENERIC.descriptions[key].forms[form]
        info = {"type": "menu_sel", "version": "1.0", "range": span}
        values[row.key] = answer(row, json.dumps(info))
    return GENERIC.tailor(GENERIC, values)


def test_power():
    power = GENERIC.power
    on, off = lines("switch", setting="power")
    assert [sent(it) for it in (power.on, *power.off)] == [
        f"{line.write}\r\n" for line in (on, off)
    ]
    for line in lines("read", setting="power_state"):
        assert sent(power.query) == f"{line.read}\r\n"
        word = power.parse(received(power.query, line.read_value))
        assert power.states[word] == line.option


def test_switches():
    for line in lines("switch"):
        row = GENERIC.settings[line.setting]
        assert sent(write(row, line.option)) == f"{line.write}\r\n", line
        assert sent(row.read) == f"{line.read}\r\n", line
        assert shown(answer(row, line.read_value)) == line.option, line


def test_each_option_on_a_unit_that_lists_it():
    for line in lines("choice"):
        form = int(line.write.startswith("lamp_control"))
        profile = described(form, **{line.setting: [json.loads(line.read_value)]})
        row = profile.settings[line.setting]
        assert row.options == [line.option], line
        assert sent(write(row, line.option)) == f"{line.write}\r\n", line
        assert sent(row.read) == f"{line.read}\r\n", line
        assert answer(row, line.read_value) == line.option, line
        question = GENERIC.descriptions[line.setting].forms[form].read
        assert sent(question) == f"{line.read} --info\r\n", line


def test_languages():
    words = ["english", "chinese_s", "chinese_t", "norwegian", "persian"]
    row = described(language=words).settings["language"]
    assert sent(write(row, "English")) == 'language "english"\r\n'
    assert row.options[1:] == [
        *("chinese_simplified", "chinese_traditional", "norwegian_danish", "farsi")
    ]


def test_levels():
    for line in lines("range"):
        row, (command, span) = GENERIC.settings[line.setting], line.write.split()
        assert sent(row.read) == f"{line.read}\r\n", line
        assert (sent(row.write(-7)), answer(row, "-7")) == (f"{command} -7\r\n", -7)
        assert sent(row.down) == f"{command} --rel -1\r\n"
        assert span in ("number", f"{row.minimum}..{row.maximum}"), line


def test_keys_and_actions():
    for line in lines("action", setting="remote_key"):
        assert sent(GENERIC.keys[line.option]) == f"{line.write}\r\n", line
    assert len(GENERIC.keys) == len(lines("action", setting="remote_key"))
    for line in lines("action"):
        assert sent(GENERIC.settings[line.setting].request) == f"{line.write}\r\n"


def test_resets():
    bodies = {sent(request) for _, request in everything(GENERIC)}
    for line in lines("reset"):
        if line.setting == "(leave out)":
            names = tuple(line.write.split(", "))
            assert not [body for body in bodies if body.startswith(names)]
        else:
            key = re.sub(r"(save|erase)$", r"\1_1", line.setting)
            assert sent(GENERIC.resets[key]) == f"{line.write}\r\n"


def test_every_reading_is_asked_as_listed():
    for line in lines("read"):
        row = GENERIC.settings[line.setting]
        asked = [sent(it.read) for it in (row, *row.parts)]
        assert f"{line.read}\r\n" in asked, line


TIMER = '[{"operation":6222},{"light_src":63},{"prev_light_src":2058}]'


@pytest.mark.parametrize(
    ("key", "text", "expected"),
    [
        ("lamp_hours", TIMER, 63),
        ("lamp_hours", '[{"light_src":5,"operation":9}]', 5),
        ("operating_hours", TIMER, 6222),
        ("temperature", '[{"exhaust":50},{"intake_air":23.0}]', 23.0),
        ("firmware", '[{"main":"2.000"}]', "2.000"),
        ("model_name", '"VPL-VW295ES"', "VPL-VW295ES"),
        ("serial_number", '"05000123"', "05000123"),
        ("signal_present", '"Video60"', True),
        ("signal_present", '"Invalid"', False),
        ("source_resolution", '"3840x2160/60p"', "3840x2160/60p"),
        ("source_resolution", '"Invalid"', "no_signal"),
        ("problem", '["no_err"]', False),
        ("error_status", '["err_temp","err_fan"]', "err_temp err_fan"),
        ("high_altitude", '"level2"', True),
        ("osd_messages", '"all_off"', False),
    ],
)
def test_readings(key, text, expected):
    assert answer(GENERIC.settings[key], text) == expected


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("lamp_hours", '[{"main":"2.000"}]'),
        ("lamp_hours", '[{"light_src":true}]'),
        ("temperature", '[{"intake_air":NaN}]'),
        ("contrast", "5.5"),
        ("contrast", "9" * 30),
        ("problem", '["no_warn"]'),
        ("problem", "[]"),
        ("blank", '"hdmi1"'),
        ("source", r'"hdmi1\"\r\npower \"off"'),
        ("model_name", r'"\u001b[2J"'),
    ],
)
def test_another_reads_reply_is_no_value(key, text):
    with pytest.raises(ValueError, match=r"reply|number"):
        answer(GENERIC.settings[key], text)


def faults_after(replies, codec=None):
    """Answer the reads of `problem` in their order, and return notices and faults."""
    codec, row = codec or BRAND.codec(Addressing()), GENERIC.settings["problem"]
    usual = {"warning ?": '["no_warn"]', "filter_status ?": '"normal"'}
    replies = usual | {"error ?": '["no_err"]'} | replies
    heard = [
        message
        for part in (*row.parts, row)
        for message in hear(part.read, replies[part.read.body.decode()], codec)
    ]
    return [*(it for it in heard if isinstance(it, Notice)), heard[-1].faults]


def test_faults():
    for line in lines("read", setting="fault"):
        assert line.option in BRAND.faults
        for word in line.read_value.split():
            noticed = faults_after(
                {line.read: word if '"' in word else json.dumps([word])}
            )
            if line.option == "signal_out_of_range":
                passing = Notice(fault=line.option, lasting=False)
                assert noticed == [passing, set()]
            else:
                assert noticed == [{line.option}], line


def test_faults_add_up_and_end():
    codec = BRAND.codec(Addressing())
    replies = {"error ?": '["err_fan","err_new"]', "warning ?": '["warn_new"]'}
    assert faults_after(replies, codec) == [
        {"fan_lock", "other_error", "other_warning"}
    ]
    assert faults_after({}, codec) == [set()]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("err_cmd", Reason.NOT_RECOGNIZED),
        ("err_option", Reason.BAD_VALUE),
        ("err_val", Reason.BAD_VALUE),
        ("err_inactive", Reason.BUSY),
        ("err_internal1", Reason.BUSY),
    ],
)
def test_refusals(text, reason):
    assert hear(GENERIC.power.on, text) == [Reply(Outcome.REFUSED, reason=reason)]
    assert hear(GENERIC.power.query, text)[0].reason is not Reason.BUSY


@pytest.mark.parametrize(
    "text", ["OK", "NOKEY", "1a2b3c4d", 'power "on"', '"o', "\xb50"]
)
def test_what_is_no_reply(text):
    assert hear(GENERIC.power.on, f"{text}\r\nok") == [ACCEPTED]


def test_the_logged_descriptions():
    replies = {
        "source": '{"type":"menu_sel","version":"1.0","range":["hdmi1","hdmi2"]}',
        "contrast": '{"type":"menu_num","version":"1.0","range":{"min":0,"max":100}}',
        "resync": '{"type":"menu_exec","version":"1.0"}',
    }
    rows = GENERIC.descriptions
    values = {rows[key].key: answer(rows[key], replies[key]) for key in replies}
    settings = GENERIC.tailor(GENERIC, values).settings
    assert settings["source"].options == ["hdmi_1", "hdmi_2"]
    assert settings["contrast"] == GENERIC.settings["contrast"]


def test_a_listed_word_never_adds_a_command():
    hostile = ['a"\r\npower "off', "a b", "--reset", "", "é", "x" * 99, 5, None, ["a"]]
    row = described(source=[*hostile, "hdmi1", "New1", "new1"]).settings["source"]
    assert {slug: sent(it) for slug, it in row.writes.items()} == {
        "hdmi_1": 'input "hdmi1"\r\n',
        "code_new1": 'input "New1"\r\n',
    }
    for word in hostile[:6]:
        with pytest.raises(InvalidInputError):
            row.write_code(word)


def test_a_units_list_is_bounded_and_its_names_are_distinct():
    words = ["hdmi1", "hdmi_1", "unknown", "usb_c1", *(f"x{n}" for n in range(99))]
    row = described(source=words).settings["source"]
    assert len(row.options) == 64
    assert list(row.labels.values())[:2] == ["usb_c1", "x0"]


def test_two_listed_words_of_one_slug_are_both_offered():
    row = described(color_mode=["user1", "user"]).settings["color_mode"]
    assert [answer(row, word) for word in ('"user1"', '"user"')] == row.options
    assert row.options == ["user", "code_user"]


@pytest.mark.parametrize(
    "span",
    [{"min": 5, "max": 5}, {"min": 0}, {"min": 0, "max": 9, "step": 0}, [], None],
)
def test_a_senseless_range_is_not_taken(span):
    with pytest.raises(ValueError, match="reply"):
        described(contrast=span)


def test_a_switch_is_written_with_the_units_words():
    settings = described(
        high_altitude=["off", "level1", "level2"], osd_messages=["on", "all_off"]
    ).settings
    assert sent(settings["high_altitude"].on) == 'high_alt_mode "level1"\r\n'
    assert sent(settings["osd_messages"].off) == 'status_disp "all_off"\r\n'


def test_keys_follow_the_units_list():
    listed = [*(f"adj_{n}" for n in range(300)), "left", "input_a", "reset"]
    home = described(source=["hdmi1", "hdmi2"], **{REMOTE: listed}).keys
    assert {key: sent(it) for key, it in home.items()} == {
        "left": 'key "left"\r\n',
        "back": 'key "left"\r\n',
        "hdmi_1": 'key "input_a"\r\n',
    }
    business = described(source=["rgb1"], **{REMOTE: [*listed, "return"]}).keys
    assert list(business) == ["left", "back"]
    assert sent(business["back"]) == 'key "return"\r\n'


@pytest.mark.parametrize(
    ("typed", "line"),
    [
        (" Input? ", "input ?"),
        ("input ? --info\r\n", "input ? --info"),
        ("color_temp  “6500K”", 'color_temp "6500K"'),
        ("apa_exec", "apa_exec"),
    ],
)
def test_raw(typed, line):
    assert sent(BRAND.raw(typed)) == f"{line}\r\n"


@pytest.mark.parametrize("typed", ["", "?", 'input ?\npower "off"', "a \r b", "a é"])
def test_raw_is_one_command(typed):
    with pytest.raises(InvalidInputError, match="raw_not_sony_command"):
        BRAND.raw(typed)
