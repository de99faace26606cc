import asyncio
from pathlib import Path

import pytest
import serial_asyncio

from projector_emulator import PtyPort, TcpPort, create

from .conftest import Wire
from .wire import DELL_POWER, POWER, POWER_OFF, VALUE


@pytest.fixture
def plug(stack):
    """Open a pty with pyserial-asyncio."""

    async def plug(port, baudrate):
        transport, wire = await serial_asyncio.create_serial_connection(
            asyncio.get_running_loop(), Wire, port.path, baudrate, exclusive=True
        )
        stack.callback(transport.close)
        await asyncio.sleep(0.001)
        return wire

    return plug


@pytest.mark.parametrize(
    ("brand", "traits", "rate", "request_", "reply"),
    [
        ("viewsonic", {}, 115200, POWER, VALUE[0]),
        ("viewsonic", {"baudrate": 14400, "lan_text": True}, 14400, POWER, VALUE[0]),
        ("dell", {}, 19200, DELL_POWER, "00 FF 01"),
        ("optoma", {}, 9600, b"~00124 1\r", b"Ok0\r"),
    ],
)
async def test_serial_needs_the_right_rate(
    stack, plug, brand, traits, rate, request_, reply
):
    unit = create(brand, **traits)
    port = await stack.enter_async_context(PtyPort(unit))
    for baudrate in (rate, 38400, 28800, rate):
        wire = await plug(port, baudrate)
        assert await wire.ask(request_) == (reply if baudrate == rate else reply[:0])
        wire.transport.close()
        await asyncio.sleep(1)
    assert len(unit.log) == 2


async def test_serial_is_silent_without_mains(stack, plug):
    unit = create("viewsonic", power="on")
    wire = await plug(await stack.enter_async_context(PtyPort(unit)), 115200)
    unit.cut_mains()
    assert await wire.ask(POWER) == ""
    unit.restore_mains()
    assert await wire.ask(POWER) == VALUE[0]


async def test_unplug_and_replug(stack, plug, tmp_path):
    path = tmp_path / "tty"
    port = await stack.enter_async_context(PtyPort(create("viewsonic"), path))
    port.unplug()
    with pytest.raises(OSError, match="No such file"):
        await plug(port, 115200)
    port.replug()
    assert port.path == str(path)
    assert await (await plug(port, 115200)).ask(POWER) == VALUE[0]


async def test_a_file_at_the_path_is_left_alone(clock, tmp_path):
    (path := tmp_path / "notes").write_text("mine")
    with pytest.raises(FileExistsError):
        await PtyPort(create("dell"), path).start()
    assert path.read_text() == "mine"


async def test_mains_cut_on_lan(start, dial):
    unit, wire = await start("viewsonic")
    unit.cut_mains()
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    unit.restore_mains()
    assert (await wire.ask(POWER), wire.closed) == ("", False)
    assert await (await dial(wire.port)).ask(POWER) == VALUE[0]


@pytest.mark.parametrize(("starts", "code"), [(False, 0), (True, 2)])
async def test_booting(start, stack, dial, starts, code):
    unit, lan = await start("viewsonic", boot_time=10, starts_with_mains=starts)
    serial = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))
    unit.cut_mains()
    unit.restore_mains()
    await asyncio.sleep(9.5)
    with pytest.raises(ConnectionRefusedError):
        await dial(lan.port)
    assert [await serial.ask(POWER), await serial.ask(POWER)] == ["", VALUE[code]]
    assert await (await dial(lan.port)).ask(POWER) == VALUE[code]


async def test_starting_with_mains_keeps_the_lan_port_open(start, dial):
    unit, wire = await start(
        "viewsonic", starts_with_mains=True, lan_closes_in_standby=5
    )
    unit.cut_mains()
    unit.restore_mains()
    await asyncio.sleep(31)
    assert await (await dial(wire.port)).ask(POWER) == VALUE[1]


async def test_lan_closes_in_standby(start, dial):
    unit, wire = await start("viewsonic", lan_closes_in_standby=25)
    await wire.ask(POWER_OFF, wait=23)
    assert await wire.ask(POWER, wait=3) == VALUE[0]
    assert wire.closed
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    unit.press_power()
    assert await (await dial(wire.port)).ask(POWER) == VALUE[2]


async def test_single_connection(start, dial):
    _, first = await start("viewsonic", single_connection=True)
    assert (await dial(first.port)).closed
    assert await first.ask(POWER) == VALUE[1]
    first.transport.close()
    assert await (await dial(first.port)).ask(POWER) == VALUE[1]


async def test_killed_and_dropped_connections(start, dial):
    _, old = await start("viewsonic")
    port = old.port
    port.kill_connections()
    port.greeting = b"\xff"
    new = await dial(port)
    assert [await old.ask(POWER), await new.ask(POWER)] == ["", f"FF {VALUE[1]}"]
    assert (port.connections, old.closed) == (2, False)
    port.drop_connections()
    await asyncio.sleep(0.1)
    assert (port.connections, old.closed, new.closed) == (0, True, True)


@pytest.mark.parametrize("link", ["lan", "serial"])
async def test_flood_waits_for_a_reader(stack, dial, plug, link):
    unit = create("viewsonic")
    port = await stack.enter_async_context(
        (TcpPort if link == "lan" else PtyPort)(unit)
    )
    wire = await (dial(port) if link == "lan" else plug(port, 115200))
    port.flood(True)
    assert len(await wire.ask()) > 50_000
    wire.transport.pause_reading()
    port.flood(True, rate=50_000_000)
    await asyncio.sleep(5)
    port.flood(False)
    wire.transport.resume_reading()
    assert 0 < len(await wire.ask()) < 50_000_000
    assert await wire.ask(POWER) == VALUE[0]


def leftovers():
    timers = asyncio.get_running_loop()._scheduled  # noqa: SLF001
    descriptors = len(list(Path("/dev/fd").iterdir()))
    return [t for t in timers if not t.cancelled()], asyncio.all_tasks(), descriptors


async def test_idle_costs_nothing_and_closing_leaves_nothing(dial):
    before = leftovers()
    unit = create("optoma")
    async with TcpPort(unit) as tcp, PtyPort(unit) as pty:
        wire = await dial(tcp)
        await wire.ask(b"~00124 1\r")
        assert leftovers()[:2] == before[:2]
        await wire.ask(b"~0000 1\r")
        tcp.flood(True)
        pty.flood(True)
    await asyncio.sleep(0.1)
    assert leftovers() == before
    assert not Path(pty.path).parent.exists()
