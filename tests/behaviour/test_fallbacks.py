"""Units that lack a setting's usual command."""

import asyncio

import pytest

from tests.rig import now


@pytest.mark.parametrize("console", [False, True])
async def test_a_source_that_only_the_info_string_has(add, console):
    rig = await add("optoma", bare_p={"source"}, console=console)
    assert rig.state("source") == "hdmi_1"
    await rig.call("select_source", source="hdmi_2")
    assert rig.state("source") == "hdmi_2"
    rig.unit.settings["source"] = "vga_1"
    await rig.shows("source", "vga_1", within=6)

    rig.unit.log.clear()
    await asyncio.sleep(30)
    assert rig.sent("read", key="source") == []


async def test_one_lost_reply_does_not_give_up_the_usual_read(add):
    rig = await add("optoma", wait=False)
    rig.unit.faults.add("lose", key="source")
    await asyncio.sleep(40)
    rig.unit.log.clear()
    await asyncio.sleep(20)
    assert len(rig.sent("read", key="source")) == 4


async def test_mute_and_lamp_hours_by_the_specs_other_commands(add):
    rig = await add("optoma", refused_commands={"3", "108"})
    await rig.call("volume_mute", is_volume_muted=True)
    assert rig.unit.settings["mute"] is True
    assert [r.raw for r in rig.sent("write")] == [b"~0003 1\r", b"~0080 1\r"]
    await rig.shows("lamp_hours", str(rig.unit.settings["lamp_hours"]), within=30)


@pytest.mark.parametrize(
    ("brand", "model"),
    [("viewsonic", "generic"), ("optoma", "generic"), ("dell", "7609wu")],
)
async def test_a_dead_source_read_starves_no_other(add, brand, model):
    started = now()
    rig = await add(brand, model, wait=False, silent_unsupported={"source"})
    await rig.shows("mute", "off", within=15)
    await rig.shows("lamp_hours", str(rig.unit.settings["lamp_hours"]), within=45)
    for muted in (True, False, True):
        rig.unit.settings["mute"] = muted
        await rig.shows("mute", "on" if muted else "off", within=15)
    assert now() - started < 75


async def test_a_slow_unit_that_has_the_source_read_gets_no_second_one(add):
    rig = await add("optoma", "uhz68lv", power="off")
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.sent("read", key="info_string") == []
