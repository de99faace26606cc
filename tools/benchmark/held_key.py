"""How long a key goes on after it is let go."""

import asyncio
from time import monotonic

from homeassistant.core import HomeAssistant

from .figures import Figure
from .units import NAMES, SETTLE, projector

# A remote card repeats a held key this often, and waits for no answer.
_BEAT = 0.1
# The holds end at different points of a gap, and of the cycle of polls.
_REPEATS = range(30, 38)
_TARGET = 0.5
_SLOW_GAP = 0.9  # a PJD7820HD's


async def _lag(hass: HomeAssistant, brand: str, model: str = "generic") -> float:
    """Return the worst time from a held key's last repeat to the unit's last key."""
    lags = []
    async with projector(hass, brand, model) as (unit, device):
        await asyncio.sleep(SETTLE)
        for repeats in _REPEATS:
            calls, started = [], monotonic()
            for repeat in range(repeats):
                await asyncio.sleep(started + repeat * _BEAT - monotonic())
                call = device.call("send_command", "remote", command="down")
                calls.append(asyncio.create_task(call))
            let_go = monotonic()
            await asyncio.gather(*calls)
            keys = [r.time for r in unit.log if r.kind == "key" and r.time >= started]
            lags.append(keys[-1] - let_go)
            await asyncio.sleep(1)
    return max(lags)


async def measure(hass: HomeAssistant) -> list[Figure]:
    """Hold a key on each protocol that has keys, and on the slowest model."""
    brands = [it for it in NAMES if it != "pjlink"]
    slow, *lags = await asyncio.gather(
        _lag(hass, "viewsonic", "pjd7820hd"), *(_lag(hass, it) for it in brands)
    )
    name = "key held for 3 s, from letting go to the last key, worst"
    return [
        Figure(name, "s", max(lags), _TARGET),
        *(
            Figure(f"  {NAMES[brand]}", "s", lag, _TARGET)
            for brand, lag in zip(brands, lags, strict=True)
        ),
        Figure(
            f"  a ViewSonic that needs a gap of {_SLOW_GAP} s", "s", slow, _SLOW_GAP
        ),
    ]
