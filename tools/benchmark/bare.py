"""The physical limits: the same emulator, driven by a bare socket."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from statistics import median
from time import monotonic
from typing import Any

from projector_emulator import TcpPort, Unit, create

# From the makers' documents.
_SELECT_HDMI_2 = bytes.fromhex("06 14 00 04 00 34 13 01 07 67")
_CONTRAST_UP = bytes.fromhex("06 14 00 04 00 34 12 02 01 61")
_MUTE = bytes.fromhex("06 14 00 04 00 34 14 00 01 61")
_OPTOMA_SOURCE = b"~00121 1\r"
_VIEWSONIC_GAP = 0.1


@dataclass
class _Socket:
    unit: Unit[Any]
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter

    async def exchange(self, request: bytes) -> float:
        started = monotonic()
        self.writer.write(request)
        await self.reader.read(64)
        return monotonic() - started


@asynccontextmanager
async def _connected(*model: str, **traits: Any) -> AsyncIterator[_Socket]:
    unit = create(*model, power="on", **traits)
    async with TcpPort(unit) as port:
        reader, writer = await asyncio.open_connection(port.host, port.port)
        await asyncio.sleep(0.05)
        yield _Socket(unit, reader, writer)
        writer.close()


async def one_exchange(**traits: Any) -> float:
    """Time a write and its acknowledgement."""
    async with _connected("viewsonic", **traits) as line:
        return await line.exchange(_SELECT_HDMI_2)


async def slow_read() -> float:
    """Time a read of the slowest Optoma."""
    async with _connected("optoma", "uhz68lv") as line:
        return await line.exchange(_OPTOMA_SOURCE)


async def one_write() -> float:
    """Time bytes from the socket to the unit."""
    async with _connected("viewsonic") as line:
        delays = []
        for _ in range(20):
            started = monotonic()
            await line.exchange(_SELECT_HDMI_2)
            delays.append(line.unit.log[-1].time - started)
        return median(delays)


async def thirty_steps() -> float:
    """Time 30 steps and one other command, each started a gap after the last."""
    async with _connected("viewsonic") as line:
        started = monotonic()
        for index, request in enumerate([_MUTE, *[_CONTRAST_UP] * 30]):
            await asyncio.sleep(started + index * _VIEWSONIC_GAP - monotonic())
            await line.exchange(request)
        return monotonic() - started


async def one_message() -> float:
    """Time an unasked message from the unit to the socket."""
    async with _connected("optoma") as line:
        started = monotonic()
        line.unit.announce(2)
        await line.reader.read(64)
        return monotonic() - started
