"""An error names its projector, and speaks in the words of the screen."""

import asyncio

from homeassistant.const import EVENT_STATE_CHANGED
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.rig import fails

from .home import WakeButton, install, issues, logged


@pytest.mark.parametrize(
    ("language", "name"), [("en", "Lamp mode"), ("de", "Lampenmodus")]
)
async def test_it_names_the_projector_and_the_setting(hass, add, language, name):
    hass.config.language = language
    rig = await add(power="off")
    with fails("projector_off") as caught:
        await rig.set("lamp_mode", "eco")
    assert str(caught.value).startswith(f'Cinema: "{name}" failed')


async def test_an_option_goes_by_the_owners_name(add):
    rig = await add(options={"source_names": {"hdmi_1": "Console"}})
    rig.unit.faults.add("pretend", key="source", times=None)
    await asyncio.sleep(10)
    with fails("not_applied") as caught:
        await rig.call("select_source", source="hdmi_2")
    assert "Console" in str(caught.value)


async def test_a_refused_power_off_is_not_blamed_on_the_signal(add):
    rig = await add()
    await asyncio.sleep(60)
    rig.unit.faults.add("refuse", request="power_off", times=None)
    with fails("refused") as caught:
        await rig.call("turn_off")
    assert "signal" not in str(caught.value)


async def test_no_error_offers_an_empty_list(add):
    rig = await add("pjlink")
    with fails("nothing_to_choose"):
        await rig.action("reset", what="factory", confirm=True)


async def test_a_held_call_shares_the_failure_of_its_power_on(hass, add):
    rig = await add(power="off", options={"wake_with": "button.wake"})
    await install(hass, WakeButton(rig.unit))
    await rig.port.close()
    calls = [rig.start("turn_on"), rig.start("select_source", source="hdmi_2")]
    for call in calls:
        with fails("did_not_wake"):
            await call


async def test_a_slider_gets_a_new_value_to_spring_back_to(hass, add):
    rig = await add()
    await asyncio.sleep(10)
    rig.unit.faults.add("refuse", request="write", times=None)
    rig.unit.faults.add("refuse", request="step", times=None)
    number, written = (
        rig.history("volume"),
        async_capture_events(hass, EVENT_STATE_CHANGED),
    )
    with fails("refused"):
        await rig.call("set_value", "volume", value=3)
    assert number == ["10", "unknown", "10"]

    written.clear()
    with fails("refused"):
        await rig.call("volume_set", volume_level=0.1)
    levels = [it.data["new_state"].attributes.get("volume_level") for it in written]
    assert levels == [None, 0.5]


async def test_a_new_pjlink_unit_says_why_it_offers_no_source(add):
    rig = await add("pjlink", power="off")
    await rig.call("turn_on")
    assert "lists its sources" in rig.attributes()["media_title"]


async def test_a_warning_names_its_projector(add, caplog, monkeypatch):
    rig = await add()
    monkeypatch.setattr(rig.unit, "_switch", rig.unit.pretend)
    await rig.call("turn_off")
    await asyncio.sleep(100)
    assert logged(caplog) == ["Cinema accepted a power-off but has stayed on"]


async def test_a_cables_owner_is_not_told_of_network_standby(hass, add):
    rig = await add(link="serial", standby_power_reply="silent")
    await rig.call("turn_off")
    await asyncio.sleep(200)
    assert "LAN" not in issues(hass)[0].translation_placeholders["menu_setting"]
