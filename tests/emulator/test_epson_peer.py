"""PyPI's epson-projector, which its authors run on real units, drives the emulator."""

import asyncio

from epson_projector.projector_serial import ProjectorSerial
from epson_projector.projector_tcp import ProjectorTcp
import pytest

from projector_emulator import PtyPort, TcpPort, create


@pytest.fixture
def connect(stack, monkeypatch):
    real = asyncio.open_connection
    # The TCP class still passes `loop`, which Python no longer takes.
    monkeypatch.setattr(
        asyncio, "open_connection", lambda host, port, loop: real(host, port)
    )

    async def connect(unit, link):
        if link == "pty":
            peer = ProjectorSerial(
                (await stack.enter_async_context(PtyPort(unit))).path
            )
        else:
            port = TcpPort(unit, gateway=link == "gateway")
            await stack.enter_async_context(port)
            peer = (
                ProjectorSerial(f"socket://{port.host}:{port.port}")
                if port.gateway
                else ProjectorTcp(port.host, port.port)
            )
        stack.callback(peer.close)
        return peer

    return connect


@pytest.mark.parametrize("link", ["pty", "gateway", "lan"])
@pytest.mark.parametrize(("model", "standby"), [("generic", "00"), ("ls12000", "04")])
async def test_an_evening(connect, link, model, standby):
    # The TCP class loses its place at an event.
    unit = create("epson", model, announces=False)
    peer = await connect(unit, link)
    assert await peer.get_property("PWR", 3) == standby
    assert await peer.get_property("SOURCE", 3) is False
    assert await peer.send_command("PWR ON", 40) in ("", ":")
    await asyncio.sleep(31)
    assert await peer.get_property("PWR", 3) == "01"
    for word, value in {"SOURCE": "A0", "CMODE": "15", "MUTE": "ON"}.items():
        await peer.send_command(f"{word} {value}", 5)
        assert await peer.get_property(word, 3) == value
    assert [unit.settings[key] for key in ("source", "color_mode", "blank")] == [
        "hdmi_2",
        "movie",
        True,
    ]
    assert await peer.send_command("CMODE 7F", 3) is False
    assert await peer.get_property("LAMP", 3) == "1234"
    await peer.send_command("PWR OFF", 10)
    await asyncio.sleep(21)
    assert await peer.get_property("PWR", 3) == standby
    assert unit.hazards == []


async def test_serial_number_and_volume_on_a_pty(connect):
    peer = await connect(create("epson", power="on"), "pty")
    assert await peer.get_serial_number() == "X4EMU000001"
    await peer.send_command("VOL INC", 3)
    assert await peer.get_property("VOL", 3) == "134"


async def test_a_password_keeps_the_tcp_class_out(connect):
    unit = create("epson", password="abc")
    peer = await connect(unit, "lan")
    assert await peer.get_property("PWR", 3) is False
    # Its own close() skips a connection that was refused.
    peer._writer.close()  # noqa: SLF001
    assert [(r.kind, r.accepted) for r in unit.log] == [("handshake", False)]
