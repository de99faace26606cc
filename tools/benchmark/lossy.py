"""How long `select_source` takes on a line that loses one reply in twenty."""

import asyncio
from dataclasses import dataclass, field
from itertools import cycle, islice
from random import Random
from statistics import quantiles
from time import monotonic
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from . import bare
from .figures import Figure
from .home import running_home
from .units import IN_A_CROWD, NAMES, SETTLE, projector, sources, writes

_LOSS = 1 / 20
_UNITS, _CALLS = 40, 25  # of each protocol, and on each unit
# Seconds for which each protocol waits for the reply to a change of source.
_TIME_OUTS = {
    "viewsonic": 1.5,
    "optoma": 3,
    "dell": 1.5,
    "pjlink": 3,
    "benq": 3,
    "epson": 10,
    "sony": 3,
    "acer": 3,
}


@dataclass
class _Sample:
    returned: list[float] = field(default_factory=list)
    reached: list[float] = field(default_factory=list)
    failures: int = 0


async def _use(hass: HomeAssistant, brand: str, seed: int, sample: _Sample) -> None:
    """Switch one unit to and fro, 1 to 5 s after each call has returned."""
    random = Random(seed)
    # An Acer's time to switch is no cost of the line.
    traits: dict[str, Any] = {"switch_time": 0} if brand == "acer" else {}
    async with projector(hass, brand, **IN_A_CROWD, **traits) as (unit, device):
        await asyncio.sleep(SETTLE)
        unit.faults.add("lose", times=None, chance=_LOSS, seed=random.getrandbits(32))
        for source in islice(cycle(sources(brand)), _CALLS):
            await asyncio.sleep(random.uniform(1, 5))
            started = monotonic()
            try:
                await device.call("select_source", source=source)
            except HomeAssistantError:
                sample.failures += 1
            else:
                sample.failures += unit.settings["source"] != source
            sample.returned.append(monotonic() - started)
            sample.reached += [it.time - started for it in writes(unit, started)[:1]]


def _95th(seconds: list[float]) -> float:
    return quantiles(seconds, n=20)[-1]


async def measure() -> list[Figure]:
    """Make 1,000 calls in each protocol, on many units side by side."""
    samples = {brand: _Sample() for brand in NAMES}
    async with running_home() as hass:
        await asyncio.gather(
            *(
                _use(hass, brand, seed, samples[brand])
                for seed, brand in enumerate([*NAMES] * _UNITS)
            )
        )
    figures, write = [], await bare.one_write()
    for brand, sample in samples.items():
        name, limit = NAMES[brand], _TIME_OUTS[brand]
        returned, reached = _95th(sample.returned), _95th(sample.reached)
        figures += [
            Figure(f"{name}: 95 % return within", "s", returned, limit + 2, limit),
            Figure("  95 % reach the unit within", "s", reached, limit, write),
            Figure(f"  failed, of {len(sample.returned)}", "", sample.failures, 0, 0),
        ]
    return figures
