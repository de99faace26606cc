"""A reset has happened, and shows, by the time that it returns."""

import asyncio

import pytest

from tests.rig import fails


@pytest.mark.parametrize("brand", ["viewsonic", "optoma", "sony"])
async def test_a_counter_must_go_back(add, brand):
    rig = await add(brand, read_back_delay=2)
    hours = rig.state("lamp_hours")
    rig.unit.faults.add("pretend", request="reset")
    with fails("not_reset", value=hours):
        await rig.action("reset", what="lamp_hours", confirm=True)
    await rig.action("reset", what="lamp_hours", confirm=True)
    assert (rig.state("lamp_hours"), len(rig.sent("reset"))) == ("0", 2)


@pytest.mark.parametrize(("what", "reboot"), [("settings", False), ("factory", True)])
async def test_the_entities_are_fresh(add, what, reboot):
    rig = await add(read_back_delay=2, two_state=True)
    at_first = rig.state("volume"), rig.state("aspect_ratio")
    await rig.call("set_value", "volume", value=3)
    await rig.call("select_option", "aspect_ratio", option="4_3")
    await rig.action("reset", what=what, confirm=True, reboot=reboot)
    assert (rig.state("volume"), rig.state("aspect_ratio")) == at_first


async def test_a_reset_is_not_lost_in_a_hidden_warm_up(add):
    rig = await add("optoma", power="off", pretends_while_warming=True, warm_up=20)
    rig.unit.settings["contrast"] = 7
    await rig.call("turn_on")
    await rig.action("reset", what="image_settings", confirm=True)
    assert rig.unit.settings["contrast"] != 7


async def test_a_picture_reset_forgets_what_was_assumed_of_the_picture(add):
    rig = await add("optoma")
    await asyncio.gather(rig.set("sharpness", 3), rig.set("freeze", True))
    await rig.action("reset", what="image_settings", confirm=True)
    assert (await rig.get("sharpness"), await rig.get("freeze")) == (None, True)
