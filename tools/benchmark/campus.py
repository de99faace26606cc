"""What many projectors cost. The emulators run in a process of their own."""

import asyncio
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager
import gc
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
import resource
from time import monotonic, process_time

from homeassistant.const import EVENT_STATE_CHANGED, EVENT_STATE_REPORTED
from homeassistant.core import HomeAssistant, callback

from projector_emulator import TcpPort, create
from projector_emulator.demo.configuration import DOMAIN

from .figures import Figure
from .home import Device, add, running_home

type _Place = tuple[int, str, str, bool]  # port, brand, model, silent

_COUNT = 100
_MODELS = [("viewsonic", "generic"), ("optoma", "generic"), ("dell", "7609wu")]
_SETTLE, _WINDOW, _TICK = 25, 20, 0.005
_EXCHANGES = 100_000


def _emulate(pipe: Connection) -> None:
    """Serve one spare unit and the campus, every tenth of it silent, until told."""

    async def serve() -> None:
        async with AsyncExitStack() as ports:
            places = []
            for index in range(_COUNT + 1):
                model, silent = _MODELS[index % len(_MODELS)], index % 10 == 5
                unit = create(*model, power="on")
                if silent:
                    unit.faults.add("ignore", times=None)
                port = await ports.enter_async_context(TcpPort(unit))
                places.append((port.port, *model, silent))
            pipe.send(places)
            await asyncio.to_thread(pipe.poll, None)

    asyncio.run(serve())


@contextmanager
def _emulators() -> Iterator[list[_Place]]:
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_emulate, args=(theirs,))
    process.start()
    try:
        yield ours.recv()
    finally:
        ours.close()
        process.join()


def _megabytes() -> float:
    """Return the resident size of this process."""
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * resource.getpagesize() / 1e6


async def _cpu_share() -> float:
    started, used = monotonic(), process_time()
    await asyncio.sleep(_WINDOW)
    return 100 * (process_time() - used) / (monotonic() - started)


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
    with _emulators() as (spare, *places):
        async with running_home() as hass:
            # The first entry pays for importing the platforms.
            first = await add(hass, *spare[:3])
            await first.learned("contrast")
            await hass.config_entries.async_remove(first.entry_id)
            return await _grow(hass, places)


async def _grow(hass: HomeAssistant, places: list[_Place]) -> list[Figure]:
    answering, silent_set_ups = [], []

    async def add_all(some: list[_Place]) -> None:
        for port, brand, model, silent in some:
            started = monotonic()
            device = await add(hass, port, brand, model)
            if silent:
                silent_set_ups.append(1000 * (monotonic() - started))
            else:
                answering.append(device)
            await asyncio.sleep(0)

    empty, idle = _megabytes(), await _cpu_share()
    await add_all(places[:10])
    await asyncio.sleep(_SETTLE)
    cpu_10, memory_10 = await _cpu_share() - idle, _megabytes() - empty

    starting, _ = await asyncio.gather(_longest_stall(_SETTLE), add_all(places[10:]))
    with _state_writes(hass) as writes:
        cpu = await _cpu_share()
        stall = await _longest_stall(3 * _WINDOW)
    memory = _megabytes() - empty
    states = [
        hass.states.get(str(device.entity_id("projector"))) for device in answering
    ]
    assert [state and state.state for state in states] == ["on"] * 90

    await _read_often(hass, answering, 30_000)  # fills every wire trace
    before = _megabytes()
    await _read_often(hass, answering, _EXCHANGES)
    growth = _megabytes() - before
    return [
        Figure("100 projectors, 10 silent: share of one core", "%", cpu, 10),
        Figure("longest stall of the event loop", "ms", stall, 50),
        Figure("longest stall while 90 are added and learned", "ms", starting, None),
        Figure("memory for each", "MB", memory / _COUNT, 1),
        Figure("CPU for each, 100 against 10", "x", (cpu - idle) / cpu_10 / 10, 1.5),
        Figure("memory for each, 100 against 10", "x", memory / memory_10 / 10, 1.5),
        Figure("memory gained over 100,000 exchanges", "MB", growth, 1),
        Figure("states written by 80 s of polls", "", len(writes), 0),
        Figure("set-up of a silent projector, worst", "ms", max(silent_set_ups), 250),
    ]
