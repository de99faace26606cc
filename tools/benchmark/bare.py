"""The floors: the same emulator, driven by a bare socket."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
import re
from statistics import median
from time import monotonic
from typing import Any

from projector_emulator import TcpPort, Unit, create
from projector_emulator.demo.configuration import HOST


@dataclass(frozen=True)
class _Protocol:
    read_source: bytes
    reply: bytes = rb"."  # a pattern that tells a reply from an echo or a prompt
    handshake: bytes | None = None  # what is sent before the unit's greeting


# From the makers' documents.
_PROTOCOLS = {
    "viewsonic": _Protocol(bytes.fromhex("07 14 00 05 00 34 00 00 13 01 61")),
    "optoma": _Protocol(b"~00121 1\r"),
    "dell": _Protocol(bytes.fromhex("BE EF 10 05 00 DC BF 11 11 01 00 26")),
    "pjlink": _Protocol(b"%1INPT ?\r", handshake=b""),
    "benq": _Protocol(b"\r*sour=?#\r", reply=rb"\*[A-Z]+=.+#"),
    "epson": _Protocol(b"SOURCE?\r", handshake=b"ESC/VP.net\x10\x03\0\0\0\0"),
    "acer": _Protocol(b"* 0 Src ?\r", reply=rb"Src \d+\r"),
    "sony": _Protocol(b"input ?\r\n", handshake=b""),
}
_SELECT_HDMI_2 = bytes.fromhex("06 14 00 04 00 34 13 01 07 67")
# Mute, contrast up, and the least gap between two requests.
_STEPPING = {
    "viewsonic": (
        bytes.fromhex("06 14 00 04 00 34 14 00 01 61"),
        bytes.fromhex("06 14 00 04 00 34 12 02 01 61"),
        0.1,
    ),
    "benq": (b"\r*mute=on#\r", b"\r*con=+#\r", 0.15),
}


@dataclass
class Line:
    """An open connection."""

    protocol: _Protocol
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter

    async def exchange(self, request: bytes | None = None) -> float:
        """Time a request and its reply. Without one, read the source."""
        started, heard = monotonic(), b""
        self.writer.write(self.protocol.read_source if request is None else request)
        while not re.search(self.protocol.reply, heard, re.DOTALL):
            if not (more := await self.reader.read(64)):
                raise ConnectionError("the emulator has closed the connection")
            heard += more
        return monotonic() - started


async def connect(brand: str, port: int) -> Line:
    """Open a connection, and get past any greeting."""
    line = Line(_PROTOCOLS[brand], *await asyncio.open_connection(HOST, port))
    if line.protocol.handshake is not None:
        await line.exchange(line.protocol.handshake)
    return line


@asynccontextmanager
async def _connected(
    brand: str, model: str = "generic", **traits: Any
) -> AsyncIterator[tuple[Unit[Any], Line]]:
    unit = create(brand, model, power="on", **traits)
    async with TcpPort(unit) as port:
        line = await connect(brand, port.port)
        await asyncio.sleep(0.05)
        yield unit, line
        line.writer.close()


async def one_exchange(
    brand: str = "viewsonic", model: str = "generic", **traits: Any
) -> float:
    """Time a request and its reply."""
    async with _connected(brand, model, **traits) as (_, line):
        return await line.exchange()


async def slow_read() -> float:
    """Time a read of the slowest Optoma."""
    return await one_exchange("optoma", "uhz68lv")


async def one_write() -> float:
    """Time bytes from the socket to the unit."""
    async with _connected("viewsonic") as (unit, line):
        delays = []
        for _ in range(20):
            started = monotonic()
            await line.exchange(_SELECT_HDMI_2)
            delays.append(unit.log[-1].time - started)
        return median(delays)


async def thirty_steps(brand: str) -> float:
    """Time 30 steps and one other command, each started a gap after the last."""
    mute, step, gap = _STEPPING[brand]
    async with _connected(brand) as (_, line):
        started = monotonic()
        for index, request in enumerate([mute, *[step] * 30]):
            await asyncio.sleep(started + index * gap - monotonic())
            await line.exchange(request)
        return monotonic() - started


async def one_message() -> float:
    """Time an unasked message from the unit to the socket."""
    async with _connected("optoma") as (unit, line):
        started = monotonic()
        unit.announce(2)
        await line.reader.read(64)
        return monotonic() - started
