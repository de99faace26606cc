"""Two PJLink clients from other authors drive the emulator, on loopback."""

import asyncio

from aiopjlink2 import (
    Errors,
    Lamp,
    PJClass,
    PJLink,
    PJLinkAuthenticationError,
    Power,
    Sources,
)
from pypjlink import MUTE_AUDIO, Projector
import pytest

from projector_emulator import TcpPort, create

from .pjlink_wire import PASSWORD


@pytest.fixture
def listen(stack):
    async def listen(model="generic", **traits):
        unit = create("pjlink", model, **traits)
        return unit, await stack.enter_async_context(TcpPort(unit))

    return listen


@pytest.mark.parametrize(
    "traits",
    [
        {},
        {"password": PASSWORD},
        {"password": PASSWORD, "inquiry_reply": "silent"},
        {"password": PASSWORD, "hash": "sha256"},
    ],
)
async def test_aiopjlink2(listen, traits):
    unit, port = await listen(**traits)
    unit.settings["filter_error"] = 1
    async with PJLink(port.host, port.port, traits.get("password")) as link:
        assert await link.info.pjlink_class() is PJClass.TWO
        await link.power.turn_on()
        assert await link.power.get() is Power.State.WARMING
        await asyncio.sleep(31)
        assert await link.power.get() is Power.State.ON
        assert (await link.sources.available_with_names())[2:] == [
            (Sources.Mode.DIGITAL, "1", "HDMI1"),
            (Sources.Mode.DIGITAL, "2", "HDMI2"),
        ]
        await link.sources.set(Sources.Mode.DIGITAL, 2, PJClass.TWO)
        await link.mute.video(True)
        await link.freeze.set(True)
        await link.speaker.turn_up()
        assert await link.mute.status() == (True, False)
        assert await link.freeze.get()
        assert await link.sources.resolution() == (1920, 1080)
        assert await link.lamps.status() == [(1234, Lamp.State.ON)]
        assert await link.filter.hours() == 321
        assert (await link.errors.query())[Errors.Category.FILTER] is Errors.Level.WARN
        await link.power.turn_off()
    assert (unit.settings["source"], unit.settings["volume"]) == ("digital_2", 11)
    assert (unit.power, unit.hazards) == ("cooling", [])


@pytest.mark.parametrize("method", ["md5", "sha256"])
async def test_aiopjlink2_with_a_wrong_password(listen, method):
    unit, port = await listen(password=PASSWORD, hash=method)
    async with PJLink(port.host, port.port, "wrong") as link:
        with pytest.raises(PJLinkAuthenticationError):
            await link.power.turn_on()
    assert unit.power == "off"


# This client blocks, and the test clock stands still meanwhile: hence no delays.
@pytest.mark.parametrize("model", ["generic", "class_1"])
@pytest.mark.parametrize("password", [None, PASSWORD])
async def test_pypjlink2(listen, model, password):
    unit, port = await listen(model, password=password, latency=0, warm_up=0)

    def drive():
        with Projector.from_address(port.host, port.port) as projector:
            assert projector.authenticate(password) is (True if password else None)
            assert projector.get_power() == "off"
            projector.set_power("on")
            assert projector.get_inputs()[:2] == [("RGB", 1), ("VIDEO", 1)]
            projector.set_input("VIDEO", 1)
            projector.set_mute(MUTE_AUDIO, True)
            assert projector.get_input() == ("VIDEO", 1)
            assert projector.get_mute() == (False, True)
            assert projector.get_lamps() == [(1234, True)]
            assert set(projector.get_errors().values()) == {"ok"}
            assert projector.get_name() == "Projector"

    await asyncio.to_thread(drive)
    assert (unit.settings["source"], unit.hazards) == ("video_1", [])


async def test_pypjlink2_with_a_wrong_password(listen):
    _, port = await listen(password=PASSWORD, latency=0)

    def log_in():
        with Projector.from_address(port.host, port.port) as projector:
            return projector.authenticate("wrong")

    assert await asyncio.to_thread(log_in) is False
