"""A link that is down for a moment, and a power-off that meets a setting."""

import asyncio

import pytest

from tests.facts import every_brand, facts
from tests.rig import fails, now


async def reboot(port, seconds):
    await port.close()
    await asyncio.sleep(seconds)
    await port.start()


@every_brand
@pytest.mark.parametrize("called_after", [0.1, 7, 13.5])
@pytest.mark.parametrize("power", ["on", "off"])
async def test_a_call_outlasts_15_seconds(add, brand, model, power, called_after):
    rig = await add(brand, model, power=power)
    player = rig.history()
    outage = asyncio.create_task(reboot(rig.port, 15))
    await asyncio.sleep(called_after)
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == facts(brand).source
    assert "unavailable" not in player
    await outage


@every_brand
@pytest.mark.parametrize(
    ("service", "data"), [("turn_off", {}), ("select_source", {"source": "hdmi_2"})]
)
async def test_a_longer_outage_fails_the_call_for_good(
    add, brand, model, service, data
):
    rig = await add(brand, model)
    outage = asyncio.create_task(reboot(rig.port, 30))
    started = now()
    with fails("connection_refused"):
        await rig.call(service, **data)
    assert 15 <= now() - started < 22
    await outage
    await asyncio.sleep(30)
    assert rig.sent("write", "power_off") == []


@every_brand
@pytest.mark.parametrize("apart", [-1.9, 0, 1.9])
async def test_a_power_off_replaces_a_setting_of_the_same_moment(
    add, brand, model, apart
):
    rig = await add(brand, model, power="off")
    calls = [("turn_off", {}), ("select_source", {"source": "hdmi_2"})]
    (first, first_data), (second, second_data) = calls[:: 1 if apart > 0 else -1]
    earlier = rig.start(first, **first_data)
    await asyncio.sleep(abs(apart))
    await rig.call(second, **second_data)
    await earlier
    assert rig.sent("write") == []


async def test_a_setting_long_after_a_power_off_still_fails(add):
    rig = await add()
    off = rig.start("turn_off")
    await asyncio.sleep(2.1)
    with fails("projector_off"):
        await rig.call("select_source", source="hdmi_2")
    await off


async def test_a_scene_that_switches_on_just_after_a_power_off_keeps_its_settings(add):
    rig = await add()
    await rig.call("turn_off")
    source = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(0.1)
    await rig.call("turn_on")
    await source
    assert rig.unit.settings["source"] == "hdmi_2"
