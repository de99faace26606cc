"""PJLink on an AWOL or a Valerion: its login, its codes and its only connection."""

import asyncio

import pytest

from projector_emulator import create
from tests.integration.flow import connect, submit
from tests.rig import Rig, now


async def open_app(rig):
    """Connect as the owner's phone does, and return once the projector has greeted."""
    reader, writer = await asyncio.open_connection(rig.port.host, rig.port.port)
    async with asyncio.timeout(5):
        assert await reader.readuntil(b"\r") == b"PJLINK 0\r"
    return writer


@pytest.mark.parametrize("power", ["on", "off"])
async def test_a_valerion_with_a_security_code_is_added(hass, plug_in, power):
    unit = create("pjlink", "valerion", power=power, password="1234", salt="498e4a67")
    port = await plug_in(unit)
    result = await connect(hass, {"host": f"{port.host}:{port.port}"})
    result = await submit(hass, result, {"password": "4321"})
    assert result["errors"] == {"password": "invalid_auth"}
    result = await submit(hass, result, {"password": "1234"})
    rig = Rig(hass, unit, port, result["result"])
    await rig.shows("power_state", power)
    unit.log.clear()
    await rig.call("turn_on")
    await rig.call("select_source", source="digital_2")
    assert unit.settings["source"] == "digital_2"
    await asyncio.sleep(20)
    logins = {record.raw for record in rig.sent("handshake")}
    assert (logins, unit.hazards) == ({b"55785732fe0a3e6e6af8d2ceca5d17b6\r"}, [])


@pytest.mark.parametrize("lost", [0, 1])
async def test_two_is_standby_from_the_first_report(add, lost):
    unit = create("pjlink", "awol_aetherion")
    unit.faults.add("lose", key="manufacturer", times=lost)
    rig = await add("pjlink", unit=unit)
    assert rig.state("power_state") == "off"
    states = rig.history("power_state")
    await rig.reload()
    await asyncio.sleep(60)
    assert "cooling" not in states
    assert len(rig.sent("read", key="manufacturer")) == 1


async def test_two_is_cooling_on_any_other_make(add):
    rig = await add("pjlink", power="cooling", cool_down=60, wait=False)
    await rig.shows("power_state", "cooling")
    await asyncio.sleep(30)
    assert (rig.state("power_state"), len(rig.sent("read"))) == ("cooling", 1)


async def test_its_resolution(add):
    rig = await add("pjlink", unit=create("pjlink", "valerion", power="on"))
    await rig.shows("source_resolution", "1920x2205")
    rig.unit.signal = False
    await rig.shows("signal_present", "off", within=70)


async def test_an_app_gets_its_turn_even_while_we_are_busy(add):
    rig = await add("pjlink", unit=create("pjlink", "valerion", power="on"))
    await rig.reload()
    await asyncio.sleep(20)
    await rig.between_polls()
    assert rig.port.connections == 0
    steps = asyncio.gather(*(rig.call("volume_up") for _ in range(60)))
    rig.unit.traits.latency = 0.2
    await rig.next_request("step")
    app = await open_app(rig)
    assert not steps.done()
    app.close()
    await steps


async def test_calls_and_the_state_are_held_while_an_app_is_connected(add):
    unit = create("pjlink", "valerion", power="on", idle_close=None)
    rig = await add("pjlink", unit=unit)
    player, app = rig.history(), await open_app(rig)
    call = rig.start("select_source", source="digital_2")
    await asyncio.sleep(55)
    app.close()
    async with asyncio.timeout(3):
        await call
    assert (unit.settings["source"], player) == ("digital_2", ["on"])

    app, opened_at = await open_app(rig), now()
    await rig.shows("projector", "unavailable", within=120)
    assert now() - opened_at > 60
    app.close()
    await rig.shows("projector", "on", within=20)
