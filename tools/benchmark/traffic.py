"""How often a projector is asked, and how soon a change shows nonetheless."""

import asyncio
from collections.abc import Iterable
from time import monotonic
from typing import Any

from homeassistant.core import HomeAssistant

from . import bare
from .figures import Figure
from .fleet import MINUTE
from .home import running_home
from .units import NAMES, POLL_INTERVAL, SETTLE, next_read, projector, sources

# The brand, a read, what changes just after it, an entity, and its state to come.
type _Case = tuple[str, str, dict[str, Any], str, str]

_PROMPTLY, _SLOWLY = 15, 65
# The longest time between two reads, by the emulator's key. The rest have a minute.
_PERIODS = {
    **dict.fromkeys(("power", "source", "lamp_mode", "volume", "mute"), POLL_INTERVAL),
    **dict.fromkeys(("blank", "freeze", "signal_present", "resolution"), _PROMPTLY),
    **dict.fromkeys(("temperature_alert", "errors", "power_status"), _PROMPTLY),
    **dict.fromkeys(("warnings", "source_resolution"), _PROMPTLY),
}
# The faults that must be asked for: the read that tells, and the setting that is one.
_FAULTS: dict[str, tuple[str, dict[str, Any]]] = {
    "dell": ("temperature_alert", {"temperature_alert": True}),
    "pjlink": ("errors", {"fan_error": 2}),
    "sony": ("errors", {"errors": "err_fan"}),
}


async def _requests(hass: HomeAssistant, brand: str) -> Figure:
    """Count two minutes' requests. The floor reads each value as rarely as it may."""
    async with projector(hass, brand) as (unit, _):
        await asyncio.sleep(SETTLE)
        unit.log.clear()
        await asyncio.sleep(2 * MINUTE)
        asked = list(unit.log)
    values = {record.raw: record.key or "power" for record in asked if record.accepted}
    floor = sum(MINUTE / _PERIODS.get(key, MINUTE) for key in values.values())
    name = f"{NAMES[brand]}, left on: requests"
    return Figure(name, "a minute", len(asked) / 2, None, floor)


async def _until_shown(
    hass: HomeAssistant,
    brand: str,
    read: str,
    change: dict[str, Any],
    key: str,
    state: str,
) -> float:
    """Change settings at the unit just after this read, and time the entity."""
    async with projector(hass, brand) as (unit, device):
        await device.learned(key)
        await asyncio.sleep(SETTLE)
        await next_read(unit, read)
        assert device.state(key) != state
        unit.settings.update(change)
        started = monotonic()
        await device.shows(key, state)
        return monotonic() - started


async def _changes(hass: HomeAssistant) -> list[Figure]:
    def blank(brand: str) -> _Case:
        # PJLink's read of it is also its read of mute. Freeze's comes next.
        read = "freeze" if brand == "pjlink" else "blank"
        return brand, read, {"blank": True}, "blank", "on"

    def fault(brand: str) -> _Case:
        return brand, *_FAULTS[brand], "problem", "on"

    def hours(brand: str) -> _Case:
        return brand, "lamp_hours", {"lamp_hours": 2000}, "lamp_hours", "2000"

    def picture(brand: str) -> _Case:
        change = {"source": sources(brand)[0], "brightness": 25}
        return brand, "brightness", change, "brightness", "25"

    async def worst(name: str, cases: Iterable[_Case], target: float | None) -> Figure:
        delays = await asyncio.gather(*(_until_shown(hass, *case) for case in cases))
        floor = POLL_INTERVAL + await bare.one_exchange()
        return Figure(f"{name}, until shown, worst", "s", max(delays), target, floor)

    with_levels = [brand for brand in NAMES if brand not in ("acer", "pjlink")]
    with_blank = [brand for brand in NAMES if brand != "acer"]
    figures = await asyncio.gather(
        worst("blank by the remote", map(blank, with_blank), _PROMPTLY),
        worst("a fault that must be asked for", map(fault, _FAULTS), _PROMPTLY),
        worst("lamp hours", map(hours, NAMES), _SLOWLY),
        worst("brightness of another source", map(picture, with_levels), None),
    )
    return list(figures)


async def measure() -> list[Figure]:
    """Give each measure its own units, all side by side."""
    async with running_home() as hass:
        counts, changes = await asyncio.gather(
            asyncio.gather(*(_requests(hass, brand) for brand in NAMES)), _changes(hass)
        )
    return [*counts, *changes]
