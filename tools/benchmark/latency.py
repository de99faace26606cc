"""How long one user waits."""

import asyncio
from itertools import pairwise
from statistics import median
from time import monotonic
from typing import Any

from homeassistant.core import HomeAssistant

from projector_emulator.epson.unit import Epson

from . import bare, held_key
from .figures import Figure
from .home import running_home
from .units import (
    NAMES,
    PJLINK_WARM_UPS,
    POLL_INTERVAL,
    SETTLE,
    next_read,
    projector,
    source_after_warm_up,
    source_by_remote,
    sources,
    writes,
)

_NO_POLLS = {"poll_interval": 300}
_WARMING: list[tuple[str, str, dict[str, Any]]] = [
    ("viewsonic", "generic", {}),
    ("viewsonic", "generic", {"two_state": True}),
    ("optoma", "generic", {}),
    ("optoma", "generic", {"reads_off_while_warming": True}),
    ("optoma", "uhz68lv", {}),
    ("dell", "7609wu", {}),
    ("epson", "generic", {}),
    # It acknowledges a write after 0.2 s, but this measure counts the usual latency.
    ("sony", "generic", {"write_latency": 0}),
]
# Deliberate waits, as haste has hung real units: a BenQ gets no command for this long
# after power-on, and a warming Epson is asked only this often.
_BENQ_HOLD, _EPSON_PACE = 40, 5
_BENQ_WARM_UP = 30
_ACER_GAP = 0.5  # between two requests


async def _after_warm_up(hass: HomeAssistant) -> list[Figure]:
    async def worst(
        brand: str, model: str, warm_ups: list[float], **traits: Any
    ) -> float:
        delays = await asyncio.gather(
            *(
                source_after_warm_up(hass, brand, model, warm_up=seconds, **traits)
                for seconds in warm_ups
            )
        )
        return max(delays)

    # Warm-up ends at eight points of the cycle of power reads or retries.
    usual = [16 + phase * 0.19 for phase in range(8)]
    paced = [16 + phase * _EPSON_PACE / 8 for phase in range(8)]
    acer, benq, epson, *others = await asyncio.gather(
        worst("acer", "generic", usual),
        worst("benq", "generic", [_BENQ_WARM_UP]),
        worst("epson", "generic", paced, announces=False),
        worst("pjlink", "generic", PJLINK_WARM_UPS),
        *(worst(brand, model, usual, **traits) for brand, model, traits in _WARMING),
    )
    exchange = await bare.one_exchange()
    name = "source asked for with turn_on, applied after warm-up ends, worst"
    return [
        Figure(label, "s", delay, wait + 1.5, wait + exchange)
        for label, delay, wait in [
            (name, max(others), 0),
            ("  an Acer", acer, _ACER_GAP),
            ("  a BenQ that warms for 30 s", benq, _BENQ_HOLD - _BENQ_WARM_UP),
            ("  an Epson that sends no events", epson, _EPSON_PACE),
        ]
    ]


async def _slow_unit(hass: HomeAssistant) -> list[Figure]:
    """Measure a 0.9 s Optoma, first while it is being learned and then after."""
    async with projector(hass, "optoma", "uhz68lv") as (unit, device):
        await device.learned("lamp_hours")
        reads = [r.time for r in unit.log if (r.kind, r.key) == ("read", "source")]
        longest = max(later - earlier for earlier, later in pairwise(reads))
    waits = []
    async with projector(hass, "optoma", "uhz68lv") as (unit, device):
        for option in ("eco", "normal") * 8:
            await next_read(unit)
            started = monotonic()
            await device.call("select_option", "lamp_mode", option=option)
            waits.append(writes(unit)[-1].time - started)
    behind = "command issued as a 0.9 s Optoma read begins, learning or not, worst"
    learning = "time between source reads while learning, longest"
    return [
        Figure(behind, "s", max(waits), 1.0, await bare.slow_read()),
        Figure(learning, "s", longest, 1.1 * POLL_INTERVAL, POLL_INTERVAL),
    ]


async def _idle_line(hass: HomeAssistant) -> list[Figure]:
    async def usual(turn: int, brand: str) -> float:
        delays = []
        async with projector(hass, brand, options=_NO_POLLS) as (unit, device):
            await device.learned("lamp_hours")
            await asyncio.sleep(10)
            for source in sources(brand) * 25:
                # Each brand has its own part of every 0.7 s.
                await asyncio.sleep(0.7 - (monotonic() - turn / 10) % 0.7)
                started = monotonic()
                await device.call("select_source", source=source)
                delays.append(writes(unit)[-1].time - started)
        return median(delays)

    # An Acer is read before it is sent its command for HDMI, and takes 3 s to switch.
    brands = [brand for brand in NAMES if brand != "acer"]
    delay = max(await asyncio.gather(*(usual(*each) for each in enumerate(brands))))
    name = "command on an idle line, call to wire, median of the slowest protocol"
    return [Figure(name, "ms", 1000 * delay, 5, 1000 * await bare.one_write())]


async def _slider(hass: HomeAssistant) -> list[Figure]:
    counts, delays = [], []

    async def drag(brand: str, key: str, **traits: Any) -> None:
        async with projector(hass, brand, "generic", **traits) as (unit, device):
            await device.learned(key)
            unit.settings[key] = 40  # a volume's range is widened by such a reading
            await asyncio.sleep(12)
            for _ in range(6):  # some of them fall into a poll
                calls, started = [], monotonic()
                for value in range(1, 41):
                    await asyncio.sleep(started + value / 40 - monotonic())
                    call = device.call("set_value", key, value=value)
                    calls.append(asyncio.create_task(call))
                released = monotonic()
                await asyncio.gather(*calls)
                assert unit.settings[key] == 40
                sent = writes(unit, started)
                counts.append(len(sent))
                delays.append(sent[-1].time + 0.1 - released)
                await asyncio.sleep(1)

    await asyncio.gather(
        drag("viewsonic", "volume", latency=0.1, ranges={"volume": (0, 40)}),
        drag("benq", "brightness", latency=0.1),
        drag("epson", "brightness", latency=0.1),
    )
    floor = await bare.one_exchange(latency=0.1)
    return [
        Figure("slider, 40 values in 1 s: writes, most", "", max(counts), 7, 1),
        Figure("slider: last value acknowledged, worst", "s", max(delays), 0.5, floor),
    ]


async def _steps(hass: HomeAssistant, brand: str, model: str) -> list[Figure]:
    totals, waits = [], []
    async with projector(hass, brand, model) as (unit, device):
        await asyncio.sleep(SETTLE)
        await device.call("set_value", "contrast", value=20)
        for target, mute in [(50, "turn_on"), (20, "turn_off")] * 2:
            # The wait behind a poll's read is a measure of its own.
            while (left := unit.log[-1].time + 1 - monotonic()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(left)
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
    floor, exchange = await bare.thirty_steps(brand), await bare.one_exchange(brand)
    name = f"{NAMES[brand]} level stepped by 30, with a command in between, worst"
    return [
        Figure(name, "s", max(totals), 1.2 * floor, floor),
        Figure("that command, until done, worst", "s", max(waits), 0.5, exchange),
    ]


async def _remote_change(hass: HomeAssistant) -> list[Figure]:
    async def worst(brand: str) -> float:
        model = "uhz68lv" if brand == "optoma" else "generic"
        async with projector(hass, brand, model) as (unit, device):
            return await source_by_remote(unit, device)

    delays = await asyncio.gather(*map(worst, NAMES))
    name = "source changed by the remote, until shown, worst"
    return [Figure(name, "s", max(delays), 6.5, POLL_INTERVAL + await bare.slow_read())]


async def _message(hass: HomeAssistant) -> list[Figure]:
    delays = []
    async with projector(hass, "optoma") as (unit, device):
        cycle = [(2, "cooling"), (0, "off"), (1, "warming"), (24, "on")]
        for number, state in cycle * 5:
            started = monotonic()
            unit.announce(number)
            await device.shows("power_state", state)
            delays.append(monotonic() - started)
            await asyncio.sleep(0.1)
    async with projector(hass, "epson") as (unit, device):
        assert isinstance(unit, Epson)
        await device.learned("lamp_hours")
        for change, state in [(unit.raise_alarm, "on"), (unit.clear_alarm, "off")] * 10:
            await asyncio.sleep(0.1)
            started = monotonic()
            change("fan")
            await device.shows("problem", state)
            delays.append(monotonic() - started)
    name = "Optoma INFO message or Epson event, until shown, worst"
    return [Figure(name, "ms", 1000 * max(delays), 50, 1000 * await bare.one_message())]


async def measure() -> list[Figure]:
    """Measure the long waits side by side, and the short ones alone."""
    async with running_home() as hass:
        groups = [await _after_warm_up(hass)]
        groups += await asyncio.gather(
            _slow_unit(hass),
            _slider(hass),
            _steps(hass, "viewsonic", "generic"),
            _steps(hass, "benq", "w1090"),
            _remote_change(hass),
        )
        groups.append(await held_key.measure(hass))
        groups += [await _idle_line(hass), await _message(hass)]
    return [figure for group in groups for figure in group]
