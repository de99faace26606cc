"""Fixtures for every test."""

import asyncio
from contextlib import AsyncExitStack
import gc
import logging
import random

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

# Imported first, so that Home Assistant finds this folder and not the plugin's.
from custom_components.projector_control.const import DOMAIN
from projector_emulator import PtyPort, TcpPort, create

from .clock import skipping_clock
from .rig import Rig, until


def pytest_collection_finish():
    """Save time: collect garbage less often, and skip core's chatter at set-up."""
    gc.set_threshold(100_000)
    logging.getLogger("homeassistant").setLevel(logging.WARNING)


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Replace the plugin's: debugging takes a traceback for each of many timers."""


@pytest.fixture
async def clock(socket_enabled):
    """Run the test on loopback sockets and the skipping clock."""
    loop = asyncio.get_running_loop()
    random.seed(0)  # the coordinator picks its moment within the second
    with skipping_clock(loop):
        yield


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture
async def plug_in(hass, clock, enable_custom_integrations):
    """Return a function that puts an emulated unit on a socket or a pty."""
    async with AsyncExitStack() as ports:

        async def plug_in(unit, link="network"):
            if link == "serial":
                return await ports.enter_async_context(PtyPort(unit))
            port = TcpPort(unit, gateway=link == "gateway")
            return await ports.enter_async_context(port)

        yield plug_in
        for flow in hass.config_entries.flow.async_progress():
            hass.config_entries.flow.async_abort(flow["flow_id"])
        await hass.async_block_till_done()
        for entry in hass.config_entries.async_entries(DOMAIN):
            await hass.config_entries.async_unload(entry.entry_id)
        await hass.async_block_till_done()


@pytest.fixture
def add(hass, plug_in):
    """Return a function that sets up an entry for a new emulated projector.

    It waits until the power state shows and, for a unit that is on, until its
    settings are learned. Then it empties the unit's log.
    """

    async def add(
        brand="viewsonic",
        model="generic",
        *,
        link="network",
        power="on",
        options=None,
        data=None,
        unit=None,
        wait=True,
        entry_id=None,
        **traits,
    ):
        unit = unit or create(brand, model, power=power, **traits)
        port = await plug_in(unit, link)
        if link != "serial":
            place = {"host": port.host, "port": port.port}
        else:
            place = {"device": str(port.path), "baudrate": unit.traits.baudrate}
        entry = MockConfigEntry(
            domain=DOMAIN,
            title="Cinema",
            data={**place, "protocol": brand, "model": model, **(data or {})},
            options=options or {},
            entry_id=entry_id,
        )
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        rig = Rig(hass, unit, port, entry)
        if wait:
            await until(lambda: rig.state() in ("on", "off"), 60)
            if rig.state() == "on":
                slow = unit.traits.min_gap > 0.5 or model == "uhz68lv"
                await asyncio.sleep(200 if slow else 22.5)
            unit.log.clear()
        return rig

    return add
