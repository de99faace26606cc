"""Settings asked for before the projector can take them."""

import asyncio

from homeassistant.setup import async_setup_component
import pytest

from tests.rig import BRANDS, fails, now, until

from .test_power import every_dialect, two_sources


@every_dialect
async def test_one_scene_from_standby(hass, add, brand, model, traits):
    rig = await add(brand, model, power="off", **traits)
    if "lamp_mode" not in rig.entities:  # it must be on once to say what it has
        for service in ("turn_on", "turn_off"):
            await rig.call(service)
            await asyncio.sleep(160)
        rig.unit.log.clear()
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    source = two_sources(brand)[0]
    scene = {"lamp_mode": "eco", "volume": 3, "mute": "on", "blank": "on"}
    scene = {key: value for key, value in scene.items() if key in rig.entities}
    entities = {rig.entity_id(key): str(value) for key, value in scene.items()}
    entities[rig.entity_id("projector")] = {"state": "on", "source": source}
    await hass.services.async_call(
        "scene", "apply", {"entities": entities}, blocking=True
    )

    applied = [r.key for r in rig.sent("write", "step", "action") if r.accepted]
    assert applied[0] == "source"
    assert scene
    wanted = {key: True if value == "on" else value for key, value in scene.items()}
    wanted["source"] = source
    assert wanted.items() <= rig.unit.settings.items()
    assert rig.unit.hazards == []


@pytest.mark.parametrize("two_state", [False, True])
@pytest.mark.parametrize("warm_up", [30, 30.2, 30.4, 30.6])
async def test_held_settings_go_out_in_order(add, two_state, warm_up):
    rig = await add(power="off", two_state=two_state, warm_up=warm_up)
    await rig.call("turn_on")
    await asyncio.gather(
        rig.start("set_value", "volume", value=3),
        rig.start("select_option", "lamp_mode", option="eco"),
        rig.start("select_source", source="hdmi_2"),
        rig.start("turn_on", "mute"),
    )
    applied = [r.key for r in rig.sent("write") if r.accepted]
    assert applied == ["source", "volume", "lamp_mode", "mute"]


async def test_a_setting_in_standby_fails_after_two_seconds(add):
    rig = await add(power="off")
    started = now()
    with fails("projector_off", setting="source") as caught:
        await rig.call("select_source", source="hdmi_2")
    assert now() - started == pytest.approx(2, abs=0.1)
    assert "the projector is off" in str(caught.value).lower()
    assert rig.sent_while_not_on() == []


async def test_a_power_on_within_two_seconds_saves_it(add):
    rig = await add(power="off")
    call = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(1.8)
    await rig.call("turn_on")
    await call
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_a_setting_is_held_when_the_remote_switched_on(add):
    rig = await add(power="off")
    rig.unit.press_power()
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


@pytest.mark.parametrize("standby_reply", ["refuse", "silent"])
async def test_a_setting_fails_when_the_remote_switched_off(add, standby_reply):
    rig = await add(standby_reply=standby_reply)
    rig.unit.press_power()
    with fails("projector_off"):
        await rig.call("select_source", source="hdmi_2")


@pytest.mark.parametrize(("brand", "model"), BRANDS)
async def test_power_off_fails_what_is_held_for_good(add, brand, model):
    rig = await add(brand, model, power="off")
    await rig.call("turn_on")
    held = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(3)
    off = rig.start("turn_off")
    with fails("projector_off"):
        await held
    await off
    await rig.call("turn_on")
    await asyncio.sleep(100)
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", "hdmi_1")


async def test_a_mains_cut_fails_what_is_held(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    held = rig.start("select_source", source="hdmi_2")
    rig.unit.cut_mains()
    await asyncio.sleep(40)
    rig.unit.restore_mains()
    with fails("projector_off"):
        await held


async def test_a_warm_up_that_never_ends_meets_the_deadline(add):
    rig = await add(power="off", warm_up=620)
    await rig.call("turn_on")
    with fails("timed_out", setting="source", seconds="600"):
        await rig.call("select_source", source="hdmi_2")
    await asyncio.sleep(60)
    assert rig.sent("write") == []


async def test_a_refusal_is_retried_until_another_write_has_taken_effect(add):
    rig = await add(power="off")
    rig.unit.signal = False
    await rig.call("turn_on")
    mute = rig.start("turn_on", "mute")
    await asyncio.sleep(40)
    assert not mute.done()
    await rig.call("select_option", "lamp_mode", option="eco")
    with fails("refused", setting="mute"):
        await mute
    assert now() - rig.unit.on_since < 17

    rig.unit.log.clear()
    with fails("refused", setting="mute"):
        await rig.call("turn_on", "mute")
    assert len(rig.sent("write")) == 1


async def test_a_restart_during_a_hidden_warm_up(add):
    rig = await add(power="warming", two_state=True, wait=False)
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_a_newer_value_replaces_a_held_one(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    older = rig.start("select_source", source="vga_1")
    await rig.call("select_source", source="hdmi_2")
    assert await older is None
    assert [r.value for r in rig.sent("write")] == ["hdmi_2"]


async def test_a_dragged_slider_sends_few_writes(add):
    rig = await add(latency=0.1)
    calls = []
    for index in range(40):
        calls.append(rig.start("set_value", "volume", value=index // 2))
        await asyncio.sleep(0.025)
    await asyncio.gather(*calls)
    assert rig.unit.settings["volume"] == 19
    assert len(rig.sent("write")) <= 7


async def test_a_call_beyond_the_queue_limit_is_refused_at_once(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    walk = {"command": ["menu", "exit"], "delay_secs": 0}
    held = [rig.start("send_command", "remote", **walk) for _ in range(63)]
    held.append(rig.start("set_value", "volume", value=1))
    started = now()
    with fails("queue_full", limit="64"):
        await rig.call("select_source", source="hdmi_2")
    assert now() - started < 0.01

    await rig.call("set_value", "volume", value=2)  # a replacement needs no place
    await asyncio.gather(*held)
    assert len(rig.sent("key")) == 2 * 63


async def test_waiting_power_calls_are_limited_too(add):
    rig = await add()
    await rig.call("turn_off")
    held = [rig.start("turn_on") for _ in range(64)]
    with fails("queue_full"):
        await rig.call("turn_on")
    await asyncio.gather(*held)
    assert len(rig.sent("power_on")) == 1


async def test_a_cancelled_call_is_not_sent_later(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    held = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(3)
    held.cancel()
    await rig.call("set_value", "volume", value=3)
    assert [r.key for r in rig.sent("write")] == ["volume"]


async def test_a_call_cancelled_on_the_wire_does_not_overlap_the_next(add):
    rig = await add("optoma", latency=0.8)
    call = rig.start("select_source", source="hdmi_2")
    await rig.next_request("write")
    call.cancel()
    rig.unit.faults.add("refuse", key="lamp_mode")
    with fails("refused"):  # not the acknowledgement of the cancelled call
        await rig.call("select_option", "lamp_mode", option="eco")
    assert rig.unit.hazards == []


@pytest.mark.parametrize(("brand", "model"), BRANDS)
async def test_a_turn_off_cancelled_on_the_wire_still_stops_other_traffic(
    add, brand, model
):
    rig = await add(brand, model)
    call = rig.start("turn_off")
    await rig.next_request("power_off")
    call.cancel()
    with fails("projector_off"):
        await rig.call("select_source", source="hdmi_2")
    assert rig.sent_while_not_on() == []


async def test_a_cancelled_turn_on_does_not_fire_later(add):
    rig = await add()
    await rig.call("turn_off")
    call = rig.start("turn_on")
    await asyncio.sleep(3)
    call.cancel()
    await until(lambda: rig.unit.power == "off", 30)
    await asyncio.sleep(30)
    assert rig.sent("power_on") == []


async def test_a_refused_source_does_not_hold_up_the_rest_for_long(add):
    rig = await add(power="off")
    rig.unit.faults.add("refuse", key="source", request="write", times=None)
    await rig.call("turn_on")
    source = rig.start("select_source", source="hdmi_2")
    await rig.call("set_value", "volume", value=3)
    assert now() - rig.unit.on_since < 10
    with fails("refused", setting="source"):
        await source


async def test_no_slow_read_comes_between_two_tries_in_warm_up(add):
    rig = await add("optoma", "uhz68lv", power="off")
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    last_tries = [r for r in rig.sent() if r.time > rig.unit.on_since - 1]
    taken = next(r.time for r in last_tries if r.kind == "write" and r.accepted)
    assert [r for r in last_tries if r.time < taken and r.key == "source"] == [
        r for r in last_tries if r.time < taken and r.kind == "write"
    ]
