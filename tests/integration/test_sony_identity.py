"""Two Sonys with the factory's password are told apart by what they say."""

import asyncio

import pytest

from tests.rig import succeeds

from .school import commands, install, replace_with, unit_of


@pytest.mark.parametrize("power", ["on", "off"])
async def test_another_sony_at_the_address_gets_no_command(lan, power):
    ours, other = (
        unit_of(room, "sony", power=state, password="Projector")
        for room, state in ((7, "on"), (8, power))
    )
    rig = await install(lan, 7, ours)
    assert rig.entry.unique_id == "00:0b:14:00:53:07"
    await replace_with(lan, rig, other)
    assert not await succeeds(rig.call("turn_off" if power == "on" else "turn_on"))
    await asyncio.sleep(60)
    assert (commands(other), rig.state()) == ([], "unavailable")
