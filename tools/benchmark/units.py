"""Emulated projectors in the core's own event loop, so that both share one clock."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from time import monotonic
from typing import Any

from homeassistant.core import HomeAssistant

from projector_emulator import Record, TcpPort, Unit, create

from .home import Device, add

POLL_INTERVAL = 5
# Seconds in which a new entry has learned what its unit has.
SETTLE = 25
# An emulator in a busy event loop notes arrivals late, so it cannot judge the gap
# between two requests. It still catches those that overlap.
IN_A_CROWD: dict[str, Any] = {"min_gap": 0}
# They end one at a time, at eight points of the second between two power reads.
PJLINK_WARM_UPS = [24 + phase * 1.125 for phase in range(8)]
NAMES = {
    "viewsonic": "ViewSonic",
    "optoma": "Optoma",
    "dell": "Dell",
    "pjlink": "PJLink",
    "benq": "BenQ",
    "epson": "Epson",
    "sony": "Sony",
    "acer": "Acer",
}
# A PJLink unit's sources are shown under the names that it gives them.
_PJLINK_NAMES = {"digital_1": "HDMI1", "digital_2": "HDMI2"}


def usual_profile(brand: str) -> str:
    """Return the profile for a brand's `generic` emulator."""
    return "7609wu" if brand == "dell" else "generic"


def sources(brand: str) -> tuple[str, str]:
    """Return another source, and then the one that a unit starts with."""
    return ("digital_2", "digital_1") if brand == "pjlink" else ("hdmi_2", "hdmi_1")


@asynccontextmanager
async def projector(
    hass: HomeAssistant,
    brand: str,
    model: str = "generic",
    options: dict[str, Any] | None = None,
    **traits: Any,
) -> AsyncIterator[tuple[Unit[Any], Device]]:
    """Serve a unit and give it an entry. It is on unless `power` says otherwise."""
    unit = create(brand, model, **{"power": "on", **traits})
    # Of the other brands' models here, only this one needs a profile of its own.
    has_own = brand == "optoma" or model == "pjd7820hd"
    profile = model if has_own else usual_profile(brand)
    async with TcpPort(unit) as port:
        device = await add(hass, port.port, brand, profile, **(options or {}))
        await device.shows("projector", unit.power)
        yield unit, device
        await hass.config_entries.async_remove(device.entry_id)
    if unit.hazards:
        raise RuntimeError(f"{brand} {model} was mistreated: {unit.hazards}")


async def next_read(unit: Unit[Any], key: str | None = None) -> None:
    """Return as soon as the unit has taken a read, of this setting or of any."""
    arrived = asyncio.Event()

    def look(record: Record) -> None:
        if record.kind == "read" and key in (None, record.key):
            arrived.set()

    unit.on_request = look
    await asyncio.wait_for(arrived.wait(), 120)


def writes(unit: Unit[Any], since: float = 0) -> list[Record]:
    """Return the writes that the unit has carried out."""
    return [r for r in unit.log if r.kind == "write" and r.accepted and r.time >= since]


async def source_by_remote(unit: Unit[Any], device: Device) -> float:
    """Change the source just too late for a poll, and time the worst until shown."""
    delays = []
    for source in sources(unit.brand) * 3:
        await next_read(unit, "source")
        unit.settings["source"], started = source, monotonic()
        await device.shows("source", _PJLINK_NAMES.get(source, source))
        delays.append(monotonic() - started)
    return max(delays)


async def source_after_warm_up(
    hass: HomeAssistant, brand: str, model: str, **traits: Any
) -> float:
    """Turn on and select a source. Time it from the end of warm-up until applied."""
    async with projector(hass, brand, model, power="off", **traits) as (unit, device):
        await device.call("turn_on")
        await device.call("select_source", source=sources(brand)[0])
        return acknowledged_after_warm_up(unit)


def acknowledged_after_warm_up(unit: Unit[Any]) -> float:
    """Return the time from the end of warm-up to the first write's acknowledgement."""
    assert unit.on_since is not None
    return writes(unit)[0].time + float(unit.traits.latency) - unit.on_since
