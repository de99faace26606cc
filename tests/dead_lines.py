"""Things that are no projector, on a pseudo-terminal or a loopback port."""

import asyncio
from contextlib import asynccontextmanager
import os
from random import Random
import tty

HOST = "127.0.0.1"
_BAD_REQUEST = b"HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n"


def _noise(data):
    """Return what a line at the wrong rate might make of a reply."""
    kinds = b"\x00\x80\x86\x98\x9e\xe0\xe6\xf8\xfe\x78\x1e"
    return bytes(Random(data).choices(kinds, k=6))


# What each kind answers to the bytes that it gets.
ANSWERS = {
    "silence": lambda data: b"",
    "echo": lambda data: data,
    "terminal's echo": lambda data: data.replace(b"\r", b"\r\n"),
    "noise": _noise,
    "shell": lambda data: data + b"\r\nsh: command not found\r\n$ ",
    "web server": lambda data: _BAD_REQUEST,
}


@asynccontextmanager
async def on_a_cable(kind):
    """Yield the form's fields for a serial port with that kind of thing on it."""
    loop, (master, slave) = asyncio.get_running_loop(), os.openpty()
    tty.setraw(slave)
    loop.add_reader(
        master, lambda: os.write(master, ANSWERS[kind](os.read(master, 1024)))
    )
    try:
        yield {"device": os.ttyname(slave)}
    finally:
        loop.remove_reader(master)
        os.close(master)
        os.close(slave)


@asynccontextmanager
async def on_a_port(kind, host=HOST, port=0, greeting=b""):
    """Yield the form's fields for a TCP port with that kind of thing on it."""

    class Thing(asyncio.Protocol):
        def connection_made(self, transport):
            self.transport = transport
            transport.write(greeting)

        def data_received(self, data):
            self.transport.write(ANSWERS[kind](data))
            if kind == "web server":
                self.transport.close()

    async with await asyncio.get_running_loop().create_server(
        Thing, host, port
    ) as server:
        yield {"host": host, "port": server.sockets[0].getsockname()[1]}
