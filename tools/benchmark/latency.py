"""How long one user waits. The emulators share the core's event loop and clock."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from itertools import pairwise
from statistics import median
from time import monotonic
from typing import Any

from homeassistant.core import HomeAssistant

from projector_emulator import Record, TcpPort, Unit, create

from . import bare
from .figures import Figure
from .home import Device, add, running_home

type _Pair = tuple[Unit[Any], Device]

_POLL_INTERVAL = 5
_NO_POLLS = {"poll_interval": 300}
_WARMING: list[tuple[str, str, dict[str, Any]]] = [
    ("viewsonic", "generic", {}),
    ("viewsonic", "generic", {"two_state": True}),
    ("optoma", "generic", {}),
    ("optoma", "generic", {"reads_off_while_warming": True}),
    ("optoma", "uhz68lv", {}),
    ("dell", "7609wu", {}),
]


@asynccontextmanager
async def _projector(
    hass: HomeAssistant,
    brand: str = "viewsonic",
    model: str = "generic",
    options: dict[str, Any] | None = None,
    **traits: Any,
) -> AsyncIterator[_Pair]:
    unit = create(brand, model, **{"power": "on", **traits})
    async with TcpPort(unit) as port:
        device = await add(hass, port.port, brand, model, **(options or {}))
        await device.shows("projector", unit.power)
        yield unit, device
        await hass.config_entries.async_remove(device.entry_id)
    if unit.hazards:
        raise RuntimeError(f"{brand} {model} was mistreated: {unit.hazards}")


async def _next_read(unit: Unit[Any], key: str | None = None) -> None:
    arrived = asyncio.Event()

    def look(record: Record) -> None:
        if record.kind == "read" and key in (None, record.key):
            arrived.set()

    unit.on_request = look
    await arrived.wait()


def _writes(unit: Unit[Any]) -> list[Record]:
    return [record for record in unit.log if record.kind == "write" and record.accepted]


async def _after_warm_up(hass: HomeAssistant) -> list[Figure]:
    async def once(brand: str, model: str, **traits: Any) -> float:
        async with _projector(hass, brand, model, power="off", **traits) as pair:
            unit, device = pair
            await device.call("turn_on")
            await device.call("select_source", source="hdmi_2")
            assert unit.on_since is not None
            return _writes(unit)[0].time + float(unit.traits.latency) - unit.on_since

    # Warm-up ends at eight points of the cycle of power reads or retries.
    delays = await asyncio.gather(
        *(
            once(brand, model, warm_up=16 + phase * 0.19, **traits)
            for brand, model, traits in _WARMING
            for phase in range(8)
        )
    )
    name = "source asked for with turn_on, applied after warm-up ends, worst"
    return [Figure(name, "s", max(delays), 1.5, await bare.one_exchange())]


async def _slow_unit(hass: HomeAssistant) -> list[Figure]:
    """Measure a 0.9 s Optoma, first while it is being learned and then after."""
    async with _projector(hass, "optoma", "uhz68lv") as (unit, device):
        await device.learned("lamp_hours")
        reads = [r.time for r in unit.log if (r.kind, r.key) == ("read", "source")]
        longest = max(later - earlier for earlier, later in pairwise(reads))
    waits = []
    async with _projector(hass, "optoma", "uhz68lv") as (unit, device):
        for option in ("eco", "normal") * 8:
            await _next_read(unit)
            started = monotonic()
            await device.call("select_option", "lamp_mode", option=option)
            waits.append(_writes(unit)[-1].time - started)
    behind = "command issued as a 0.9 s Optoma read begins, learning or not, worst"
    learning = "time between source reads while learning, longest"
    return [
        Figure(behind, "s", max(waits), 1.0, await bare.slow_read()),
        Figure(learning, "s", longest, 1.1 * _POLL_INTERVAL, _POLL_INTERVAL),
    ]


async def _idle_line(hass: HomeAssistant) -> list[Figure]:
    delays = []
    async with _projector(hass, options=_NO_POLLS) as (unit, device):
        await asyncio.sleep(6)
        for index in range(50):
            started = monotonic()
            await device.call("set_value", "volume", value=index % 2)
            delays.append(_writes(unit)[-1].time - started)
            await asyncio.sleep(0.15)
    name = "command on an idle line, call to wire, median"
    return [Figure(name, "ms", 1000 * median(delays), 5, 1000 * await bare.one_write())]


async def _slider(hass: HomeAssistant) -> list[Figure]:
    counts, delays = [], []
    options = {"max_volume": 40}
    traits: dict[str, Any] = {"latency": 0.1, "ranges": {"volume": (0, 40)}}
    async with _projector(hass, options=options, **traits) as (unit, device):
        for _ in range(6):  # some of them fall into a poll
            unit.log.clear()
            calls, started = [], monotonic()
            for value in range(1, 41):
                await asyncio.sleep(started + value / 40 - monotonic())
                calls.append(
                    asyncio.create_task(device.call("set_value", "volume", value=value))
                )
            released = monotonic()
            await asyncio.gather(*calls)
            writes = _writes(unit)
            assert writes[-1].value == 40
            counts.append(len(writes))
            delays.append(writes[-1].time + 0.1 - released)
            await asyncio.sleep(1)
    limit = await bare.one_exchange(latency=0.1)
    return [
        Figure("slider, 40 values in 1 s: writes, most", "", max(counts), 7, 1),
        Figure("slider: last value acknowledged, worst", "s", max(delays), 0.5, limit),
    ]


async def _steps(hass: HomeAssistant) -> list[Figure]:
    totals, waits = [], []
    async with _projector(hass) as (unit, device):
        await device.learned("horizontal_keystone")
        for target, mute in [(30, "turn_on"), (0, "turn_off")] * 2:
            await asyncio.sleep(1)
            started = monotonic()
            moving = asyncio.create_task(
                device.call("set_value", "contrast", value=target)
            )
            await asyncio.sleep(1)
            await device.call(mute, "mute")
            waits.append(monotonic() - started - 1)
            await moving
            totals.append(monotonic() - started)
            assert unit.settings["contrast"] == target
    limit = await bare.thirty_steps()
    name = "stepped level moved by 30, with a command in between, worst"
    return [
        Figure(name, "s", max(totals), 1.2 * limit, limit),
        Figure(
            "that command, until done, worst",
            "s",
            max(waits),
            0.5,
            await bare.one_exchange(),
        ),
    ]


async def _remote_change(hass: HomeAssistant) -> list[Figure]:
    async def worst(brand: str, model: str) -> float:
        delays = []
        async with _projector(hass, brand, model) as (unit, device):
            for source in ("hdmi_2", "hdmi_1") * 3:
                await _next_read(unit, "source")  # just too late for this poll
                unit.settings["source"], started = source, monotonic()
                await device.shows("source", source)
                delays.append(monotonic() - started)
        return max(delays)

    models = [("viewsonic", "generic"), ("optoma", "uhz68lv"), ("dell", "7609wu")]
    delays = await asyncio.gather(*(worst(*model) for model in models))
    name = "source changed by the remote, until shown, worst"
    return [
        Figure(name, "s", max(delays), 6.5, _POLL_INTERVAL + await bare.slow_read())
    ]


async def _message(hass: HomeAssistant) -> list[Figure]:
    delays = []
    async with _projector(hass, "optoma") as (unit, device):
        for number, state in [(2, "cooling"), (24, "on")] * 10:
            started = monotonic()
            unit.announce(number)
            await device.shows("power_state", state)
            delays.append(monotonic() - started)
            await asyncio.sleep(0.1)
    name = "Optoma INFO message, until shown, worst"
    return [Figure(name, "ms", 1000 * max(delays), 50, 1000 * await bare.one_message())]


async def measure() -> list[Figure]:
    """Measure the long waits side by side, and the short ones alone."""
    async with running_home() as hass:
        groups = [await _after_warm_up(hass)]
        groups += await asyncio.gather(
            *(part(hass) for part in (_slow_unit, _slider, _steps, _remote_change))
        )
        groups += [await _idle_line(hass), await _message(hass)]
    return [figure for group in groups for figure in group]
