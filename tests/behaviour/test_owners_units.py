"""Units that spell an option their own way, or take a level only by steps."""

import asyncio

from homeassistant.setup import async_setup_component

from projector_emulator import create

STORE = "projector_control.ENTRY"


def writes(rig):
    return [record.raw.strip() for record in rig.sent("write")]


async def test_a_tk850_is_written_hdmi_and_reads_hdmi1(add):
    unit, replies = create("benq", "tk850", power="on"), []
    unit.on_send = replies.append
    rig = await add("benq", unit=unit)
    assert b"*SOUR=HDMI1#" in b"".join(replies)
    assert rig.state("source") == "hdmi_1"
    await rig.call("select_source", source="hdmi_2")
    await rig.call("select_source", source="hdmi_1")
    assert (writes(rig)[-1], rig.state("source")) == (b"*sour=hdmi#", "hdmi_1")
    assert not [it for it in rig.attributes()["source_list"] if "code" in it]


async def test_a_sony_with_another_spelling(add):
    rig = await add("sony", read_codes={"source": {"hdmi_2": "hdmi_2"}})
    await rig.call("select_source", source="hdmi_2")
    assert (writes(rig), rig.state("source")) == ([b'input "hdmi2"'], "hdmi_2")


async def test_a_unit_that_takes_only_its_own_spelling(add):
    rig = await add(
        "benq",
        extra_options={"source": {"first": "hdmi1"}},
        missing_options={"source": {"hdmi_1"}},
    )
    rig.unit.settings["source"] = "first"
    await asyncio.sleep(10)
    await rig.call("select_source", source="hdmi_2")
    await rig.call("select_source", source="hdmi_1")
    assert (writes(rig)[-1], rig.state("source")) == (b"*sour=hdmi1#", "hdmi_1")


async def test_what_was_learned_as_a_code_keeps_working(hass, add, hass_storage):
    data = {
        "profile": "benq/generic",
        "answered": ["source"],
        "values": {"source": "code_hdmi1"},
        "codes": {"source": ["hdmi1"]},
    }
    hass_storage[STORE] = {"version": 1, "minor_version": 1, "key": STORE, "data": data}
    options = {
        "sources": ["code_hdmi1", "hdmi_2"],
        "code_names": {"source/code_hdmi1": "Player"},
    }
    unit = create("benq", "tk850", power="on")
    rig = await add("benq", unit=unit, entry_id="ENTRY", options=options)
    assert rig.attributes()["source_list"] == ["Player", "hdmi_2"]
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    scene = {"entities": {rig.entity_id("source"): "code_hdmi1"}}
    for back in (
        hass.services.async_call("scene", "apply", scene, blocking=True),
        rig.call("select_source", source="code_hdmi1"),
        rig.set("source", "code_hdmi1"),
    ):
        await rig.call("select_source", source="hdmi_2")
        await back
        assert (writes(rig)[-1], rig.state("source")) == (b"*sour=hdmi#", "Player")
