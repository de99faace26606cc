"""A bare client that knows nothing but bytes."""

import asyncio
from contextlib import AsyncExitStack

import pytest

from projector_emulator import TcpPort, create


class Wire(asyncio.Protocol):
    """One connection, which notes what arrives and when."""

    def __init__(self):
        self.chunks = []
        self.closed = False

    def connection_made(self, transport):
        self.transport = transport

    def connection_lost(self, exc):
        self.closed = True

    def data_received(self, data):
        self.chunks.append((asyncio.get_running_loop().time(), data))

    def send(self, data):
        self.transport.write(bytes.fromhex(data) if isinstance(data, str) else data)

    async def timed(self, data=b"", wait=1.0):
        """Send bytes or hex, and return each chunk with the seconds it took."""
        start = asyncio.get_running_loop().time()
        if data:  # pyserial-asyncio cannot write nothing
            self.send(data)
        await asyncio.sleep(wait)
        chunks, self.chunks = self.chunks, []
        return [(round(time - start, 2), chunk) for time, chunk in chunks]

    async def ask(self, data=b"", wait=1.0):
        """Send bytes or hex, and return what has come since, in the same form."""
        reply = b"".join(chunk for _, chunk in await self.timed(data, wait))
        return reply.hex(" ").upper() if isinstance(data, str) else reply


@pytest.fixture
async def stack(clock):
    async with AsyncExitStack() as stack:
        yield stack
    await asyncio.sleep(0.01)


@pytest.fixture
def dial(stack):
    """Connect to a port; the wire remembers which."""

    async def dial(port):
        loop = asyncio.get_running_loop()
        transport, wire = await loop.create_connection(Wire, port.host, port.port)
        stack.callback(transport.abort)
        wire.port = port
        await asyncio.sleep(0.001)
        return wire

    return dial


@pytest.fixture
def serve(stack, dial):
    """Put a unit on a TCP port and connect to it."""

    async def serve(unit):
        port = await stack.enter_async_context(TcpPort(unit))
        return await dial(port)

    return serve


@pytest.fixture
def start(serve):
    """Create a unit, on unless said otherwise, and return it with a wire."""

    async def start(brand, model="generic", *, power="on", **traits):
        unit = create(brand, model, power=power, **traits)
        return unit, await serve(unit)

    return start
