"""Connections that fail, and come back without a reload."""

import asyncio
import logging
from pathlib import Path
import tracemalloc

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
import pytest

from projector_emulator import create
from tests.rig import BRANDS, LINKS, fails, now, until

every_brand = pytest.mark.parametrize(("brand", "model"), BRANDS)
both_links = pytest.mark.parametrize("link", LINKS)


def descriptors():
    return len(list(Path("/proc/self/fd").iterdir()))


@both_links
@every_brand
@pytest.mark.parametrize("outage", [30, 32.5, 64])
async def test_mains_cut_and_restored(add, brand, model, link, outage, caplog):
    caplog.set_level(logging.INFO)
    rig = await add(brand, model, link=link, options={"poll_interval": 10})
    player = rig.history()
    caplog.clear()
    rig.unit.cut_mains()
    await asyncio.sleep(outage)
    assert rig.state("lamp_hours") == "unavailable"
    rig.unit.restore_mains()
    await rig.shows("projector", "off", within=10)

    assert player == ["on", "unavailable", "off"]
    ours = [r for r in caplog.records if r.name.startswith("custom_components")]
    assert len([r for r in ours if r.levelno > logging.DEBUG]) == 2


async def test_two_failed_polls_are_not_yet_unavailable(add):
    rig = await add()
    player = rig.history()
    rig.unit.faults.add("ignore", times=6)  # three attempts each
    await asyncio.sleep(30)
    assert player == ["on"]
    rig.unit.faults.add("ignore", request="power_query", times=9)
    await asyncio.sleep(30)
    assert player == ["on", "unavailable", "on"]


@every_brand
@pytest.mark.parametrize("how", ["kill_connections", "drop_connections"])
async def test_a_socket_that_dies(add, brand, model, how):
    rig = await add(brand, model)
    player = rig.history()
    getattr(rig.port, how)()
    rig.unit.settings["source"] = "vga_1"
    await rig.shows("source", "vga_1", within=10)

    getattr(rig.port, how)()
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    assert player == ["on"]


async def test_a_lan_port_that_closes_in_standby(add):
    rig = await add("optoma", lan_closes_in_standby=25)
    await rig.call("turn_off")
    await rig.shows("projector", "unavailable", within=60)
    rig.unit.press_power()
    await rig.shows("projector", "on", within=10)
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


@every_brand
async def test_a_usb_adapter_unplugged_and_replugged(add, brand, model):
    rig = await add(brand, model, link="serial")
    rig.port.unplug()
    await asyncio.sleep(0.1)
    with fails("cannot_open", reason="No such file or directory"):
        await rig.call("select_source", source="hdmi_2")
    await rig.shows("projector", "unavailable", within=20)
    rig.unit.settings["source"] = "vga_1"
    rig.port.replug()
    await rig.shows("source", "vga_1", within=10)


@pytest.mark.parametrize(("brand", "model"), [*BRANDS, ("dell", "mp_series")])
async def test_another_controller_holds_the_only_connection(add, brand, model):
    rig = await add(brand, model, single_connection=True)
    player = rig.history()
    rig.port.drop_connections()
    _, other = await asyncio.open_connection(rig.port.host, rig.port.port)
    await rig.shows("projector", "unavailable", within=20)
    other.close()
    await rig.shows("projector", "on", within=10)
    assert player == ["on", "unavailable", "on"]


@both_links
async def test_started_while_unplugged(add, link):
    unit = create("viewsonic")
    unit.cut_mains()
    started = now()
    rig = await add(unit=unit, link=link, wait=False)
    assert now() - started < 0.1
    assert rig.entry.state is ConfigEntryState.LOADED
    await rig.shows("projector", "unavailable")
    await asyncio.sleep(600)
    unit.restore_mains()
    await rig.shows("projector", "off", within=10)


async def test_a_projector_that_powers_itself_on_with_the_socket(add):
    rig = await add(two_state=True)
    rig.unit.cut_mains()
    await rig.shows("projector", "unavailable", within=30)
    rig.unit.restore_mains()
    rig.unit.press_power()
    await rig.shows("projector", "on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_a_bridge_hands_an_old_reply_to_a_new_connection(add):
    rig = await add()
    states = rig.history("power_state")
    rig.port.greeting = (
        b"boot\xff\x00" + bytes.fromhex("05 14 00 03 00 00 00 03 1A") * 2
    )
    rig.port.drop_connections()
    await asyncio.sleep(20)
    assert (states, rig.port.connections) == (["on"], 1)


@both_links
@every_brand
async def test_endless_bytes_cost_no_memory(add, brand, model, link):
    rig = await add(brand, model, link=link)
    rig.port.flood(True)
    await asyncio.sleep(5)
    tracemalloc.start()
    await asyncio.sleep(20)
    ours = [tracemalloc.Filter(True, "*/custom_components/*")]
    held = tracemalloc.take_snapshot().filter_traces(ours).statistics("filename")
    tracemalloc.stop()
    assert 0 < sum(stat.size for stat in held) < 100_000

    rig.port.flood(False)
    rig.unit.settings["source"] = "vga_1"
    await rig.shows("source", "vga_1", within=30)


@both_links
@pytest.mark.parametrize("moment", [0, 0.05, 5])
async def test_unloading_with_commands_held_leaks_nothing(hass, add, link, moment):
    rig = await add(link=link, power="off")
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    await asyncio.sleep(1)
    before = descriptors(), asyncio.all_tasks()

    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await rig.call("turn_on")
    held = [
        rig.start("turn_off"),
        rig.start("turn_on"),
        rig.start("select_source", source="hdmi_2"),
    ]
    await asyncio.sleep(moment)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    with fails("unloaded"):
        await held[-1]
    await asyncio.gather(*held, return_exceptions=True)
    await asyncio.sleep(60)

    assert (descriptors(), asyncio.all_tasks()) == before
    assert rig.sent("write") == []


async def test_unloading_fails_a_waiting_power_call(hass, add):
    rig = await add()
    await rig.call("turn_off")
    call = rig.start("turn_on")
    await asyncio.sleep(1)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    with fails("unloaded", setting="power"):
        await call


@both_links
async def test_a_reload_in_the_middle_of_a_slow_read_locks_nothing(add, link):
    rig = await add("optoma", link=link, read_latency=0.9)
    await rig.next_request("read")
    await rig.reload()
    await rig.shows("projector", "on")
    assert rig.unit.hazards == []


async def test_stopping_home_assistant_closes_the_connection(hass, add):
    rig = await add()
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await until(lambda: rig.port.connections == 0, 3)


@pytest.mark.parametrize(
    ("brand", "model"), [("optoma", "uhz68lv"), ("dell", "7609wu")]
)
async def test_a_reload_just_after_power_on_keeps_the_models_timing(add, brand, model):
    rig = await add(brand, model, power="off", link="serial")
    on = rig.start("turn_on")
    await rig.next_request("power_on")
    await rig.reload()
    await asyncio.gather(on, return_exceptions=True)
    await rig.shows("projector", "on")
    assert rig.unit.hazards == []


async def test_a_reload_during_the_first_poll_logs_no_error(add, caplog):
    rig = await add(wait=False)
    await asyncio.sleep(0.05)
    await rig.reload()
    await rig.shows("projector", "on")
    assert [r.message for r in caplog.records if r.levelname == "ERROR"] == []


async def test_a_tty_stays_open_in_a_silent_standby(hass, add):
    rig = await add("dell", "mp_series", link="serial", power="off")
    await asyncio.sleep(120)
    assert (
        rig.entry.runtime_data.projector.diagnostics()["counters"]["connections"] == 1
    )
