"""What 1,000 projectors cost."""

import asyncio

from .figures import Figure, cpu
from .fleet import mixed, served
from .home import running_home
from .units import SETTLE


async def measure() -> list[Figure]:
    """Poll them for a minute, once all have been learned."""
    with served(mixed(1000)) as fleet:
        async with running_home() as hass:
            answering = []
            for member in fleet.members:
                device = await member.add_to(hass)
                if not member.silent:
                    answering.append(device)
                await asyncio.sleep(0)
            for device in answering:
                await device.learned("lamp_hours")
            await asyncio.sleep(SETTLE)
            share, rate = await fleet.load()
            assert [device.state() for device in answering] == ["on"] * 900
        floor = await fleet.bare_share(rate)
    return [
        *cpu("1,000 projectors, 100 silent", share, floor, 10),
        Figure("requests to all of them", "a second", rate, None),
    ]
