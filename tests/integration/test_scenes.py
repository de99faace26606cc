"""Calls that arrive together, as a scene's do."""

import asyncio

from homeassistant.setup import async_setup_component
import pytest

from tests.rig import fails, now


async def apply_scene(rig, **states):
    assert await async_setup_component(rig.hass, "scene", {})
    await rig.hass.async_block_till_done()
    entities = {rig.entity_id(key): state for key, state in states.items()}
    await rig.hass.services.async_call(
        "scene", "apply", {"entities": entities}, blocking=True
    )


def changed(rig):
    """Return the settings in the order of their changes, a run of steps as one."""
    keys = [it.key for it in rig.sent("write", "step") if it.accepted]
    return [
        key for key, before in zip(keys, [None, *keys], strict=False) if key != before
    ]


@pytest.mark.parametrize("brand", ["sony", "benq"])
@pytest.mark.parametrize("power", ["on", "off"])
async def test_source_then_modes_then_levels(add, brand, power):
    rig = await add(brand)
    await rig.enable("contrast")
    await asyncio.sleep(30)
    if power == "off":
        await rig.call("turn_off")
        await asyncio.sleep(200)
    other = {
        key: next(it for it in rig.attributes(key)["options"] if it != rig.state(key))
        for key in ("lamp_mode", "color_mode")
    }
    player = {"state": "on", "source": "hdmi_2"}
    await apply_scene(rig, contrast="47", **other, projector=player)
    assert changed(rig) == ["source", "color_mode", "lamp_mode", "contrast"]


async def test_a_level_waits_until_its_mode_shows(add):
    rig = await add("optoma", read_back_delay=3)
    await asyncio.sleep(30)  # until then, no call lets another pass
    await asyncio.gather(
        rig.set("contrast", 7), rig.set("color_mode", "game"), rig.set("mute", True)
    )
    mode, mute, level = rig.sent("write")
    assert (mode.key, mute.key, level.key) == ("color_mode", "mute", "contrast")
    assert mute.time < mode.time + 3 < level.time


async def test_a_mode_passes_a_level_that_waits_for_a_signal(add):
    rig = await add("sony")
    rig.unit.signal = False
    rig.hass.loop.call_later(10, setattr, rig.unit, "signal", True)
    level = asyncio.create_task(rig.set("contrast", 47))
    await asyncio.sleep(3)
    await asyncio.gather(level, rig.set("color_mode", "game"))
    assert changed(rig) == ["color_mode", "contrast"]


async def test_a_scene_waits_for_a_signal_only_once(add):
    rig = await add("sony")
    rig.unit.signal = False
    started = now()
    mode = asyncio.create_task(rig.set("color_mode", "game"))
    for call in (rig.set("contrast", 47), mode):
        with fails("no_signal"):
            await call
    assert now() - started < 35


async def test_not_muted_needs_no_signal(add):
    rig = await add()
    rig.unit.signal = False
    player = {"state": "on", "source": "hdmi_2", "is_volume_muted": False}
    await apply_scene(rig, projector=player)
    assert rig.unit.settings["source"] == "hdmi_2"
    with fails("refused"):
        await rig.call("volume_mute", is_volume_muted=True)
