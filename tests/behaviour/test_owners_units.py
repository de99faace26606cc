"""Units that spell an option their own way, or take a level only by steps."""

import asyncio

from homeassistant.setup import async_setup_component
import pytest

from projector_emulator import create
from tests.rig import fails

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


async def test_the_volume_of_a_pjd5132_is_stepped_from_then_on(add):
    rig = await add(unit=create("viewsonic", "pjd5132", power="on"))
    await rig.call("volume_set", volume_level=0.75)
    assert rig.unit.settings["volume"] == 15
    assert rig.sent("write")[0].raw == bytes.fromhex("06 14 00 04 00 34 13 2A 0F 98")
    assert rig.sent("step")[0].raw == bytes.fromhex("06 14 00 04 00 34 14 01 00 61")

    await rig.reload()
    rig.unit.log.clear()
    await rig.call("volume_set", volume_level=0.2)
    assert (rig.unit.settings["volume"], writes(rig)) == (4, [])


@pytest.mark.parametrize(("brand", "key"), [("dell", "volume"), ("sony", "contrast")])
async def test_a_level_that_only_steps(add, brand, key):
    rig = await add(brand, "7609wu" if brand == "dell" else "generic", steps_only={key})
    target = rig.unit.settings[key] - 3
    await rig.set(key, target)
    assert rig.unit.settings[key] == target


async def test_a_value_that_is_refused_is_not_stepped_to(add):
    rig = await add(ranges={"volume": (0, 10)})
    await asyncio.sleep(30)
    with fails("refused"):
        await rig.set("volume", 15)
    assert rig.unit.settings["volume"] == 5
    rig.unit.faults.add("refuse", request="write")
    await rig.set("volume", 9)
    rig.unit.log.clear()
    await rig.set("volume", 2)
    assert (rig.unit.settings["volume"], rig.sent("step")) == (2, [])
