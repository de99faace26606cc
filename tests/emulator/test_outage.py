"""A network that loses every packet, and the kernel that keeps sending them again."""

import asyncio
import fcntl
import socket
import struct
import termios
import time

import pytest

from .wire import HDMI_2, POWER, VALUE, VOLUME_UP


def unacknowledged(wire):
    sock = wire.transport.get_extra_info("socket")
    return struct.unpack("i", fcntl.ioctl(sock, termios.TIOCOUTQ, bytes(4)))[0]


async def test_what_was_sent_arrives_afterwards_unless_it_was_reset(start, dial):
    unit, reset = await start("viewsonic", too_fast="queue")
    closed = await dial(reset.port)
    reset.port.outage(True)
    assert [await reset.ask(VOLUME_UP), await closed.ask(HDMI_2, wait=30)] == ["", ""]
    assert [unacknowledged(reset), unacknowledged(closed)] == [10, 10]
    reset.transport.get_extra_info("socket").setsockopt(
        socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0)
    )
    reset.transport.abort()
    closed.transport.abort()
    await asyncio.sleep(1)
    assert not unit.log
    reset.port.outage(False)
    while not unit.log:  # the kernel's clock does not skip
        await asyncio.to_thread(time.sleep, 0.25)
    assert (unit.settings["source"], unit.settings["volume"]) == ("hdmi_2", 10)


@pytest.mark.parametrize("mains", [True, False])
async def test_a_new_connection_is_neither_taken_nor_refused(start, dial, mains):
    unit, wire = await start("viewsonic", power="off")
    wire.port.outage(True)
    if not mains:
        unit.cut_mains()
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(dial(wire.port), 30)
    wire.port.outage(False)
    if not mains:
        with pytest.raises(ConnectionRefusedError):
            await dial(wire.port)
        unit.restore_mains()
    assert await (await dial(wire.port)).ask(POWER) == VALUE[0]


async def test_replies_and_closes_wait_for_the_end(start):
    _, wire = await start("viewsonic", latency=2)
    await wire.ask(POWER)
    wire.port.outage(True)
    assert await wire.ask("", wait=30) == ""
    wire.port.outage(False)
    assert await wire.ask("") == VALUE[1]
    wire.port.outage(True)
    wire.port.drop_connections()
    await asyncio.sleep(30)
    assert not wire.closed
    wire.port.outage(False)
    await asyncio.sleep(1)
    assert wire.closed
