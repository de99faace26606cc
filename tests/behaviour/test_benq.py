"""BenQ through Home Assistant: each reported unit, and what goes wrong with them."""

import asyncio
from itertools import pairwise, product

from homeassistant.helpers import device_registry as dr
import pytest

from projector_emulator import MODELS, create, load_replay
from tests.integration.test_diagnostics import download, spellings
from tests.rig import PROFILES, fails, now


@pytest.fixture
def benq(add):
    """Return a function that adds a model under the profile its owner would pick."""

    async def benq(
        model="generic", *, link="serial", power="on", options=None, **traits
    ):
        profile = model if ("benq", model) in PROFILES else "generic"
        unit = create("benq", model, power=power, **traits)
        return await add("benq", profile, unit=unit, link=link, options=options)

    return benq


def wire(rig, *kinds):
    return [record.raw.strip() for record in rig.sent(*kinds)]


@pytest.mark.parametrize(
    ("model", "link"),
    [
        *((model, "serial") for model in MODELS["benq"]),
        *(("generic", "network"), ("w4000i", "network")),
        *(("generic", "gateway"), ("w1100", "gateway"), ("x3000i", "gateway")),
    ],
)
async def test_an_evening(benq, model, link):
    rig = await benq(model, link=link, power="off")
    await asyncio.sleep(100)
    player = rig.history()

    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_1")
    await rig.call("volume_set", volume_level=0.2)
    await rig.call("volume_up")
    await rig.call("volume_mute", is_volume_muted=True)
    await rig.call("select_option", "lamp_mode", option="eco")
    await rig.shows("brightness", "50", within=30)
    await rig.call("set_value", "brightness", value=54)
    await asyncio.sleep(30)
    settings = rig.unit.settings
    assert settings["volume"] == (3 if model == "th530" else 5)
    assert (settings["mute"], settings["lamp_mode"]) == (True, "eco")
    assert (settings["brightness"], rig.state("brightness")) == (54, "54")

    await rig.call("turn_off")
    await asyncio.sleep(130)
    assert (rig.unit.power, rig.state("power_state")) == ("off", "off")
    assert player == ["off", "on", "off"]
    assert rig.sent("reset", "junk", "key", "action") == []
    # It says "on" for 75 s before it is, and refuses what comes after our 40.
    if model != "w4100i":
        assert (rig.unit.hazards, rig.sent_while_not_on()) == ([], [])


@pytest.mark.parametrize("model", ["th685", "tk700", "w5700", "x3000i"])
async def test_only_the_power_read_is_sent_in_a_transition(benq, model):
    rig = await benq(model, power="off")
    await rig.call("turn_on")
    await rig.call("turn_off")
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    assert (rig.unit.hazards, rig.sent_while_not_on()) == ([], [])
    assert [r for r in rig.sent("power_on", "power_off") if r.power == "warming"] == []


async def test_a_power_on_that_our_own_read_has_blocked(benq):
    rig = await benq("w4100i", power="off")
    await asyncio.sleep(200)
    await rig.call("turn_on")
    read, refused, accepted = list(rig.unit.log)[-3:]
    assert (read.kind, refused.kind, accepted.kind) == (
        "power_query",
        "power_on",
        "power_on",
    )
    assert (refused.accepted, accepted.accepted) == (False, True)
    assert accepted.time - refused.time >= 5


async def test_a_dozing_unit_is_turned_on(benq):
    rig = await benq("w4100i", power="off", dozes_after=10)
    await asyncio.sleep(215)
    await rig.call("turn_on")
    assert rig.unit.power == "warming"


async def test_standby_is_polled_slowly_and_for_power_only(benq):
    rig = await benq("w1070", power="off")
    await asyncio.sleep(600)
    assert set(wire(rig)) == {b"*pow=?#"}
    assert min(b.time - a.time for a, b in pairwise(rig.unit.log)) > 19
    rig.unit.press_power()
    await rig.shows("projector", "on", within=25)


@pytest.mark.parametrize("reply", ["off", "refuse", "silent"])
async def test_a_warm_up_that_does_not_say_on(benq, reply):
    rig = await benq(power="off", warm_up=90, warming_power_reply=reply)
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert (rig.unit.settings["source"], rig.unit.hazards) == ("hdmi_2", [])


@pytest.mark.parametrize(("model", "times"), [("th670", 2), ("tk700", 1), ("w700", 1)])
async def test_off_is_sent_again_only_to_a_unit_that_stays_on(benq, model, times):
    rig = await benq(model)
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"
    await asyncio.sleep(100)
    assert len(rig.sent("power_off")) == times


async def test_a_lan_port_that_ignores_the_power_read_can_be_turned_on(benq):
    rig = await benq(
        link="network",
        power="off",
        lan_ignores_power_read=True,
        options={"silent_standby": True},
    )
    await rig.call("turn_on")
    assert rig.unit.power == "warming"


@pytest.mark.parametrize("model", ["generic", "w1100", "x3000i", "mw519", "w700"])
@pytest.mark.parametrize(
    ("fault", "cause"), [("refuse", "refused"), ("ignore", "no_reply")]
)
async def test_an_echo_is_no_success(benq, model, fault, cause):
    rig = await benq(model)
    await asyncio.sleep(30)
    rig.unit.faults.add(fault, request="key", times=None)
    with fails(cause):
        await rig.call("send_command", "remote", command="up")
    assert wire(rig, "key") == [b"*up#"]


@pytest.mark.parametrize(
    ("echo", "case"),
    [*product(("once", "doubled", "none"), ("upper", "lower")), ("damaged", "upper")],
)
async def test_keys_are_acknowledged_in_every_form(benq, echo, case):
    rig = await benq(echo=echo, reply_case=case)
    await rig.call("send_command", "remote", command=["menu", "down", "enter"])
    assert wire(rig, "key") == [b"*menu=on#", b"*down#", b"*enter#"]


@pytest.mark.parametrize("model", ["w1090", "w1070"])
async def test_a_level_falls_back_to_steps_and_stays_with_them(benq, model):
    rig = await benq(model)
    await rig.set("volume", 12)
    await rig.set("volume", 11)
    assert wire(rig, "write", "step") == [b"*vol=12#", *[b"*vol=+#"] * 2, b"*vol=-#"]
    assert rig.state("volume") == "11"


async def test_a_refusal_with_no_mark_or_line_end(benq):
    rig = await benq("w4000i", link="network", options={"poll_interval": 300})
    rig.unit.faults.add("replace", request="key", times=None, data=b"Block item")
    with fails("refused"):
        await rig.call("send_command", "remote", command="up")
    with fails("refused"):
        await rig.action("send_raw", command="up")


async def test_volume_steps_are_slow_enough_not_to_get_lost(add):
    rig = await add("benq", unit=create("benq", "th530", power="on"))
    rig.unit.settings["volume"] = 10
    await rig.set("volume", 2)
    assert (rig.unit.settings["volume"], len(rig.sent("step"))) == (2, 8)


@pytest.mark.parametrize(
    ("key", "option", "word"),
    [
        ("color_mode", "hdr", "hdr"),
        ("color_mode", "hdr", "hdr10"),
        ("color_mode", "user", "user"),
        ("color_mode", "digital_cinema", "dci-p3"),
        ("aspect_ratio", "2_4_1", "2.4:1"),
    ],
)
async def test_an_option_with_another_word(benq, key, option, word):
    rig = await benq(words={key: {option: word}})
    await rig.call("select_option", key, option=option)
    assert rig.unit.settings[key] == rig.state(key) == option


async def test_an_unknown_word_shows_and_can_be_given_to_a_source(benq):
    words = {"source": {"hdmi_1": "hdmia"}}
    rig = await benq(words=words)
    assert (rig.state(), rig.state("source")) == ("on", "code_hdmia")

    rig = await benq(words=words, options={"source_codes": {"hdmi_1": " HDMIA "}})
    await rig.call("select_source", source="hdmi_2")
    await rig.call("select_source", source="hdmi_1")
    assert rig.unit.settings["source"] == rig.state("source") == "hdmi_1"


async def test_what_is_blocked_without_a_signal_appears_with_one(benq):
    rig = await benq(power="off")
    rig.unit.signal = False
    await rig.call("turn_on")
    await asyncio.sleep(100)
    assert "brightness" not in rig.entities
    with fails("refused"):
        await rig.set("brightness", 60)
    rig.unit.signal = True
    await rig.shows("brightness", "50", within=120)


async def test_a_read_that_is_never_answered_starves_nothing(benq):
    rig = await benq(unsupported={"horizontal_keystone"}, silent_unsupported=True)
    await asyncio.sleep(60)
    rig.unit.settings["source"] = "hdmi_2"
    await rig.shows("source", "hdmi_2")
    assert "horizontal_keystone" not in rig.entities


async def test_a_unit_that_drops_quick_commands_gets_more_time(benq):
    rig = await benq(link="network", min_gap=0.7)
    rig.unit.hazards.clear()
    started = now()
    await rig.call("select_source", source="hdmi_2")
    assert now() - started < 5
    assert (rig.state("source"), rig.unit.hazards) == ("hdmi_2", [])


async def test_lens_memories_have_buttons_only_where_the_unit_has_them(benq):
    rig = await benq()
    await rig.reload()
    await rig.shows("projector", "on")
    assert rig.entities["lens_memory_apply_10"].disabled
    await rig.call("press", "lens_memory_apply_4")
    assert wire(rig, "action", "write") == [b"*lensload=m4#"]

    rig = await benq("w4000i")
    assert [key for key in rig.entities if "lens" in key] == []


async def test_a_reset_needs_confirming(benq):
    rig = await benq()
    with fails("confirm_required"):
        await rig.action("reset", what="lens_memory_save_2")
    await rig.action("reset", what="lens_memory_save_2", confirm=True)
    assert wire(rig, "reset") == [b"*lenssave=m2#"]


@pytest.mark.parametrize(
    ("typed", "outcome", "text"),
    [
        ("sour=?", "value", "*SOUR=HDMI#"),
        (" <CR>*SOUR = HDMI2#<CR> ", "accepted", "*SOUR=HDMI2#"),
        ("*up#", "accepted", "*UP#"),
        ("error=report", "value", "*ERROR=NONE#"),
        ("ltim2=?", "refused", "item#"),
    ],
)
async def test_send_raw(benq, typed, outcome, text):
    rig = await benq()
    reply = await rig.action("send_raw", respond=True, command=typed)
    assert reply["outcome"] == outcome
    assert text in reply["text"]
    assert rig.unit.hazards == []


async def test_send_raw_takes_one_command_only(benq):
    rig = await benq(power="off")
    for typed in ("\r", "<CR>", "*up#*up#", "up\r*pow=off", "sour=a#b", "vol=", "ü"):
        with fails("raw_not_one_benq_command"):
            await rig.action("send_raw", command=typed)
    await rig.action("send_raw", command="*POW=ON#")
    assert [raw for raw in wire(rig) if raw != b"*pow=?#"] == [b"*pow=on#"]


@pytest.mark.parametrize("model", ["generic", "w700", "w1100", "w4000i"])
async def test_diagnostics_are_private_and_play_back(add, benq, tmp_path, model):
    rig = await benq(model, link="network")
    if model == "generic":
        assert await rig.get("lan_mac_address") == "02:00:5e:10:0b:09"
    rig.unit.settings.update(source="hdmi_2", lamp_hours=3257, brightness=7)
    await asyncio.sleep(200)
    if model == "generic":
        await rig.get("lan_mac_address")
    text = await download(rig)
    assert [s for s in spellings("5E:10", "5e:10") if s in text] == []

    (path := tmp_path / "diagnostics.json").write_text(text)
    replayed = await add("benq", unit=load_replay(path))
    states = {key: rig.state(key) for key, e in rig.entities.items() if not e.disabled}
    assert replayed.entities.keys() == rig.entities.keys()
    assert {key: replayed.state(key) for key in states} == states
    assert (states["source"], states["lamp_hours"]) == ("hdmi_2", "3257")


async def test_the_model_name_is_read_only_when_on(benq):
    rig = await benq("w2000", power="off")
    await rig.call("turn_on")
    await asyncio.sleep(70)
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(rig.hass), rig.entry.entry_id
    )
    assert device.model == "W2000"
