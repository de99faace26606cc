"""Many projectors are polled together, and each at its own pace."""

from asyncio import sleep

import pytest


async def test_ten_projectors_share_their_wake_ups(add):
    rigs = [await add(power="off") for _ in range(10)]
    for rig in rigs[:3]:
        await rig.reload()
        await sleep(1.3)
    await sleep(20)
    for rig in rigs:
        rig.unit.log.clear()
    await sleep(30)
    first, *others = ([it.time for it in rig.sent("power_query")] for rig in rigs[:3])
    assert len(first) == 6
    assert others == [pytest.approx(first, abs=0.05)] * 2
