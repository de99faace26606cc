"""What 100 projectors cost, and whether that grows with their number or with time."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
import gc
from pathlib import Path
import resource
from time import monotonic

from homeassistant.const import EVENT_STATE_CHANGED, EVENT_STATE_REPORTED
from homeassistant.core import HomeAssistant, callback

from projector_emulator.demo.configuration import DOMAIN

from .figures import Figure, cpu
from .fleet import MINUTE, Fleet, Member, cpu_share, mixed, served
from .home import Device, running_home
from .units import SETTLE

_COUNT = 100
_TICK = 0.005
_EXCHANGES = 100_000


def _megabytes() -> float:
    """Return the resident size of this process."""
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * resource.getpagesize() / 1e6


def _full_collection() -> float:
    """Time a pass of the garbage collector over the whole heap."""
    started = monotonic()
    gc.collect()
    return 1000 * (monotonic() - started)


async def _longest_stall(seconds: float) -> float:
    end, longest = monotonic() + seconds, 0.0
    while (started := monotonic()) < end:
        await asyncio.sleep(_TICK)
        longest = max(longest, monotonic() - started - _TICK)
    return 1000 * longest


@contextmanager
def _state_writes(hass: HomeAssistant) -> Iterator[list[object]]:
    events: list[object] = []
    record, everything = callback(lambda e: events.append(e)), callback(lambda _: True)
    stops = [
        hass.bus.async_listen(EVENT_STATE_CHANGED, record),
        hass.bus.async_listen(EVENT_STATE_REPORTED, record, everything),
    ]
    yield events
    for stop in stops:
        stop()


async def _read_often(hass: HomeAssistant, devices: list[Device], count: int) -> None:
    """Make this many exchanges, on all the lines at once."""
    left = iter(range(count))

    async def read(device: Device) -> None:
        data = {"entity_id": device.entity_id("projector"), "key": "source"}
        for _ in left:
            await hass.services.async_call(
                DOMAIN, "get_setting", data, blocking=True, return_response=True
            )

    await asyncio.gather(*map(read, devices))


async def measure() -> list[Figure]:
    """Grow one core from 10 projectors to 100."""
    with served(mixed(_COUNT + 1)) as fleet:
        async with running_home() as hass:
            # The first entry pays for importing the platforms.
            first = await fleet.members.pop(0).add_to(hass)
            await first.learned("contrast")
            await hass.config_entries.async_remove(first.entry_id)
            return await _grow(hass, fleet)


async def _grow(hass: HomeAssistant, fleet: Fleet) -> list[Figure]:
    answering, silent_set_ups = [], []

    async def add_all(some: list[Member]) -> None:
        for member in some:
            started = monotonic()
            device = await member.add_to(hass)
            if member.silent:
                silent_set_ups.append(1000 * (monotonic() - started))
            else:
                answering.append(device)
            await asyncio.sleep(0)

    empty, idle = _megabytes(), await cpu_share(10)
    empty_collection = _full_collection()
    await add_all(fleet.members[:10])
    await asyncio.sleep(SETTLE)
    cpu_10, memory_10 = await cpu_share() - idle, _megabytes() - empty

    starting, _ = await asyncio.gather(
        _longest_stall(SETTLE), add_all(fleet.members[10:])
    )
    # Adding them has made a full pass due, which would fall into any of the samples.
    collection = _full_collection()
    with _state_writes(hass) as writes:
        share, rate = await fleet.load()
        stall = await _longest_stall(MINUTE)
    memory = _megabytes() - empty
    assert [device.state() for device in answering] == ["on"] * 90

    await _read_often(hass, answering, 30_000)  # fills every wire trace
    before = _megabytes()
    await _read_often(hass, answering, _EXCHANGES)
    growth = _megabytes() - before
    for entry in hass.config_entries.async_entries(DOMAIN):
        await hass.config_entries.async_remove(entry.entry_id)
    floor = await fleet.bare_share(rate)
    return [
        *cpu("100 projectors, 10 silent", share, floor, 12),
        Figure("longest stall of the event loop", "ms", stall, 50),
        Figure("longest stall while 90 are added and learned", "ms", starting, None),
        Figure("full garbage collection", "ms", collection, None, empty_collection),
        Figure("memory for each", "MB", memory / _COUNT, 1),
        Figure("CPU for each, 100 against 10", "x", (share - idle) / cpu_10 / 10, 1.5),
        Figure("memory for each, 100 against 10", "x", memory / memory_10 / 10, 1.5),
        Figure("memory gained over 100,000 exchanges", "MB", growth, 1),
        Figure("states written by 120 s of polls", "", len(writes), 0),
        Figure("set-up of a silent projector, worst", "ms", max(silent_set_ups), 250),
    ]
