"""The repair issue for a projector that drops off the line in standby."""

import asyncio

from .flow import configure
from .home import issues


async def evening(rig):
    """Switch off, wait, and switch on again with the remote."""
    await rig.call("turn_off")
    await asyncio.sleep(300)
    rig.unit.press_power()
    await rig.shows("power_state", "on", within=60)


async def test_raised_the_first_time_and_withdrawn_once_fixed(hass, add):
    rig = await add("optoma", lan_closes_in_standby=25)
    await evening(rig)
    (issue,) = issues(hass)
    assert issue.translation_key == "unreachable_in_standby"
    assert issue.translation_placeholders == {
        "name": "Cinema",
        "menu_setting": "Power Mode (Standby): Active or Communication",
    }

    rig.unit.traits.lan_closes_in_standby = None
    await evening(rig)
    assert issues(hass) == []


async def with_the_issue(add, **arguments):
    rig = await add(**arguments)
    await rig.call("turn_off")
    await asyncio.sleep(300)
    assert len(issues(rig.hass)) == 1
    return rig


async def test_it_goes_as_soon_as_something_can_wake_it(hass, add):
    rig = await with_the_issue(add, lan_closes_in_standby=5)
    await configure(rig, {"wake_with": "button.wake"})
    await rig.shows("projector", "off")
    assert issues(hass) == []


async def test_it_goes_as_soon_as_silence_counts_as_standby(hass, add):
    rig = await with_the_issue(add, link="serial", standby_power_reply="silent")
    await configure(rig, {"advanced": {"silent_standby": True}})
    await rig.shows("projector", "off", within=30)
    assert issues(hass) == []


async def test_an_option_that_does_not_help_leaves_it(hass, add):
    rig = await with_the_issue(add, lan_closes_in_standby=5)
    await configure(rig, {"advanced": {"silent_standby": True}})
    await asyncio.sleep(300)
    assert len(issues(hass)) == 1


async def test_the_cure_is_seen_across_a_restart(hass, add):
    rig = await with_the_issue(add, lan_closes_in_standby=5)
    rig.unit.traits.lan_closes_in_standby = None
    rig.unit.press_power()
    await rig.shows("power_state", "on", within=60)
    await rig.call("turn_off")
    await asyncio.sleep(60)
    await rig.reload()
    await asyncio.sleep(260)
    assert issues(hass) == []


async def test_it_goes_with_the_entry(hass, add):
    rig = await add(lan_closes_in_standby=5)
    await evening(rig)
    assert (
        "Standby LAN Control"
        in issues(hass)[0].translation_placeholders["menu_setting"]
    )
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert issues(hass) == []


async def test_mains_cuts_raise_none(hass, add):
    rig = await add()
    for _ in range(3):
        rig.unit.cut_mains()
        await asyncio.sleep(60)
        rig.unit.restore_mains()
        await asyncio.sleep(10)
        await rig.call("turn_on")
    assert issues(hass) == []


async def test_mains_cuts_in_standby_raise_none(hass, add):
    rig = await add(power="off")
    for _ in range(3):
        rig.unit.cut_mains()
        await rig.shows("projector", "unavailable", 60)
        rig.unit.restore_mains()
        await rig.shows("projector", "off", 60)
        await asyncio.sleep(30)
    assert issues(hass) == []
