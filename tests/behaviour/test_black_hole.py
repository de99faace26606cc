"""A network that loses every packet for a while, as with a cable out."""

import asyncio
import time

import pytest

from projector_emulator import create
from tests.rig import fails

# The kernel first resends after 0.2 s, and then waits twice as long each time.
_FIRST_RESENDS = 0.7


@pytest.fixture(params=["network", "socket://"])
async def rig(request, add, plug_in):
    if request.param == "network":
        return await add()
    port = await plug_in(create("viewsonic", power="on"))
    url = f"socket://127.0.0.1:{port.port}"
    rig = await add(unit=port.unit, link="serial", data={"device": url})
    rig.port = port
    return rig


async def end_outage(rig, began):
    """End it, and wait for the kernel's next try, which comes on the real clock."""
    rig.port.outage(False)
    wait = _FIRST_RESENDS + time.monotonic() - began
    await rig.hass.async_add_executor_job(time.sleep, wait)
    await asyncio.sleep(30)


async def test_a_command_that_failed_never_arrives(rig):
    began = time.monotonic()
    rig.port.outage(True)
    with fails("cannot_connect" if "host" in rig.entry.data else "gateway_unreachable"):
        await rig.call("select_source", source="hdmi_2")
    await end_outage(rig, began)
    assert rig.sent("write") == []
    await rig.call("select_source", source="vga_1")
    assert rig.unit.settings["source"] == "vga_1"


async def test_a_command_cut_off_by_unloading_never_arrives(hass, rig):
    began = time.monotonic()
    rig.port.outage(True)
    call = rig.start("set_value", "contrast", value=2)
    await asyncio.sleep(0.5)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    with fails("unloaded"):
        await call
    await end_outage(rig, began)
    assert rig.sent() == []
