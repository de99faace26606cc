"""This integration beside Home Assistant's own `pjlink`, on the same emulator."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
import gc
from time import monotonic
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from projector_emulator import TcpPort, Unit, create

from . import bare
from .figures import Figure, cpu
from .fleet import Fleet, Member, served
from .home import Device, add_to_cores_pjlink, running_home
from .units import (
    PJLINK_WARM_UPS,
    POLL_INTERVAL,
    SETTLE,
    acknowledged_after_warm_up,
    next_read,
    projector,
    source_after_warm_up,
    source_by_remote,
)

_COUNT = 100
_CORES_POLL_INTERVAL = 10
_CORES_SOURCES = {"digital_2": "DIGITAL 2", "digital_1": "DIGITAL 1"}


@asynccontextmanager
async def _cores_projector(
    hass: HomeAssistant, **traits: Any
) -> AsyncIterator[tuple[Unit[Any], Device]]:
    unit = create("pjlink", **traits)
    async with TcpPort(unit) as port:
        device = await add_to_cores_pjlink(hass, port.port)
        await device.learned("projector")
        await device.shows("projector", unit.power)
        yield unit, device
        await hass.config_entries.async_remove(device.entry_id)


async def _cores_warm_up(hass: HomeAssistant, warm_up: float) -> tuple[bool, float]:
    """Return whether the first call failed, and the delay with a try every second."""
    async with _cores_projector(hass, warm_up=warm_up) as (unit, device):
        await device.call("turn_on")
        for failures in range(60):
            try:
                await device.call("select_source", source=_CORES_SOURCES["digital_2"])
            except HomeAssistantError:
                await asyncio.sleep(1)
            else:
                return failures > 0, acknowledged_after_warm_up(unit)
    raise RuntimeError("core's pjlink never selected the source")


async def _after_warm_up(hass: HomeAssistant) -> list[Figure]:
    ours, cores = await asyncio.gather(
        asyncio.gather(
            *(
                source_after_warm_up(hass, "pjlink", "generic", warm_up=seconds)
                for seconds in PJLINK_WARM_UPS
            )
        ),
        asyncio.gather(*(_cores_warm_up(hass, seconds) for seconds in PJLINK_WARM_UPS)),
    )
    failed, delays = zip(*cores, strict=True)
    floor = await bare.one_exchange("pjlink")
    name = "source asked for with turn_on, applied after warm-up ends, worst"
    return [
        Figure(name, "s", max(ours), 1.5, floor),
        Figure(
            f"  core's: calls that fail, of {len(failed)}", "", sum(failed), None, 0
        ),
        Figure("  core's, called again every second", "s", max(delays), None, floor),
    ]


async def _remote_change(hass: HomeAssistant) -> list[Figure]:
    async def ours() -> float:
        async with projector(hass, "pjlink") as (unit, device):
            return await source_by_remote(unit, device)

    async def cores() -> float:
        delays = []
        async with _cores_projector(hass, power="on") as (unit, device):
            for source, label in _CORES_SOURCES.items():
                await next_read(unit, "source")
                unit.settings["source"], started = source, monotonic()
                await device.shows("projector", label, "source")
                delays.append(monotonic() - started)
        return max(delays)

    our_delay, cores_delay = await asyncio.gather(ours(), cores())
    exchange = await bare.one_exchange("pjlink")
    name = "source changed by the remote, until shown, worst"
    return [
        Figure(name, "s", our_delay, 6.5, POLL_INTERVAL + exchange),
        Figure("  core's", "s", cores_delay, None, _CORES_POLL_INTERVAL + exchange),
    ]


async def _cost(
    hass: HomeAssistant, fleet: Fleet, devices: list[Device]
) -> tuple[float, float, float]:
    """Return their share of a core, its floor and their requests; then remove them."""
    await asyncio.sleep(SETTLE)
    gc.collect()  # adding them has made a full pass due, which is no cost of polling
    share, rate = await fleet.load()
    assert [device.state() for device in devices] == ["on"] * _COUNT
    remove = hass.config_entries.async_remove
    await asyncio.gather(*(remove(device.entry_id) for device in devices))
    return share, await fleet.bare_share(rate), rate


async def _hundred(hass: HomeAssistant) -> list[Figure]:
    with served([Member("pjlink")] * _COUNT) as fleet:
        members = fleet.members
        devices = [await add_to_cores_pjlink(hass, it.port) for it in members]
        cores, cores_floor, cores_rate = await _cost(hass, fleet, devices)
        devices = [
            await it.add_to(hass, poll_interval=_CORES_POLL_INTERVAL) for it in members
        ]
        alike, alike_floor, alike_rate = await _cost(hass, fleet, devices)
        devices = [await it.add_to(hass) for it in members]
        ours, floor, rate = await _cost(hass, fleet, devices)
    return [
        *cpu("100 projectors", ours, floor, 12),
        Figure("  at core's poll interval", "%", alike, None, alike_floor),
        Figure("  core's share", "%", cores, None, cores_floor),
        Figure("  ours against core's, at its interval", "x", alike / cores, 1),
        Figure("requests to all of them", "a second", rate, None),
        Figure("  at core's poll interval", "a second", alike_rate, None),
        Figure("  core's", "a second", cores_rate, None),
    ]


async def measure() -> list[Figure]:
    """Measure the waits side by side, and then each integration's CPU time alone."""
    async with running_home() as hass:
        groups = [*await asyncio.gather(_after_warm_up(hass), _remote_change(hass))]
        groups.append(await _hundred(hass))
    return [figure for group in groups for figure in group]
