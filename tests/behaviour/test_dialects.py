"""What single models do differently: their codes, their lines and their address."""

import asyncio

import pytest

from tests.rig import LINKS, fails, now, until

DELL_FIRMWARE = "BE EF 10 05 00 12 3E 11 11 01 00 30"


def projector_id(rig):
    return rig.entry.runtime_data.projector.addressing.projector_id


async def test_an_hd36_shows_and_selects_its_inputs(add):
    rig = await add("optoma", "hd36")
    for source in ("s_video", "vga_2", "composite", "hdmi_1"):
        await rig.call("select_source", source=source)
        assert (rig.unit.settings["source"], rig.state("source")) == (source, source)
    rig.unit.settings["source"] = 6
    await rig.shows("source", "dvi")
    rig.unit.settings["source"] = 5
    await rig.shows("source", "hdmi_1")


async def test_an_s718ql_shows_and_selects_hdmi_3(add):
    rig = await add("dell", "s518wl")
    await rig.call("select_option", "source", option="hdmi_3")
    assert (rig.unit.settings["source"], rig.state("source")) == ("hdmi_3", "hdmi_3")


async def test_a_newer_viewsonic_gets_entities_for_what_it_answers(add):
    rig = await add(unsupported={"warping"})
    await until(lambda: "digital_zoom" in rig.entities, 60)
    assert "warping" not in rig.entities
    await rig.enable("digital_zoom", "audio_mode")
    await rig.call("set_value", "digital_zoom", value=-20)
    await rig.call("select_option", "audio_mode", option="speech")
    assert (rig.state("digital_zoom"), rig.state("audio_mode")) == ("-20", "speech")
    with fails("not_a_step"):
        await rig.set("auto_power_off", 15)


@pytest.mark.parametrize("console", [False, True])
async def test_a_start_by_the_remote_is_seen_by_an_info_without_its_cr(add, console):
    rig = await add(
        "optoma",
        power="off",
        info_without_cr=True,
        nul_before_reply=True,
        console=console,
        reads_off_while_warming=True,
        info1_delay=7,
        warm_up=40,
    )
    rig.unit.press_power()
    await rig.shows("power_state", "warming", within=8)
    await rig.shows("power_state", "on", within=45)
    await rig.call("select_source", source="hdmi_2")
    assert rig.state("source") == "hdmi_2"


async def test_an_info_with_a_reply_on_the_same_line(add):
    rig = await add("optoma", power="off", announces=False, warm_up=40)
    rig.unit.faults.add("replace", request="power_query", data=b"INFO1Ok0\r")
    await rig.shows("power_state", "warming", within=6)


async def test_a_pause_inside_info12_is_no_start(add):
    rig = await add("optoma", power="off")
    states = rig.history("power_state")
    rig.unit.faults.add("junk", request="power_query", data=b"INFO12\r")
    rig.unit.faults.add("split", request="power_query", at=5, pause=0.2)
    await rig.shows("problem", "on")
    assert states == ["off"]


async def test_a_bare_p_is_a_prompt_refusal(add):
    rig = await add("optoma", console=True, bare_p={"filter_hours"})
    started = now()
    with fails("refused"):
        await rig.get("filter_hours")
    assert now() - started < 3  # one read's time-out
    assert len(rig.sent("read", key="filter_hours")) == 1


@pytest.mark.parametrize("link", LINKS)
async def test_dells_text_survives_a_bridge_that_pauses(add, link):
    rig = await add("dell", "7609wu", link=link)
    rig.unit.settings["firmware"] = "M0R017"
    rig.unit.faults.add("split", key="firmware", at=6, pause=0.2)
    assert await rig.get("firmware") == "M0R017"
    rig.unit.faults.add("split", key="firmware", at=1, pause=0.2)
    response = await rig.action("send_raw", respond=True, command=DELL_FIRMWARE)
    assert "00 30 4D 30 52 30 31 37" in response.values()


@pytest.mark.parametrize("raw", [False, True], ids=["setting", "raw"])
async def test_a_changed_projector_id_is_followed(add, raw):
    rig = await add("optoma", options={"projector_id": 1}, answers_broadcast=False)
    player = rig.history()
    if raw:
        await rig.action("send_raw", command="79 07")
    else:
        await rig.set("projector_id", 7)
    assert (rig.unit.traits.projector_id, projector_id(rig)) == (7, 7)
    await asyncio.sleep(60)
    await rig.call("select_source", source="hdmi_2")
    assert (rig.state("source"), player) == ("hdmi_2", ["on"])


@pytest.mark.parametrize(("fault", "actual"), [("lose", 7), ("ignore", 1)])
async def test_an_unanswered_change_of_id_leaves_it_reachable(add, fault, actual):
    rig = await add("optoma", options={"projector_id": 1}, answers_broadcast=False)
    player = rig.history()
    rig.unit.faults.add(fault, request="write", key="projector_id")
    with fails("no_reply"):
        await rig.action("send_raw", command="79 07")
    await asyncio.sleep(60)
    assert (rig.unit.traits.projector_id, projector_id(rig)) == (actual, actual)
    await rig.call("select_source", source="hdmi_2")
    assert (rig.state("source"), player) == ("hdmi_2", ["on"])


@pytest.mark.parametrize("fault", ["lose", "ignore"])
async def test_setting_the_id_succeeds_although_one_answer_is_missing(add, fault):
    rig = await add("optoma", options={"projector_id": 1}, answers_broadcast=False)
    rig.unit.faults.add(fault, request="write", key="projector_id")
    await rig.set("projector_id", 7)
    assert (rig.unit.traits.projector_id, projector_id(rig)) == (7, 7)
