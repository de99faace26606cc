"""Acer: every emulated model, and the commands that must not be sent blindly."""

import asyncio

from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
import pytest

from projector_emulator import MODELS, create
from tests.integration.room import SOURCE, listen_to_all
from tests.rig import fails, until

HDMI = b"* 0 IR 050\r"


def times_sent(rig, request):
    return [it.raw for it in rig.sent()].count(request)


@pytest.fixture
def acer(add):
    """Add an emulated model, with the profile that its owner would pick."""

    async def acer(model="generic", *, profile=None, power="on", **traits):
        profile = profile or ("p5515" if model == "p5515" else "generic")
        options = {"silent_standby": True} if model == "s1200" else {}
        unit = create("acer", model, power=power, **traits)
        return await add("acer", profile, unit=unit, options=options)

    return acer


@pytest.mark.parametrize("model", [it for it in MODELS["acer"] if it != "s1200"])
async def test_an_evening_with_every_model(acer, model):
    rig = await acer(model, power="off")
    unit, states = rig.unit, rig.history("power_state")
    unit.settings["source"] = "vga_1"
    await asyncio.sleep(150)

    await rig.call("turn_on")
    await rig.call("select_source", source="HDMI 1")
    assert unit.settings["source"] == rig.state("source") == "hdmi_1"
    await rig.shows("lamp_hours", str(unit.settings["lamp_hours"]), within=60)
    assert await rig.get("model_name") == unit.settings["model_name"]
    await rig.call("turn_off")
    await rig.call("turn_on")  # a P1500 is still cooling when it is sent
    await rig.shows("power_state", "on", within=60)

    assert states == ["off", "warming", "on", "cooling", "off", "warming", "on"]
    assert (unit.power, unit.hazards) == ("on", [])


async def test_one_that_is_deaf_in_standby(acer):
    rig = await acer("s1200")
    assert await rig.get("model_name") == "S1200"
    await rig.call("select_source", source="vga_1")
    await rig.call("turn_off")
    await rig.shows("power_state", "off", within=140)
    with fails("unreadable_reply"):
        await rig.call("turn_on")
    assert rig.state() == "off"
    rig.unit.press_power()
    await rig.shows("power_state", "on", within=60)


async def test_turn_off_just_after_a_start_that_it_hides(acer):
    rig = await acer(power="off")
    await asyncio.sleep(150)
    rig.unit.press_power()
    await rig.call("turn_off")
    await asyncio.sleep(100)
    assert rig.unit.power == "off"


async def test_what_cannot_be_read_is_a_button(acer):
    rig = await acer()
    for key in ("mute", "blank", "freeze"):
        assert key not in rig.entities
        for state in (True, False):
            await rig.call("press", f"{key}_toggle")
            assert rig.unit.settings[key] is state
    features = Feature(rig.attributes()["supported_features"])
    volume = Feature.VOLUME_STEP | Feature.VOLUME_SET | Feature.VOLUME_MUTE
    assert features & volume == Feature.VOLUME_STEP
    before = rig.unit.settings["volume"]
    await rig.call("volume_up")
    assert rig.unit.settings["volume"] == before + 1


async def test_hdmi_is_not_sent_to_a_unit_that_shows_it(acer):
    rig = await acer("p5515", profile="generic")
    await rig.call("select_source", source="hdmi_1")
    assert (times_sent(rig, HDMI), rig.unit.settings["source"]) == (0, "hdmi_1")


@pytest.mark.parametrize("trouble", ["lost reply", "no signal", "second call"])
async def test_hdmi_is_sent_once(acer, trouble):
    rig = await acer("p5515", profile="generic", power="off", switch_time=6)
    rig.unit.settings["source"] = "vga_1"
    rig.unit.signal = trouble != "no signal"
    if trouble == "lost reply":
        rig.unit.faults.add("lose", request="write")
    await rig.call("turn_on")
    if trouble == "second call":
        rig.start("select_source", source="hdmi_1")
        await rig.next_request("write")
        await asyncio.sleep(2)
    await rig.call("select_source", source="hdmi_1")
    assert (times_sent(rig, HDMI), rig.unit.settings["source"]) == (1, "hdmi_1")


async def test_stepping_reaches_either_socket_from_anywhere(acer):
    rig = await acer("p5515")
    for has_signal in (True, False):
        for source in ("hdmi_2", "hdmi_2", "hdmi_1", "hdmi_1", "hdmi_2"):
            rig.unit.signal = has_signal
            await rig.call("select_source", source=source)
            assert rig.unit.settings["source"] == source
            rig.unit.signal = True
            await rig.shows("source", source)


async def test_a_step_that_may_be_lost_is_no_success(acer):
    rig = await acer("p5515")
    rig.unit.faults.add("lose", request="write")
    with fails("no_reply"):
        await rig.call("select_source", source="hdmi_2")


async def test_a_switch_is_no_lost_signal(acer):
    rig = await acer(switch_time=9)
    fired, signal = await listen_to_all(rig), rig.history("signal_present")
    await rig.call("select_source", source="vga_1")
    assert rig.state("source") == "vga_1"
    await asyncio.sleep(20)
    assert (fired, signal) == ([SOURCE], ["on"])


@pytest.mark.parametrize("model", ["generic", "h7550bd"])
async def test_eco_whether_or_not_it_flips(acer, model):
    rig = await acer(model)
    for option in ("eco", "eco", "normal", "normal", "eco"):
        await rig.call("select_option", "lamp_mode", option=option)
        assert rig.unit.settings["lamp_mode"] == rig.state("lamp_mode") == option


async def test_eco_is_not_flipped_unseen(acer):
    rig = await acer("x122")
    with fails("refused"):
        await rig.set("lamp_mode", "eco")
    assert ("lamp_mode" in rig.entities, rig.sent("write")) == (False, [])


async def test_a_3d_format_waits_for_3d(acer):
    rig = await acer("h7550bd")
    await rig.set("three_d_mode", True)
    await rig.set("three_d_format", "top_and_bottom")
    assert rig.unit.settings["three_d_format"] == "top_and_bottom"


async def test_an_input_whose_code_is_in_no_table(acer):
    rig = await acer()
    await rig.call("select_source", source="displayport")
    assert rig.unit.settings["source"] == "displayport"
    await until(lambda: rig.state("source").startswith("code_"), 10)
