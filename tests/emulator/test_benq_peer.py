"""The benqprojector library, which its authors run on real units, drives ours."""

from benqprojector import BenQProjectorSerial, BenQProjectorTelnet
import pytest

from projector_emulator import PtyPort, TcpPort, create


@pytest.fixture
def connect(stack):
    async def connect(unit, link):
        if link == "serial":
            port = await stack.enter_async_context(PtyPort(unit))
            peer = BenQProjectorSerial(port.path, unit.traits.baudrate)
        else:
            port = TcpPort(unit, gateway=link == "gateway")
            await stack.enter_async_context(port)
            peer = BenQProjectorTelnet(port.host, port.port)
        stack.push_async_callback(peer.disconnect)
        assert await peer.connect()
        return peer

    return connect


@pytest.mark.parametrize(
    ("model", "link", "name", "prompt"),
    [
        ("generic", "serial", "EMULATOR", True),
        ("generic", "gateway", "EMULATOR", True),
        ("w1070", "serial", "W1070", True),
        ("x3000i", "serial", "X3000i", True),
        ("w4000i", "gateway", "W4000i", True),
        ("w4000i", "lan", "W4000i", False),
    ],
)
async def test_reads_and_writes(connect, model, link, name, prompt):
    unit = create("benq", model, power="on")
    unit.settings.update(lamp_hours=1383, brightness=61, lamp_mode="eco")
    peer = await connect(unit, link)
    assert (peer.model, peer.has_prompt) == (name, prompt)

    assert await peer.update()
    assert (peer.lamp_time, peer.brightness, peer.lamp_mode) == (1383, 61, "eco")
    assert (peer.video_source, peer.volume, peer.muted) == ("hdmi", 10, False)

    assert await peer.select_video_source("hdmi2")
    assert await peer.mute()
    assert await peer.volume_level(13)
    changed = [unit.settings[key] for key in ("source", "mute", "volume")]
    assert changed == ["hdmi_2", True, 13]
    assert await peer.turn_off()
    assert unit.power == "cooling"
    # The library asks for a prompt before its requests, which real units may mind.
    assert {hazard.rpartition(": ")[2] for hazard in unit.hazards} == {
        "is a lone CR",
        "did not come in one piece with its leading CR",
    }


@pytest.mark.parametrize(
    ("model", "link", "starts"),
    [
        ("generic", "serial", True),
        ("w4000i", "lan", True),
        # As owners report: the library gives up when the power read is blocked.
        ("x3000i", "serial", False),
    ],
)
async def test_power_on(connect, model, link, starts):
    unit = create("benq", model)
    peer = await connect(unit, link)
    assert await peer.turn_on() == starts
    assert unit.power == ("warming" if starts else "off")
